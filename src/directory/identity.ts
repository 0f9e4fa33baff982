import type { SignInAttribute } from "./attributes.js";
import { copyObject } from "./copy-object.js";
import type { DirectoryObject, Join, Source } from "./object.js";
import { eitherColumn, isEnabled } from "./object.js";

type Members = readonly DirectoryObject[];

/** Lower comes first, and null never supplies the value. */
type Rank = (member: DirectoryObject) => number | null;

const isUser = ({ kind }: DirectoryObject) => kind === "user";

const ACCOUNT: Rank = (member) => {
  if (!isUser(member)) return 3;
  if (isLinkedMailbox(member)) return null;
  const enabled = isEnabled(member);
  return enabled ? 0 : enabled === null ? 1 : 2;
};
const MAILBOX: Rank = (member) => (!isUser(member) ? 2 : member.mailNickname === null ? 1 : 0);
const USER: Rank = (member) => (isUser(member) ? 0 : 1);
const EXCHANGE: Rank = (member) => (!isUser(member) ? 1 : member.mailNickname === null ? null : 0);

/** Entra Connect's default precedence. All that is not here is the lead's, even where it is empty. */
const PRECEDENCE = {
  mail: MAILBOX,
  proxyAddresses: MAILBOX,
  mailNickname: USER,
  displayName: MAILBOX,
  givenName: MAILBOX,
  sn: MAILBOX,
  targetAddress: EXCHANGE,
  msExchRecipientTypeDetails: EXCHANGE,
  msExchRemoteRecipientType: EXCHANGE,
  msExchHideFromAddressLists: EXCHANGE,
} satisfies Partial<Record<keyof DirectoryObject, Rank>>;

export type Contested = keyof typeof PRECEDENCE;

export const CONTESTED = Object.keys(PRECEDENCE) as Contested[];

export function isLinkedMailbox(object: DirectoryObject): boolean {
  return isUser(object) && object.msExchRecipientTypeDetails === "2";
}

/** Best first, and among equals in the order of the input. */
function ranked(members: Members, rank: Rank): DirectoryObject[] {
  return members.filter((member) => rank(member) !== null).sort((a, b) => (rank(a) ?? 0) - (rank(b) ?? 0));
}

/** The one that supplies the anchor and the sign-in name. Linked mailboxes alone have none. */
export function chooseLead(members: Members): DirectoryObject | undefined {
  return ranked(members, ACCOUNT)[0];
}

function hasValue(member: DirectoryObject, attribute: Contested): boolean {
  return attribute === "proxyAddresses" ? member.proxyAddresses.length > 0 : member[attribute] !== null;
}

function holdersOf(members: Members, attribute: Contested): DirectoryObject[] {
  return ranked(members, PRECEDENCE[attribute]).filter((member) => hasValue(member, attribute));
}

/** The one object that the sync makes of several. It stands under its lead's id and DN. */
export function compose(join: Join): DirectoryObject {
  const { members, lead } = join;
  const identity = copyObject(lead);
  identity.join = join;
  for (const attribute of CONTESTED) {
    const [supplier] = holdersOf(members, attribute);
    if (attribute === "proxyAddresses") identity.proxyAddresses = (supplier ?? lead).proxyAddresses;
    else identity[attribute] = supplier?.[attribute] ?? null;
  }
  const account = members.find((member) => isUser(member) && isEnabled(member)) ?? lead;
  identity.userAccountControl = account.userAccountControl;
  identity.enabled = account.enabled;
  for (const member of ranked(members, MAILBOX).reverse()) {
    if (member.sizes) identity.sizes = { ...identity.sizes, ...member.sizes };
    if (member === lead) continue;
    identity.source = bothSources(identity.source, member.source);
    if (member.lost.length > 0) identity.lost = [...new Set([...identity.lost, ...member.lost])];
    identity.lostLetters ||= member.lostLetters;
    identity.inDoubt ||= member.inDoubt;
  }
  return identity;
}

const combined = new WeakMap<Source, Map<Source, Source>>();

/** Identities of the same exports share one. */
function bothSources(first: Source, second: Source): Source {
  if (first === second) return first;
  const known = combined.get(first) ?? new Map<Source, Source>();
  const source = known.get(second) ?? {
    file: first.file,
    has: new Set([...first.has, ...second.has]),
    addressColumn: eitherColumn(first.addressColumn, second.addressColumn),
    guessed: first.guessed || second.guessed,
  };
  combined.set(first, known.set(second, source));
  return source;
}

/** The objects in the export that an identity stands for, in the order of the input. */
export function membersOf(object: DirectoryObject): Members {
  return object.join?.members ?? [object];
}

export function leadOf(object: DirectoryObject): DirectoryObject {
  return object.join?.lead ?? object;
}

export function partnersOf({ join }: DirectoryObject): DirectoryObject[] {
  return join?.members.filter((member) => member !== join.lead) ?? [];
}

/** Even where it is `mail`, which the identity may take from another object. */
export function signInOf(object: DirectoryObject, { field }: SignInAttribute): string | null {
  return leadOf(object)[field];
}

/** The object in the export that has this value of an identity or, where none has, on which to set it. */
export function supplierOf(object: DirectoryObject, attribute: string): DirectoryObject {
  const { join } = object;
  if (!join) return object;
  const contested = CONTESTED.find((name) => name === attribute);
  if (!contested) {
    const hasSize = ({ sizes }: DirectoryObject) => sizes !== null && attribute in sizes;
    return ranked(join.members, MAILBOX).find(hasSize) ?? join.lead;
  }
  const candidates = ranked(join.members, PRECEDENCE[contested]);
  return (
    candidates.find((member) => hasValue(member, contested)) ??
    candidates.find(({ source }) => source.has.has(contested)) ??
    candidates[0] ??
    join.lead
  );
}

/** Only the order of the forests decides who leads, or which of two different values is taken. */
export function restsOnOrder({ members, lead }: Pick<Join, "members" | "lead">): boolean {
  const spell = (value: string | readonly string[] | null) => [value].flat().sort().join().toLowerCase();
  const isTied = (attribute: Contested) => {
    const [first, ...rest] = holdersOf(members, attribute);
    const rank = PRECEDENCE[attribute];
    return rest.some(
      (other) => first && rank(other) === rank(first) && spell(other[attribute]) !== spell(first[attribute]),
    );
  };
  const anchorOf = (member: DirectoryObject) => member["mS-DS-ConsistencyGuid"] ?? member.objectGUID;
  const rivalsLead = (other: DirectoryObject) =>
    ACCOUNT(other) === ACCOUNT(lead) &&
    (anchorOf(other) !== anchorOf(lead) || spell(other.userPrincipalName) !== spell(lead.userPrincipalName));
  return members.some(rivalsLead) || (["mail", "proxyAddresses", "mailNickname"] as const).some(isTied);
}
