import { audit } from "../../dist/index.js";

export const INITIAL = "contoso.onmicrosoft.com";
export const VERIFIED = [INITIAL, "contoso.com"];

export const dnOf = (name, ou = "Staff") => `CN=${name},OU=${ou},DC=corp,DC=test`;

/** From { ann: { mail } } to entries, each a user in Staff unless it says otherwise. */
export function entries(objects) {
  return Object.entries(objects).map(([name, attributes]) => ({
    dn: dnOf(name),
    objectClass: "user",
    sAMAccountName: name,
    ...attributes,
  }));
}

/** A user whom no rule has anything against. */
export function clean(name, attributes = {}) {
  const address = `${name}@contoso.com`;
  return { userPrincipalName: address, mail: address, proxyAddresses: [`SMTP:${address}`], ...attributes };
}

export const guid = (number) => `00000000-0000-4000-8000-${String(number).padStart(12, "0")}`;

export const valuesOf = (value) => [value ?? []].flat();

function ldifLine(name, value) {
  return /^[!-9;=-~]([ -~]*[!-~])?$/.test(value)
    ? `${name}: ${value}`
    : `${name}:: ${Buffer.from(value).toString("base64")}`;
}

export function toLdif(list) {
  const lines = (entry) =>
    Object.entries(entry).flatMap(([name, value]) => valuesOf(value).map((one) => ldifLine(name, one)));
  return list.map((entry) => `${lines(entry).join("\n")}\n\n`).join("");
}

export function toCsv(list, { delimiter = ",", joiner = ";" } = {}) {
  const names = [...new Set(list.flatMap(Object.keys))];
  const row = (cells) => `${cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(delimiter)}\r\n`;
  const header = row(names.map((name) => (name === "dn" ? "DistinguishedName" : name)));
  return header + list.map((entry) => row(names.map((name) => valuesOf(entry[name]).join(joiner)))).join("");
}

export function auditText(content, options = {}) {
  return audit({ exports: [{ name: "export", content }], verified: VERIFIED, ...options });
}

export function auditOf(objects, options = {}) {
  return auditText(toLdif(entries(objects)), options);
}

export function objectOf(report, name) {
  return report.objects.find(({ dn }) => dn.startsWith(`CN=${name},`));
}

/** Every finding as "account: severity rule", sorted. */
export function findingsOf(report, list = report.findings) {
  const names = new Map(report.objects.map(({ id, dn }) => [id, /^CN=([^,]*)/.exec(dn)?.[1]]));
  return list.map(({ object, severity, rule }) => `${names.get(object)}: ${severity} ${rule}`).sort();
}

export const warningsOf = (report) => report.inputWarnings.map(({ code }) => code);

/** What a report says of the directory, apart from where in which file it stood. */
export function substance({ objects, findings, skipped, summary }) {
  return { objects: objects.map(({ source: _, ...object }) => object), findings, skipped, summary };
}
