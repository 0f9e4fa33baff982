import { createHash } from "node:crypto";
import { closeSync, openSync, writeSync } from "node:fs";

export const VERIFIED = "contoso.onmicrosoft.com,contoso.com,contoso.de";

/** For a quiet run on a generated export. */
export function argumentsFor(command, input, out, ...flags) {
  return [command, input, "--verified", VERIFIED, "--out", out, "--quiet", ...flags];
}

const GIVEN =
  "Ann Ben Ciara Dev Elena Farid Grace Hana Ivan Jonas Kofi Lucia Marek Nadia Oscar Priya Quinn Rosa Sam Tomas Uma Victor Wen Yara".split(
    " ",
  );
const SYLLABLES = "al ber cas dor el fin gar hol ing jan kov lin mar nov os par ren sil tor val wick zan".split(" ");
const DEPARTMENTS = ["Sales", "Finance", "Warehouse", "Research", "Support", "Legal", "Marketing", "IT"];
const CITIES = ["Leeds", "Lyon", "Köln", "Porto", "Zürich", "Gdańsk", "Austin", "Osaka", "Perth", "Bogotá"];

/** mulberry32 */
function seeded(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

const accented = (name) => name.replace(/[aeiou]/, "ü");

function setPrimary(user, address) {
  user.mail = address;
  user.proxyAddresses[0] = `SMTP:${address}`;
}

/** The usual faults, each with its weight. `other` is an earlier user without one. */
const FAULTS = [
  [30, (user) => Object.assign(user, { userPrincipalName: `${user.sAMAccountName}@corp.local` })],
  [4, (user) => Object.assign(user, { userPrincipalName: `${user.sAMAccountName}@fabrikam.com` })],
  [5, (user) => Object.assign(user, { userPrincipalName: accented(user.mail) })],
  [4, (user) => Object.assign(user, { userPrincipalName: `${user.mail} ` })],
  [3, (user) => Object.assign(user, { userPrincipalName: undefined })],
  [3, (user, other) => Object.assign(user, { userPrincipalName: other.userPrincipalName })],
  [6, (user, other) => user.proxyAddresses.push(`smtp:${other.mail}`)],
  [0.5, (user, other) => setPrimary(user, other.mail)],
  [1, (user) => setPrimary(user, `${user.sAMAccountName}@fabrikam.com`)],
  [10, (user) => user.proxyAddresses.push(`smtp:${user.sAMAccountName}@corp.local`)],
  [4, (user) => user.proxyAddresses.push(`old.${user.mail}`)],
  [8, (user) => user.proxyAddresses.push(`X400:C=US;A= ;P=Contoso;O=Exchange;S=${user.sn};G=${user.givenName};`)],
  [3, (user) => user.proxyAddresses.push(`SMTP:new.${user.mail}`)],
  [3, (user) => user.proxyAddresses.splice(0, 1, `smtp:${user.mail}`)],
  [5, (user) => Object.assign(user, { mail: `former.${user.mail}` })],
  [3, (user, other) => Object.assign(user, { mailNickname: other.mailNickname })],
  [2, (user) => Object.assign(user, { displayName: undefined })],
].flatMap(([weight, fault]) => Array(weight * 2).fill(fault));

/** Users with three or four addresses each, and a fault in one of six. */
export function* users(count, seed = 1) {
  const random = seeded(seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const clean = [];
  for (let i = 0; i < count; i++) {
    const givenName = pick(GIVEN);
    const sn = (pick(SYLLABLES) + pick(SYLLABLES) + pick(SYLLABLES)).replace(/^./, (letter) => letter.toUpperCase());
    const account = `${givenName[0]}${sn}${i}`.toLowerCase();
    const mail = `${givenName}.${sn}${i}@contoso.com`.toLowerCase();
    const guid = Buffer.from(Array.from({ length: 16 }, () => random() * 256));
    const user = {
      dn: `CN=${givenName} ${sn} ${i},OU=${pick(DEPARTMENTS)},OU=${pick(CITIES)},OU=Staff,DC=corp,DC=local`,
      objectClass: ["top", "person", "organizationalPerson", "user"],
      objectGUID: guid,
      sAMAccountName: account,
      givenName,
      sn,
      displayName: `${givenName} ${sn}`,
      userPrincipalName: mail,
      mail,
      mailNickname: account,
      userAccountControl: random() < 0.05 ? "514" : "512",
      proxyAddresses: [`SMTP:${mail}`, `smtp:${account}@contoso.de`, `smtp:${account}@contoso.mail.onmicrosoft.com`],
    };
    if (random() < 0.4) {
      user.proxyAddresses.push(
        `X500:/o=Contoso/ou=Exchange Administrative Group (FYDIBOHF23SPDLT)/cn=Recipients/cn=${account}`,
      );
    }
    if (clean.length > 0 && random() < 1 / 6) pick(FAULTS)(user, pick(clean));
    else clean[Math.min(i % 500, clean.length)] = user;
    yield user;
  }
}

/** Each user as an account and its linked mailbox in a second forest, and then one group of all the accounts. */
export function* twoForests(count) {
  const member = [];
  for (const { mail, mailNickname, proxyAddresses, ...account } of users(count)) {
    const objectSid = `S-1-5-21-1-2-3-${1100 + member.length}`;
    member.push(account.dn);
    yield { ...account, objectSid };
    yield {
      ...account,
      dn: account.dn.replace("DC=corp", "DC=mail"),
      objectGUID: Buffer.from(account.objectGUID).reverse(),
      userAccountControl: "514",
      msExchRecipientTypeDetails: "2",
      msExchMasterAccountSid: objectSid,
      mail,
      mailNickname,
      proxyAddresses,
    };
  }
  yield { dn: "CN=All,DC=corp,DC=local", objectClass: "group", sAMAccountName: "All", member };
}

/** As in a forest that nobody has prepared: the UPN and an alias in its own domain, X400, and an X500 of Exchange's making. */
export function untidy(user) {
  const { sAMAccountName: account, givenName, sn, objectGUID, proxyAddresses } = user;
  const random = createHash("md5").update(objectGUID).digest("hex");
  return {
    ...user,
    userPrincipalName: `${account}@corp.local`,
    proxyAddresses: [
      ...proxyAddresses.filter((proxy) => /^smtp:/i.test(proxy) && !proxy.endsWith(".local")),
      `smtp:${account}@corp.local`,
      `X400:C=US;A= ;P=Contoso;O=Exchange;S=${sn};G=${givenName};`,
      `X500:/o=Contoso/ou=Exchange Administrative Group (FYDIBOHF23SPDLT)/cn=Recipients/cn=${random}-${account}`,
    ],
  };
}

/** What an export without an attribute list adds: about 20 KB a user, none of which is kept. */
export function withEveryAttribute(user) {
  const blob = (bytes) => Buffer.alloc(bytes, user.objectGUID);
  const memberOf = Array.from({ length: 12 }, (_, i) => `CN=Team ${i},OU=Groups,DC=corp,DC=local`);
  const extras = Array.from({ length: 30 }, (_, i) => [`extensionAttribute${i}`, `${user.sAMAccountName} ${i}`]);
  return {
    ...user,
    memberOf,
    ...Object.fromEntries(extras),
    thumbnailPhoto: blob(10_000),
    userCertificate: [blob(1500), blob(1500)],
  };
}

/** A bulk import has slipped by one row: each user has the next one's values of these attributes. */
export function* slipped(objects, attributes) {
  let previous;
  for (const object of objects) {
    if (previous) yield { ...previous, ...Object.fromEntries(attributes.map((name) => [name, object[name]])) };
    previous = object;
  }
  yield { ...previous, ...Object.fromEntries(attributes.map((name) => [name, undefined])) };
}

function ldifLine(name, value) {
  const plain = typeof value === "string" && /^[!-~]([ -~]*[!-~])?$/.test(value);
  const text = plain ? value : Buffer.from(value).toString("base64");
  return `${name}${plain ? ":" : "::"} ${text.length > 78 ? text.replace(/.{1,78}/g, "\r\n $&") : text}\r\n`;
}

/** As ldifde writes it: CRLF, a changetype, base64 for all but ASCII, and a long value folded from the next line on. */
export function* ldif(objects) {
  for (const { dn, ...attributes } of objects) {
    yield `${ldifLine("dn", dn)}changetype: add\r\n`;
    for (const [name, values] of Object.entries(attributes)) {
      if (values !== undefined)
        yield (Array.isArray(values) ? values : [values]).map((value) => ldifLine(name, value)).join("");
    }
    yield "\r\n";
  }
}

/** As PowerShell's Export-Csv writes it. */
export function* csv(objects) {
  const row = (cells) => `${cells.map((cell) => `"${cell ?? ""}"`).join(",")}\r\n`;
  let first = true;
  for (const { dn, objectClass, objectGUID, ...rest } of objects) {
    if (first) yield `\ufeff${row(["DistinguishedName", "ObjectClass", "ObjectGUID", ...Object.keys(rest)])}`;
    first = false;
    const guid = objectGUID.toString("hex").replace(/(..)(..)(..)(..)(..)(..)(..)(..)(.{4})/, "$4$3$2$1-$6$5-$8$7-$9-");
    yield row([
      dn,
      objectClass.at(-1),
      guid,
      ...Object.values(rest).map((value) => (Array.isArray(value) ? value.join(";") : value)),
    ]);
  }
}

export function save(file, pieces) {
  const descriptor = openSync(file, "w");
  let chunk = "";
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < 1 << 20) continue;
    writeSync(descriptor, chunk);
    chunk = "";
  }
  writeSync(descriptor, chunk);
  closeSync(descriptor);
}

