import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { TENANT, workspace } from "./support/cli.ts";
import { entries, toLdif } from "./support/directory.ts";
import { LEAVER, person } from "./support/fix.ts";

const padded = (name, more) => person(`${name}@contoso.com `, [name], more);
const inEmea = (name) => ({ dn: `CN=${name},DC=emea,DC=corp,DC=test` });
const namesIn = (text) => [...text.matchAll(/^dn: CN=(\w+)/gm)].map(([, name]) => name);

function fixer() {
  const space = workspace();
  const fix = async (objects, ...args) => {
    space.write("e.ldif", toLdif(entries(objects)));
    const { code, stderr } = await space.cli(["fix", "e.ldif", ...TENANT, "--out", "f.ldif", ...args]);
    expect(code, stderr).toBe(0);
    return stderr;
  };
  const earlier = (name) =>
    readdirSync(space.path("earlier-fixes"), { recursive: true })
      .filter((path) => path.endsWith(name))
      .map((path) => space.read(`earlier-fixes/${path}`));
  return { space, fix, earlier };
}

test("an earlier undo or plan is never lost, and the same command still succeeds", async () => {
  const { space, fix, earlier } = fixer();
  await fix({ ann: padded("ann") }, "--out", "plan.csv");
  const undo = space.read("f.undo.ldif");
  await fix({ ann: padded("ann") }, "--out", "plan.csv");
  expect(space.list()).toEqual(["e.ldif", "f.ldif", "f.undo.ldif", "plan.csv"]);
  space.write("plan.csv", "reviewed");
  expect(await fix({ ann: person("ann", ["ann"]) }, "--out", "plan.csv")).toMatch(/kept in earlier-fixes.\d{4}-/);
  await fix({ bob: padded("bob") });
  expect([earlier("f.undo.ldif").length, earlier("f.ldif").length, earlier("plan.csv")]).toEqual([2, 2, ["reviewed"]]);
  expect(earlier("f.undo.ldif")).toContain(undo);
});

test("a run that fails moves nothing", async () => {
  const { space, fix } = fixer();
  await fix({ ann: padded("ann") });
  space.write("plan.csv", "apply,dn,attribute,oldValue,newValue\nyes,CN=gone,mail,,a@contoso.com\n");
  expect((await space.cli(["fix", "e.ldif", ...TENANT, "--plan", "plan.csv", "--out", "f.ldif"])).code).toBe(2);
  expect([space.list(), namesIn(space.read("f.undo.ldif"))]).toEqual([
    ["e.ldif", "f.ldif", "f.undo.ldif", "plan.csv"],
    ["ann"],
  ]);
});

test("each domain gets a pair too, and an earlier run's does not pass for this one's", async () => {
  const { space, fix, earlier } = fixer();
  await fix({ ann: padded("ann"), bob: padded("bob", inEmea("bob")) });
  const files = space.list().filter((name) => name.startsWith("f."));
  expect(Object.fromEntries(files.map((name) => [name, namesIn(space.read(name)).sort().join()]))).toEqual({
    "f.ldif": "ann,bob",
    "f.undo.ldif": "ann,bob",
    "f.corp.test.ldif": "ann",
    "f.corp.test.undo.ldif": "ann",
    "f.emea.corp.test.ldif": "bob",
    "f.emea.corp.test.undo.ldif": "bob",
  });
  space.write("f.round2.ldif", space.read("f.ldif"));
  await fix({ ann: padded("ann") });
  expect(space.list()).toEqual(["e.ldif", "earlier-fixes", "f.ldif", "f.round2.ldif", "f.undo.ldif"]);
  expect(earlier("f.emea.corp.test.undo.ldif").map(namesIn)).toEqual([["bob"]]);
});

test("where a UPN passes between domains, the order is given", async () => {
  const objects = { ann: person("ann@corp.local", ["ann"]), old: person("ann", [], { ...LEAVER, ...inEmea("old") }) };
  expect(await fixer().fix(objects, "--unsafe-fixes")).toContain("Apply emea.corp.test before corp.test");
});

test("where UPNs pass both ways, each domain's file gives its own up first, and the note says so", async () => {
  const { space, fix } = fixer();
  const objects = {
    ann: person("ann@corp.local", ["ann"]),
    bob: person("bob@corp.local", ["bob"], inEmea("bob")),
    cy: padded("cy"),
    old1: person("ann", [], { ...LEAVER, ...inEmea("old1") }),
    old2: person("bob", [], LEAVER),
  };
  expect(await fix(objects, "--unsafe-fixes")).toContain("UPNs pass both ways");
  expect(namesIn(space.read("f.corp.test.ldif"))).toEqual(["old2", "cy", "ann"]);
});

test("the undo has a duplicate UPN last, in a record of its own, and says so", async () => {
  const { space, fix } = fixer();
  const objects = { ann: padded("ann"), jo: person("jo", ["jo", "boss"]), old: person("jo", ["old", "boss"], LEAVER) };
  expect(await fix(objects, "--unsafe-fixes")).toContain("refuses to restore a duplicate UPN");
  const [first, last] = space.read("f.undo.ldif").split("come last");
  expect([namesIn(first), namesIn(last)]).toEqual([["old", "ann"], ["old"]]);
  expect(last.match(/^add: .*/gm)).toEqual(["add: userPrincipalName"]);
  expect(first).toContain("proxyAddresses: smtp:boss@contoso.com");
});
