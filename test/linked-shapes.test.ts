import { expect, test } from "vitest";
import { audit, fix } from "../dist/index.js";
import { workspace } from "./support/cli.ts";
import { dnOf } from "./support/directory.ts";
import { UNSAFE } from "./support/fix.ts";
import { auditAll, exportsOf, fixAll, identitiesOf, mailOf, short, userIn } from "./support/forests.ts";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

function review(list, rows) {
  const lines = rows.map(([{ dn }, ...cells]) => `yes,"${dn}",${cells.join()}\n`);
  const space = workspace({ "plan.csv": `apply,dn,attribute,oldValue,newValue\n${lines.join("")}` });
  return fix({ ...exportsOf(list), plan: space.path("plan.csv") });
}

test("each forest's crowd is told of its own rivals, and of the value that they share", async () => {
  const report = await auditAll(
    [
      userIn("acct", "a", { employeeID: ["0", "1"] }),
      userIn("acct", "b", { employeeID: "1" }),
      userIn("mail", "c", { employeeID: ["0", "2"] }),
      userIn("mail", "d", { employeeID: "2" }),
    ],
    { matchUsers: "employeeID" },
  );
  const told = report.findings.filter(({ rule }) => rule === "join-ambiguous");
  const dnOfId = (id) => short(report.objects.find((object) => object.id === id).dn);
  expect(told.map(({ object, related }) => [object, ...related].map(dnOfId).join(" "))).toEqual([
    "acct/a acct/b",
    "acct/b acct/a",
    "mail/c mail/d",
    "mail/d mail/c",
  ]);
  expect(new Set(told.map(({ conflict }) => conflict)).size).toBe(2);
  expect(identitiesOf(report)).toHaveLength(4);
});

test("of the acceptances that fit a finding, the first gives the reason, and all count as used", async () => {
  const list = [userIn("acct", "ann", { userPrincipalName: "ann@fabrikam.com", ...mailOf("ann") })];
  const entries = [
    { ou: "OU=Staff,DC=acct,DC=test", reason: "OU" },
    { ou: "acct.test", reason: "root" },
    { domain: "fabrikam.com", reason: "domain" },
    { rule: "upn-unverified-suffix", reason: "rule" },
  ];
  for (const [i, { reason }] of entries.entries()) {
    const report = await auditAll(list, { accepted: [...entries.slice(i), ...entries.slice(0, i)] });
    expect(report.accepted.find(({ rule }) => rule === "upn-unverified-suffix").reason).toBe(reason);
    expect(report.inputWarnings.filter(({ code }) => code === "setting-unused")).toEqual([]);
  }
});

test("a renamed OU takes along those who are in it by then, and nobody who has left", async () => {
  const move = (dn, rdn, parent = "") =>
    `dn: ${dn}\nchangetype: modrdn\nnewrdn: ${rdn}\ndeleteoldrdn: 1\n${parent && `newsuperior: ${parent}\n`}\n`;
  const ou = (name) => `OU=${name},DC=corp,DC=test`;
  const user = (name, container) => ({ dn: dnOf(name, container), objectClass: "user", sAMAccountName: name });
  const changes = [
    move(ou("A"), "OU=B"),
    move(dnOf("comes", "Other"), "CN=comes", ou("B")),
    move(dnOf("goes", "B"), "CN=goes", ou("Other")),
    move(ou("B"), "OU=C"),
  ];
  const list = [user("stays", "A"), user("deep", "Sub,OU=A"), user("goes", "A"), user("comes", "Other")];
  const { objects } = await audit(exportsOf(list, changes.join("")));
  expect(objects.map(({ dn }) => dn)).toEqual([
    dnOf("stays", "C"),
    dnOf("deep", "Sub,OU=C"),
    dnOf("goes", "Other"),
    dnOf("comes", "C"),
  ]);
});

test.for([
  [["a", "b", "c", "d"], /Apply d\.test before c\.test, c\.test before b\.test and b\.test before a\.test/],
  [["a", "b", "c", "a"], /UPNs pass both ways/],
  [["d", "a", "b", "a", "c"], /UPNs pass both ways/],
])("UPNs that pass along the domains %j give an order, unless they go round", async ([domains, note]) => {
  const upn = (i) => `name${i}@contoso.com`;
  const list = domains.map((domain, i) =>
    userIn(domain, `u${i}`, { userPrincipalName: upn(i), mailNickname: `u${i}` }),
  );
  const { notes } = await review(
    list,
    list.map((user, i) => [user, "userPrincipalName", upn(i), upn(i + 1)]),
  );
  expect(notes.join("\n")).toMatch(note);
});

test("the note on a suffix that many forests get names a dozen of the others", async () => {
  const list = times(16, (i) => userIn(`f${i + 10}`, `u${i}`, { userPrincipalName: `u${i}@corp.local` }));
  const { notes } = await fixAll(list, { ...UNSAFE, mapSuffix: { "corp.local": "contoso.com" } });
  const others = times(12, (i) => `f${i + 11}.test`).join(", ");
  expect(notes.find((note) => note.includes("before f10.test"))).toContain(`is in ${others} and 3 others too`);
});

test("a plan that harms each user of a crowd is refused for each one's own row", async () => {
  const list = times(3, (i) => userIn("acct", `u${i}`, mailOf(`u${i}`, "all")));
  const rows = list.map((user, i) => [user, "proxyAddresses", `SMTP:u${i}@contoso.com`, `smtp:u${i}@contoso.com`]);
  const { message } = await review(list, rows).catch((error) => error);
  expect([...message.matchAll(/row (\d): .*: .*(u\d).* would get a new/g)].map((match) => match.slice(1))).toEqual([
    ["2", "u0"],
    ["3", "u1"],
    ["4", "u2"],
  ]);
});