/**
 * A tenant with a licensed user for each of the directory's, as our own JSON. `linked` is the share that synchronises
 * already; the rest are there to be taken over. One in twenty has an alias that the directory lacks.
 */
export function* tenant(objects, linked) {
  const random = seeded(2);
  const domains = VERIFIED.split(",").map((id, i) => ({ id, isVerified: true, isInitial: i === 0 }));
  const empty = { deletedUsers: [], groups: [], contacts: [], roles: [], eligibleRoles: [], sync: [] };
  const assignedPlans = ["exchange", "SharePoint", "TeamspaceAPI", "MicrosoftOffice", "SCO"].map((service, i) => ({
    assignedDateTime: "2026-01-05T09:00:00Z",
    capabilityStatus: "Enabled",
    service,
    servicePlanId: `efb87545-963c-4e0d-99df-69c6916d9eb${4 - i}`,
  }));
  yield `${JSON.stringify({ domains, ...empty }).slice(0, -1)},"users":[`;
  let i = 0;
  for (const { sAMAccountName: account, givenName, sn, objectGUID, userPrincipalName, userAccountControl } of objects) {
    const mail = `${givenName}.${sn}${i}@contoso.com`.toLowerCase();
    const aliases = ["contoso.de", "contoso.mail.onmicrosoft.com", "contoso.onmicrosoft.com"].map(
      (at) => `smtp:${account}@${at}`,
    );
    const synced = random() < linked;
    const user = {
      id: `00000000-0000-4000-8000-${String(i).padStart(12, "0")}`,
      displayName: `${givenName} ${sn}`,
      userPrincipalName: mail,
      mail,
      mailNickname: account,
      proxyAddresses: [`SMTP:${mail}`, ...aliases, `SIP:${mail}`, ...(random() < 0.05 ? [`smtp:cloud.${mail}`] : [])],
      userType: "Member",
      accountEnabled: userAccountControl === "512",
      assignedPlans,
      onPremisesSyncEnabled: synced || null,
      onPremisesImmutableId: synced ? objectGUID.toString("base64") : null,
      onPremisesObjectIdentifier: null,
      onPremisesUserPrincipalName: (synced && userPrincipalName) || null,
    };
    yield `${i++ === 0 ? "" : ","}${JSON.stringify(user)}`;
  }
  yield "]}";
}
