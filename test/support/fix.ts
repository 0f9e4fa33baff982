import { audit, fix } from "../../dist/index.js";
import { workspace } from "./cli.ts";
import { clean, entries, toLdif, VERIFIED } from "./directory.ts";

export const UNSAFE = { unsafeFixes: true };
export const LEAVER = { userAccountControl: "514" };

/** An enabled user whose first address is the primary one. A name without a domain is at contoso.com. */
export function person(upn, addresses = [], attributes = {}) {
  const full = (name) => (name.includes("@") ? name : `${name}@contoso.com`);
  return clean("", {
    userPrincipalName: full(upn),
    userAccountControl: "512",
    mail: addresses.length > 0 ? full(addresses[0]) : undefined,
    proxyAddresses: addresses.map((name, i) => `${i === 0 ? "SMTP" : "smtp"}:${full(name)}`),
    ...attributes,
  });
}

/** The plan's rows, with no file written. */
export async function rowsOf(objects, options = {}) {
  const content = toLdif(Array.isArray(objects) ? objects : entries(objects));
  return (await fix({ exports: [{ name: "export", content }], verified: VERIFIED, ...options })).rows;
}

/** Those that apply, or those that do not, as "account attribute: old > new", sorted. */
export function changesIn(rows, apply = true) {
  return rows
    .filter((row) => row.apply === apply)
    .map(
      ({ account, attribute, oldValue, newValue }) => `${account} ${attribute}: ${oldValue ?? ""} > ${newValue ?? ""}`,
    )
    .map((line) =>
      line
        .replaceAll("@contoso.com", "@")
        .replace("userPrincipalName", "upn")
        .replace("proxyAddresses", "proxy")
        .trim(),
    )
    .sort();
}

/** Runs `fix` in this process and audits with and without its files. */
export async function fixOf(content, { unsafeFixes, fixRule, fixOu, dryRun, ...options } = {}, space = workspace()) {
  const settings = (...changes) => ({
    verified: VERIFIED,
    ...options,
    exports: [content, changes].flat().map((text, i) => ({ name: `file${i}`, content: text })),
  });
  const run = (more, ...earlier) => fix({ ...settings(...earlier), unsafeFixes, fixRule, fixOu, ...more });
  const { rows } = await run({ out: [space.path("fixes.ldif")] });
  const [changes, undo] = [space.read("fixes.ldif"), space.read("fixes.undo.ldif")];
  return {
    rows,
    changes,
    undo,
    before: await audit({ ...settings(), dryRun }),
    after: await audit({ ...settings(changes), dryRun }),
    undone: () => audit(settings(changes, undo)),
    again: async () => (await run({}, changes)).rows.filter(({ apply }) => apply),
  };
}
