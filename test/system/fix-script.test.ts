import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { TENANT } from "../support/cli.ts";
import { CORP, EMEA, headOf, listDomain, network } from "../support/domain-controller.ts";
import { person } from "../support/fix.ts";
import { script } from "../support/powershell.ts";
import { HOSTILE_NAMES, must } from "../support/system.ts";

const LEAVER = { userAccountControl: "546" };

const staff = (domain = CORP) => ({ dn: `OU=Staff,${headOf(domain)}`, objectClass: "organizationalUnit" });
const dnOf = (name, domain = CORP) => `CN=${name},${staff(domain).dn}`;
const user = (account, upn, addresses, attributes = {}) => ({
  dn: dnOf(account),
  objectClass: "user",
  sAMAccountName: account,
  displayName: account,
  ...person(upn, addresses, { userAccountControl: "544", ...attributes }),
});
/** One whose UPN is to become its address. */
const local = (account, attributes) => user(account, `${account}@corp.local`, [account], attributes);
/** A leaver who has the UPN that the second is to get. */
const handover = (name, domain = CORP) => [
  user(`${name}-old`, name, [`${name}-old`], LEAVER),
  { ...local(name), dn: dnOf(name, domain) },
];

async function setUp(entries, prepare) {
  const net = network();
  const dc = await net.addDomain(CORP, [staff(), ...entries], prepare);
  await dc.signIn("Administrator");
  return { net, dc, ...tools(net) };
}

function tools({ space, pwsh }) {
  const exported = async (file = "now.ldif") => {
    expect((await pwsh(["-File", script("Export-Directory.ps1"), file])).stderr).toBe("");
    return file;
  };
  const audit = async (...files) => JSON.parse((await space.cli(["audit", ...files, ...TENANT, "--out", "-"])).stdout);
  const valuesIn = async (...files) => {
    const { objects } = await audit(...files);
    const sorted = (values) => ({ ...values, proxyAddresses: values.proxyAddresses.toSorted() });
    return Object.fromEntries(objects.map(({ onPremises }) => [onPremises.sAMAccountName, sorted(onPremises)]));
  };
  return {
    values: async () => valuesIn(await exported()),
    async fix(...args) {
      const out = ["--out", "fixes.ps1", "--out", "fixes.ldif"];
      const { code, stderr } = await space.cli([
        "fix",
        await exported("first.ldif"),
        ...TENANT,
        "--unsafe-fixes",
        ...out,
        ...args,
      ]);
      expect(code, stderr).toBe(0);
      return { first: await valuesIn("first.ldif"), forecast: await valuesIn("first.ldif", "fixes.ldif") };
    },
    async run(...args) {
      const { code, stdout, stderr } = await pwsh(["-File", "fixes.ps1", ...args]);
      const lines = stdout.matchAll(
        /^(Skipped|Failed|Taken back|UPN not restored|Needs attention): #\d+ ([\w-]+)(?: in \S+)?\. (.*)/gm,
      );
      const left = Object.fromEntries([...lines].map(([, outcome, name, why]) => [name, `${outcome}: ${why}`]));
      return { code, stdout, stderr, left };
    },
  };
}

const including = (text) => expect.stringContaining(text);

test("-WhatIf changes nothing, a run gives the forecast, a second changes nothing, and -Undo restores all", async () => {
  const names = [
    ...HOSTILE_NAMES,
    "O’Brien ‘x’ ‚y‛ “z” „w'",
    "'; New-Item owned; '",
    "’; New-Item owned; ’",
    "$(New-Item owned) `n $env:HOME #> '@",
    "two\r\nlines\u001b[31m\u202e\u00a0<U+0041>\u{e0041}",
  ];
  const { net, fix, run, values } = await setUp([
    ...names.map((name, i) => local(`h${i}`, { displayName: `${name} ` })),
    local("obrien", { dn: dnOf('O’Brien\\, Zoë $(1) \\+ \\"Z\\" 张') }),
    user("jurgen", "jürgen", ["jurgen"]),
    user("space", "space@contoso.com ", ["space"]),
    user("lower", "lower", ["lower"], { proxyAddresses: ["smtp:lower@contoso.com"], displayName: undefined }),
    user("blank", "blank", ["blank"], { displayName: " " }),
    user("o'hara", "o'hara(x)*@corp.local", ["o'hara"]),
    user("keeper", "keeper", ["keeper", "sales"]),
    user("gone", "gone", ["gone", "sales"], LEAVER),
    ...handover("ann"),
  ]);
  const { first, forecast } = await fix();
  const changed = Object.keys(first).filter((name) => JSON.stringify(first[name]) !== JSON.stringify(forecast[name]));
  expect(changed.length).toBeGreaterThanOrEqual(names.length + 9);
  expect(forecast.h7.displayName).toBe(names[7]);

  const trial = await run("-WhatIf");
  expect([trial.code, trial.stderr, trial.stdout]).toEqual([0, "", including(`Would be changed: ${changed.length}.`)]);
  expect(await values()).toEqual(first);
  expect(net.space.list()).not.toContain("fixes.log");

  const real = await run();
  expect([real.code, real.stderr, real.stdout]).toEqual([0, "", including(`Changed: ${changed.length}.`)]);
  expect(await values()).toEqual(forecast);
  expect(await run()).toMatchObject({ code: 0, stdout: including(`Changed: 0. Done already: ${changed.length}.`) });

  expect(await run("-Undo", "-WhatIf")).toMatchObject({
    code: 0,
    stdout: including(`Would be undone: ${changed.length}.`),
  });
  expect(await run("-Undo")).toMatchObject({ code: 0, stdout: including(`Undone: ${changed.length}.`) });
  expect(await values()).toEqual(first);

  const log = net.space.read("fixes.log");
  expect(log).toMatch(
    /Changed +#\d+ ann +\[CN=ann,.*\] +on dc1\S+: userPrincipalName loses "ann@corp.local" and gains "ann@contoso.com"/,
  );
  expect(log.match(/^.?\d{4}-.* Started /gm)).toHaveLength(3);
  expect(`${log}${real.stdout}${trial.stdout}`).not.toMatch(/[^\P{Cc}\r\n]|\u202e/u);
  expect(net.space.list()).not.toContain("owned");
});

