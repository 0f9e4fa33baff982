interface AttributeDescription {
  /**
   * How a value is kept. A number is decimal text, a GUID is dashed, a SID is S-1-5-..., and a flag is TRUE or FALSE. Of `remote-type` we keep
   * only "shared" or "personal", of `count` how many values there are, and of `bytes` how long the value is.
   */
  type: "text" | "guid" | "sid" | "number" | "flag" | "remote-type" | "count" | "bytes" | "dn" | "class" | "address";
  several?: true;
  /** False where its key is no LDAP name to look for. */
  ldap?: false;
  /** What else a table's column may be headed, in lower case and without spaces or punctuation; best first. */
  headers?: string;
}

/** Every attribute that we keep. The types, the readers and the blank object all follow from this table. */
export const ATTRIBUTES = {
  dn: { type: "dn", ldap: false, headers: "dn distinguishedname" },
  objectGUID: { type: "guid", headers: "guid" },
  "mS-DS-ConsistencyGuid": { type: "guid", headers: "consistencyguid" },
  /** It only links a group to its cloud object, so one that cannot be read is no loss. */
  objectSid: { type: "sid", headers: "sid" },
  sAMAccountName: {
    type: "text",
    headers: "samaccount sam accountname logonname userlogonnameprewindows2000 prewindows2000logonname username",
  },
  cn: { type: "text", headers: "commonname name" },
  displayName: { type: "text", headers: "fullname" },
  givenName: { type: "text", headers: "firstname" },
  sn: { type: "text", headers: "surname lastname" },
  userPrincipalName: { type: "text", headers: "upn userlogonname" },
  mail: { type: "text", headers: "emailaddress email mailaddress windowsemailaddress" },
  mailNickname: { type: "text", headers: "alias nickname exchangealias" },
  targetAddress: { type: "text", headers: "externalemailaddress" },
  adminDescription: { type: "text" },
  userAccountControl: { type: "number", headers: "uac" },
  groupType: { type: "number", headers: "groupcategory" },
  isCriticalSystemObject: { type: "flag" },
  msExchRecipientTypeDetails: { type: "number", headers: "recipienttypedetails" },
  msExchRemoteRecipientType: { type: "remote-type", headers: "remoterecipienttype" },
  msExchHideFromAddressLists: { type: "flag", headers: "hiddenfromaddresslistsenabled" },
  /** What PowerShell makes of userAccountControl. */
  enabled: { type: "flag", ldap: false, headers: "enabled accountenabled accountstatus" },
  /** Whichever further attribute a run asks for with --alternate-id. */
  alternateId: { type: "text", ldap: false },
  member: { type: "count", several: true },
  userCertificate: { type: "count", several: true },
  userSMIMECertificate: { type: "count", several: true },
  thumbnailPhoto: { type: "bytes" },
  proxyAddresses: { type: "address", several: true, headers: "proxyaddress emailaddresses aliases proxies" },
  objectClass: { type: "class", several: true, headers: "class" },
  objectCategory: { type: "class" },
} as const satisfies Record<string, AttributeDescription>;

export type Attribute = keyof typeof ATTRIBUTES;

type Described<Trait> = { [Name in Attribute]: (typeof ATTRIBUTES)[Name] extends Trait ? Name : never }[Attribute];

/** Those that an object holds as one string under their own name. */
export type SingleValued = Exclude<Attribute, Measured | Described<{ several: true } | { type: "dn" | "class" }>>;

/** Those of which only a size is kept. */
export type Measured = Described<{ type: "count" | "bytes" }>;

const NAMES = Object.keys(ATTRIBUTES) as Attribute[];

function describeAttribute(attribute: Attribute): AttributeDescription {
  return ATTRIBUTES[attribute];
}

export const MEASURED: ReadonlySet<Attribute> = new Set(
  NAMES.filter((name) => ["count", "bytes"].includes(ATTRIBUTES[name].type)),
);

export function isMeasured(attribute: Attribute): attribute is Measured {
  return MEASURED.has(attribute);
}

export function isSingleValued(attribute: Attribute): attribute is SingleValued {
  const { type, several } = describeAttribute(attribute);
  return !isMeasured(attribute) && !several && type !== "dn" && type !== "class";
}

export const SINGLE_VALUED = NAMES.filter(isSingleValued);

export function isGuid(attribute: Attribute): boolean {
  return ATTRIBUTES[attribute].type === "guid";
}

/** Which attribute gives the sign-in name: as the admin calls it, and the field that holds it. */
export interface SignInAttribute {
  name: string;
  field: SingleValued;
}

export function signInAttribute(alternateId: string | undefined): SignInAttribute {
  const name = alternateId ?? "userPrincipalName";
  const field = SINGLE_VALUED.find((known) => known.toLowerCase() === name.toLowerCase());
  return field ? { name: field, field } : { name, field: "alternateId" };
}

/** The attributes that a run reads, by their LDAP names in lower case. */
export function attributesByName(signIn: SignInAttribute): Map<string, Attribute> {
  const known = NAMES.filter((name) => describeAttribute(name).ldap !== false);
  return new Map(known.map((name) => [name.toLowerCase(), name])).set(signIn.name.toLowerCase(), signIn.field);
}

/** Each other name that a column may have, with the attribute that it means. */
export const HEADER_SYNONYMS = NAMES.flatMap((name) =>
  (describeAttribute(name).headers?.split(" ") ?? []).map((header) => [header, name] as const),
);
