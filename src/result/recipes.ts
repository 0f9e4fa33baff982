/** How a Windows admin makes one kind of change. A rule's remedy says which change, and these say where to click. */
export interface Recipe {
  /** Follows "To". */
  readonly goal: string;
  readonly how: string;
  /** PowerShell refuses a <placeholder>, so a command that is pasted as it stands changes nothing. */
  readonly commands?: readonly string[];
}

const EDITOR = "the Attribute Editor of Active Directory Users and Computers (View > Advanced Features)";

export const RECIPES = {
  "verify-domain": {
    goal: "add a domain of your own",
    how: "In the Microsoft 365 admin centre, open Settings > Domains > Add domain. If it gives a TXT record, publish that in the domain's public DNS. Leave the other DNS records for later: a new MX record sends the domain's mail to the cloud at once.",
  },
  "set-upn": {
    goal: "change a UPN",
    how: "Add the domain once as a UPN suffix, in Active Directory Domains and Trusts > Properties. Then set User logon name on the user's Account tab. Tell the user first, and check what else knows the old name, such as smart cards, VPNs and services.",
    commands: ["Set-ADUser <DN> -UserPrincipalName <name@domain>"],
  },
  "add-address": {
    goal: "add an address",
    how: `Where Exchange manages the object, add it to the email addresses in the on-premises Exchange admin centre. Otherwise add it to proxyAddresses, after smtp: in lower case, in ${EDITOR}. One value there must start with SMTP: in capitals, as the primary address.`,
    commands: ["Set-ADObject <DN> -Add @{proxyAddresses=<smtp:address>}"],
  },
  "add-first-addresses": {
    goal: "add an address where none is primary yet",
    how: `Add the primary address too, after SMTP: in capitals, in the same step: with aliases alone, the cloud sends from the onmicrosoft.com address. Both go in proxyAddresses, in ${EDITOR}.`,
    commands: ["Set-ADObject <DN> -Add @{proxyAddresses=<SMTP:primary>,<smtp:address>}"],
  },
  "remove-address": {
    goal: "take an address off an object",
    how: `Where Exchange manages the object, remove it in the on-premises Exchange admin centre; if an address policy puts it back, untick the automatic updates on this one recipient. Otherwise remove it from proxyAddresses in ${EDITOR}. If it is the primary address, first make another one primary.`,
    commands: ["Set-ADObject <DN> -Remove @{proxyAddresses=<smtp:address>}"],
  },
  "set-primary": {
    goal: "change the primary address",
    how: `Where Exchange manages the object, make the new one the reply address in the on-premises Exchange admin centre, and turn off its updates by address policy. Otherwise edit proxyAddresses in ${EDITOR}: write SMTP: before the new one and smtp: before the old one, and set mail to the new one. The old one then still receives; remove it only if a finding says so.`,
  },
  "retire-domain": {
    goal: "retire a whole domain",
    how: "If an email address policy of on-premises Exchange has it, take it out of that first, or the addresses come back. That touches everybody under the policy, so leave its reply address format as it is.",
  },
  "set-mail": {
    goal: "change an address that is only in mail",
    how: "Correct or empty the E-mail box on the General tab, in Active Directory Users and Computers.",
    commands: ["Set-ADObject <DN> -Replace @{mail=<address>}"],
  },
  "set-attribute": {
    goal: "set an attribute",
    how: `Use ${EDITOR}.`,
    commands: ["Set-ADObject <DN> -Replace @{<attribute>=<value>}"],
  },
  "clear-attribute": {
    goal: "empty an attribute",
    how: `Note its value, then press Clear in ${EDITOR}.`,
    commands: ["Set-ADObject <DN> -Clear <attribute>"],
  },
  "set-enabled": {
    goal: "enable or disable an account",
    how: "Right-click it in Active Directory Users and Computers, and choose Enable Account or Disable Account. For a linked mailbox, do that to its master account alone.",
  },
  "leave-out": {
    goal: "keep an object out of the sync",
    how: "Move it to an OU that does not synchronise; Entra Connect shows which do under Domain and OU filtering. If it has synchronised already, that deletes its cloud object.",
  },
  "rename-in-cloud": {
    goal: "take a name off a cloud-only object",
    how: "In the Microsoft 365 admin centre, open the user, group or contact, and edit its username and email addresses. Mail to a name stops when it is removed.",
  },
  "lift-role": {
    goal: "take a role off a cloud user",
    how: "Sign in to the Microsoft Entra admin centre as another administrator, and open the user's Assigned roles. Note them, so that you can give them back.",
  },
  "set-immutable-id": {
    goal: "change a cloud-only user's immutable ID",
    how: "Note the present one. Then use Microsoft Graph PowerShell, where $null in place of the value clears it.",
    commands: ["Invoke-MgGraphRequest PATCH ('v1.0/users/' + <id>) -Body @{onPremisesImmutableId=<value>}"],
  },
  "match-users": {
    goal: "see what Entra Connect joins users on",
    how: "Open its wizard and choose View or export current configuration, then give the same to --match-users. It is chosen when Connect is installed, under Uniquely identifying your users.",
  },
} as const satisfies Record<string, Recipe>;

export type RecipeId = keyof typeof RECIPES;