test("what has changed since the export is skipped, with all that depends on it, and the rest goes on", async () => {
  const shared = (name) => [
    user(`${name}-keeper`, `${name}-keeper`, [`${name}-keeper`, name]),
    user(name, `${name}-own`, [`${name}-own`, name], LEAVER),
  ];
  const plain = ["edited", "recased", "unseen", "primary", "moved", "deleted", "remade", "disabled", "rival"];
  const { dc, fix, run, values } = await setUp([
    ...[...plain, "fine", "described", "byhand"].map((name) => local(name)),
    ...handover("ann"),
    ...handover("bo"),
    ...shared("sales"),
    ...shared("info"),
    ...shared("help"),
    ...shared("desk"),
    ...handover("cy"),
  ]);
  const { first, forecast } = await fix();
  const ldb = (tool, ...args) => must(tool, [...dc.database, ...args]);
  await dc.change(dnOf("edited"), "replace", { userPrincipalName: "other@corp.local" });
  await dc.change(dnOf("recased"), "replace", { userPrincipalName: "Recased@corp.local" });
  await dc.change(dnOf("unseen"), "replace", { mail: "unseen@contoso.com\u200b" });
  await dc.change(dnOf("primary"), "replace", { proxyAddresses: "smtp:primary@contoso.com" });
  await ldb("ldbrename", dnOf("moved"), `CN=moved,CN=Users,${headOf(CORP)}`);
  await ldb("ldbdel", dnOf("deleted"), dnOf("remade"));
  await dc.add([local("remade"), user("starter", "starter", ["starter", "RIVAL", "cy"])]);
  await dc.change(dnOf("disabled"), "replace", LEAVER);
  await dc.change(dnOf("described"), "replace", { description: "New desk", displayName: "described" });
  await dc.change(dnOf("byhand"), "replace", { userPrincipalName: "byhand@contoso.com" });
  await dc.change(dnOf("ann-old"), "replace", { userAccountControl: "544" });
  await dc.change(dnOf("sales-keeper"), "delete", { proxyAddresses: "smtp:sales@contoso.com" });
  await dc.change(dnOf("help-keeper"), "replace", LEAVER);
  await dc.change(dnOf("fine"), "add", { proxyAddresses: "x500:/o=ExchangeLabs/cn=fine" });
  const meddled = await values();

  const left = {
    edited: 'Skipped: userPrincipalName has lost "edited@corp.local" and gained "other@corp.local".',
    recased: including('"Recased@corp.local"'),
    unseen: including('"unseen@contoso.com<U+200B>"'),
    primary: including('lost "SMTP:primary@contoso.com" and gained "smtp:primary@contoso.com"'),
    moved: including("moved or renamed"),
    deleted: including("deleted"),
    remade: including("deleted"),
    disabled: including("disabled since"),
    rival: including(`rival@contoso.com is in use by ${dnOf("starter")}`),
    "ann-old": including("enabled since"),
    ann: expect.stringMatching(/^Skipped: It depends on #\d+ ann-old/),
    cy: including("cy@contoso.com is in use by"),
    help: including("and has been disabled"),
    sales: including("was to keep smtp:sales@contoso.com"),
  };
  for (const args of [["-WhatIf"], []]) {
    const outcome = await run(...args);
    expect([outcome.code, outcome.stderr, outcome.left]).toEqual([1, "", left]);
  }
  const done = ["described", "bo", "bo-old", "cy-old", "info", "desk"];
  const fine = { ...meddled.fine, userPrincipalName: "fine@contoso.com" };
  const only = (all, names) => Object.fromEntries(names.map((name) => [name, all[name]]));
  expect(await values()).toEqual({ ...meddled, ...only(forecast, done), fine });

  // An undo follows a moved object, spares a later edit, and makes no new duplicate.
  await ldb("ldbrename", dnOf("fine"), `CN=fine,CN=Users,${headOf(CORP)}`);
  await dc.change(dnOf("bo"), "replace", { userPrincipalName: "Bo@contoso.com" });
  await dc.change(dnOf("starter"), "add", { proxyAddresses: ["smtp:described@corp.local", "smtp:desk@contoso.com"] });
  await dc.change(dnOf("info"), "add", { proxyAddresses: "X500:/o=ExchangeLabs/cn=info" });
  const later = await values();
  const undo = await run("-Undo");
  expect(undo.left).toMatchObject({ bo: including('"Bo@contoso.com"'), described: including("is in use by") });
  expect(undo.left["bo-old"]).toEqual(including("It depends on"));
  const info = { ...first.info, proxyAddresses: [...later.info.proxyAddresses, "smtp:info@contoso.com"] };
  expect(await values()).toEqual({ ...later, info, fine: meddled.fine, byhand: first.byhand });
});

test("where half of a handover is refused or interrupted, the other half is taken back", async () => {
  const { net, dc, fix, run, values } = await setUp([
    user("giver", "giver", ["giver", "sales"]),
    user("taker", "taker", ["taker"]),
    local("fine"),
  ]);
  const { first } = await fix();
  const rows = [
    `yes,"${dnOf("giver")}",proxyAddresses,smtp:sales@contoso.com,`,
    `yes,"${dnOf("taker")}",proxyAddresses,,smtp:sales@contoso.com`,
    `yes,"${dnOf("fine")}",userPrincipalName,fine@corp.local,fine@contoso.com`,
  ];
  net.space.write("plan.csv", ["apply,dn,attribute,oldValue,newValue", ...rows, ""].join("\n"));
  const { forecast } = await fix("--plan", "plan.csv");
  const [, sid] = /^objectSid: (.*)/m.exec(await dc.search("(cn=auditor)", "objectSid"));
  const [earlier, later] = [...net.space.read("fixes.ps1").matchAll(/^ +Name = '(giver|taker)'/gm)].map(
    ([, name]) => name,
  );
  for (const name of [earlier, "fine"])
    await must("samba-tool", ["dsacl", "set", ...dc.database, `--objectdn=${dnOf(name)}`, `--sddl=(A;;RPWP;;;${sid})`]);
  await dc.signIn("auditor");

  const { code, left } = await run();
  expect([code, left]).toEqual([
    1,
    { [earlier]: including("Taken back"), [later]: expect.stringMatching(/^Failed: .*rights/) },
  ]);
  expect(await values()).toEqual({ ...first, fine: forecast.fine });

  // Ctrl-C, as the first half is reported.
  await dc.signIn("Administrator");
  const interrupt = `$ErrorActionPreference = 'Stop'; $null = ./fixes.ps1 6>&1 | Where-Object { "$_" -like 'Changed #*' } | Select-Object -First 1`;
  expect((await net.pwsh(["-Command", interrupt])).stderr).toContain("Stopped before the end");
  expect(net.space.read("fixes.log")).toMatch(/Changed .*\n.*Taken back .*\n.*Stopped before the end.\r?\n$/);
  expect(await values()).toEqual({ ...first, fine: forecast.fine });

  // A power cut leaves no time for that, so the next run must say so.
  const halves = { giver: "delete", taker: "add" };
  const address = { proxyAddresses: "smtp:sales@contoso.com" };
  await dc.change(dnOf(earlier), halves[earlier], address);
  await dc.change(dnOf(later), "add", { proxyAddresses: "smtp:new@contoso.com" });
  expect((await run()).left[earlier]).toMatch(/^Needs attention: .*sales@contoso.com may now be on/);
  await dc.change(dnOf(later), "delete", { proxyAddresses: "smtp:new@contoso.com" });
  expect((await run()).code).toBe(0);
  expect((await values()).taker.proxyAddresses).toContain("smtp:sales@contoso.com");

  // Neither half is undone once the taker uses the address elsewhere too, or the giver has been disabled.
  const stays = async (why) => {
    expect((await run("-Undo")).left).toEqual({ giver: including(why), taker: including("It depends on") });
    expect((await values()).giver.proxyAddresses).toEqual(["SMTP:giver@contoso.com"]);
  };
  await dc.change(dnOf("taker"), "replace", { mail: "sales@contoso.com" });
  await stays("sales@contoso.com is in use by");
  await dc.change(dnOf("taker"), "replace", { mail: "taker@contoso.com" });
  await dc.change(dnOf("giver"), "replace", LEAVER);
  await stays("disabled since");
});

test("an undo restores all but a duplicate UPN", async () => {
  const { fix, run, values } = await setUp(
    [user("jo", "jo", ["jo", "boss"]), user("old", "old", ["old", "boss"], LEAVER)],
    async ({ space }) => {
      // Only the partition's own file, beneath the directory's checks, takes a duplicate.
      space.write(
        "seed.ldif",
        `dn: ${dnOf("old")}\nchangetype: modify\nreplace: userPrincipalName\nuserPrincipalName: jo@contoso.com\n-\n`,
      );
      const partition = space.path(`dc/private/sam.ldb.d/${headOf(CORP).toUpperCase()}.ldb`);
      await must("ldbmodify", ["-H", partition, space.path("seed.ldif")]);
    },
  );
  const { first } = await fix();
  expect((await run()).code).toBe(0);
  expect(await run("-Undo")).toMatchObject({ code: 1, left: { old: including("UPN not restored") } });
  expect(await values()).toEqual({ ...first, old: { ...first.old, userPrincipalName: "old@contoso.com" } });
});

test("each domain's changes go to its own PDC emulator, and one that is down holds up only its own", async () => {
  const [giver, taker] = handover("ann", EMEA);
  const { net, dc, fix, run, values } = await setUp([giver, local("cy")]);
  await listDomain(dc, EMEA);
  const emea = await net.addDomain(EMEA, [staff(EMEA), taker, local("bo", { dn: dnOf("bo", EMEA) })]);
  await emea.signIn("Administrator");
  const { first, forecast } = await fix();

  const early = await run("-Domain", EMEA);
  expect([early.code, early.left]).toEqual([1, { ann: including(`Run this for ${CORP}`) }]);
  expect(await values()).toEqual({ ...first, bo: forecast.bo });

  const replica = await dc.replica();
  net.point(CORP, replica.address);
  net.point(EMEA, net.nowhere());
  const partly = await run();
  const down = including(`Connecting to ${EMEA} failed`);
  expect([partly.code, partly.left]).toEqual([1, { ann: down, bo: down }]);
  expect(await must("ldbsearch", [...replica.database, "(cn=cy)"])).toContain("userPrincipalName: cy@corp.local");
  expect(await dc.search("(cn=cy)")).toContain("userPrincipalName: cy@contoso.com");

  expect((await run("-Server", `dc1.${EMEA}`)).code).toBe(0);
  net.point(CORP, dc.address);
  net.point(EMEA, emea.address);
  expect(await values()).toEqual(forecast);
});

test("a script that cannot run says why, with exit code 2", async () => {
  const net = network();
  net.point(CORP, net.nowhere());
  const { run } = tools(net);
  net.space.write("export.ldif", `dn: ${dnOf("ann")}\nobjectClass: user\nuserPrincipalName: ann@contoso.com \n`);
  await net.space.cli(["fix", "export.ldif", ...TENANT, "--out", "fixes.ps1"]);
  const failure = (text) => ({ code: 2, stderr: expect.stringMatching(new RegExp(`^error: .*${text}.*\\n$`)) });
  expect(await run()).toMatchObject(failure("Connecting to .* failed.*Nothing was changed"));
  expect(await run("-Domain", "corp")).toMatchObject(failure(`They are in: ${CORP}`));
  expect(await run("-LogPath", "absent/fixes.log")).toMatchObject(failure("log .* cannot be written"));
  expect(await run("-LogPath", "export.ldif")).toMatchObject(failure("some other file"));
  // As Windows PowerShell reads a copy that has lost its byte-order mark.
  net.space.write("fixes.ps1", readFileSync(net.space.path("fixes.ps1")).subarray(3).toString("latin1"));
  expect(await run()).toMatchObject(failure("another encoding"));
});

test("addresses in mail that have slipped round a ring are put right, and -Undo restores them", async () => {
  const names = ["ann", "bob", "cy"];
  const ring = names.map((name, i) => user(name, name, [name], { mail: `${names[(i + 1) % 3]}@contoso.com` }));
  const { fix, run, values } = await setUp(ring);
  const { first } = await fix();
  expect(await run()).toMatchObject({ code: 0, stderr: "" });
  const fixed = await values();
  expect(names.map((name) => fixed[name].mail)).toEqual(names.map((name) => `${name}@contoso.com`));
  expect(await run("-Undo")).toMatchObject({ code: 0, stderr: "" });
  expect(await values()).toEqual(first);
});
