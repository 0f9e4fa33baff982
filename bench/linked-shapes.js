import { argumentsFor, ldif, tenant, users } from "./generate.js";

const STAFF = "OU=Staff,DC=corp,DC=local";
const at = (name) => `${name}@contoso.com`;
const times = (count, make) => Array.from({ length: Math.ceil(count) }, (_, i) => make(i));
const addressed = (name, ...aliases) => ({
  mail: at(name),
  proxyAddresses: [`SMTP:${at(name)}`, ...aliases.map((alias) => `smtp:${at(alias)}`)],
});
const unverified = (i) => ({ userPrincipalName: `u${i}@corp.local` });

function user(i, container = STAFF, attributes = {}) {
  const objectGUID = Buffer.alloc(16, 7);
  objectGUID.writeUInt32BE(i);
  return {
    dn: `CN=u${i},${container}`,
    objectClass: "user",
    objectGUID,
    sAMAccountName: `u${i}`,
    displayName: "Ann Lee",
    userAccountControl: "512",
    userPrincipalName: at(`u${i}`),
    ...addressed(`u${i}`),
    ...attributes,
  };
}

const ou = (number) => `OU=o${number},DC=corp,DC=local`;
const domain = (number) => `DC=d${number},DC=corp,DC=local`;
const forest = (number) => `DC=f${number},DC=test`;

const exportOf = (size, make) => ({ "export.ldif": ldif(times(size, make)) });
const command = (name, out, ...flags) => argumentsFor(name, "export*.ldif", out, ...flags);
const BY_ID = ["--match-users", "employeeID"];
const MAPPED = ["--unsafe-fixes", "--map-suffix", "corp.local=contoso.com"];

/** Four users to each OU and UPN suffix, and a config that accepts their findings four at a time. */
const accepting = (entry) => ({
  files: (size) => ({
    ...exportOf(size, (i) => user(i, ou(i >> 2), { userPrincipalName: `u${i}@s${i >> 2}.com` })),
    "config.json": [JSON.stringify({ accepted: times(size / 4, (i) => ({ ...entry(i), reason: "known" })) })],
  }),
  args: command("audit", "r.json", "--config", "config.json"),
});

const planOf = (rows) => [
  "apply,dn,attribute,oldValue,newValue\n",
  ...rows.map(([{ dn }, ...cells]) => `yes,"${dn}",${cells.join()}\n`),
];

/**
 * Directories whose objects are tied together, in ways that tempt a nested scan. `files` gives, for a size, each input's
 * name and the pieces to `save` under it. `args` are for a run in an otherwise empty folder, which ends with `status`, or 0.
 */
export const LINKED_SHAPES = {
  "UPNs slipped by a row, against a tenant that has them right": {
    files(size) {
      const all = [...users(size)];
      const slipped = all.map((one, i) => ({ ...one, userPrincipalName: all[i + 1]?.mail ?? at("last") }));
      return { "export.ldif": ldif(slipped), "tenant.json": tenant(all, 0) };
    },
    args: command("audit", "r.json", "--tenant", "tenant.json"),
  },
  "One employeeID for all, and a nickname for each pair": {
    files: (size) =>
      exportOf(size, (i) =>
        user(i, i === 0 ? forest(0) : STAFF, { ...unverified(i), employeeID: "0", mailNickname: `n${i >> 1}` }),
      ),
    args: command("fix", "plan.csv", ...BY_ID, ...MAPPED),
  },
  "One employeeID for all, twice in each forest": {
    files: (size) => exportOf(size, (i) => user(i, forest(i >> 1), { employeeID: "0" })),
    args: command("audit", "r.json", ...BY_ID),
  },
  "One contact in each forest, all with one address": {
    files: (size) =>
      exportOf(size, (i) => ({
        dn: `CN=c${i},${forest(i)}`,
        objectClass: "contact",
        displayName: "All",
        ...addressed("all"),
      })),
    args: command("audit", "r.xlsx"),
  },
  "A new UPN suffix in each user's own forest": {
    files: (size) => exportOf(size, (i) => user(i, forest(i), unverified(i))),
    args: command("fix", "fixes.ps1", ...MAPPED),
  },
  "A change file for each domain of eight users": {
    files: (size) => exportOf(size, (i) => user(i, domain(i >> 3), { displayName: "Ann Lee " })),
    args: command("fix", "fixes.ldif"),
  },
  "Findings accepted by OU": accepting((i) => ({ ou: ou(i) })),
  "Findings accepted by OU path": accepting((i) => ({ ou: `corp.local/o${i}` })),
  "Findings accepted by domain": accepting((i) => ({ domain: `s${i}.com` })),
  "Findings accepted for one account name in each forest": {
    files: (size) => ({
      ...exportOf(size, (i) => user(i, forest(i), { ...unverified(i), sAMAccountName: "admin" })),
      "config.json": [JSON.stringify({ accepted: times(size, (i) => ({ object: `f${i}\\admin`, reason: "known" })) })],
    }),
    args: command("audit", "r.json", "--config", "config.json"),
  },
  "Every OU of eight users renamed by a change record": {
    files: (size) => ({
      ...exportOf(size, (i) => user(i, ou(i >> 3))),
      "renames.ldif": times(size / 8, (i) => `dn: ${ou(i)}\nchangetype: modrdn\nnewrdn: OU=p${i}\ndeleteoldrdn: 1\n\n`),
    }),
    args: command("audit", "r.json", "renames.ldif"),
  },
  "The same eight users in every file": {
    files: (size) => Object.fromEntries(times(size / 8, (file) => [`export${file}.ldif`, ldif(times(8, user))])),
    args: command("audit", "r.json"),
  },
  "A reviewed plan that harms every user of a crowd": {
    files: (size) => ({
      ...exportOf(size, (i) => user(i, STAFF, addressed(`u${i}`, "all"))),
      "plan.csv": planOf(times(size, (i) => [user(i), "proxyAddresses", `SMTP:${at(`u${i}`)}`, `smtp:${at(`u${i}`)}`])),
    }),
    args: command("fix", "fixes.ps1", "--plan", "plan.csv"),
    status: 2,
  },
  "A reviewed plan with all its rows on one user": {
    files: (size) => ({
      ...exportOf(1, user),
      "plan.csv": planOf(times(size, (i) => [user(0), "proxyAddresses", "", `smtp:${at(`a${i}`)}`])),
    }),
    args: command("fix", "fixes.ps1", "--plan", "plan.csv"),
    status: 2,
  },
};
