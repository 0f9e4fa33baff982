import { describe, expect, test } from "vitest";
import { RULE_IDS } from "../dist/check/rule-list.js";
import { explain } from "../dist/index.js";
import { TENANT, workspace } from "./support/cli.ts";
import { auditOf, clean, entries, findingsOf, toLdif } from "./support/directory.ts";
import { entriesOf, textOf } from "./support/page.ts";
import { auditInto, inputsOf, mailbox } from "./support/tenant.ts";
import { openWorkbook } from "./support/workbook.ts";

/** All that any command or report says about one user, a. */
async function everythingSaid(attributes) {
  const space = workspace({ ad: toLdif(entries({ a: attributes })) });
  const run = async (...args) => Object.values(await space.cli([...args, "ad", ...TENANT])).join("\n");
  const printed = [
    await run("audit", "--out", "r.html", "--out", "r.xlsx", "--out", "r.json"),
    await run("explain", "a"),
    await run("fix", "--unsafe-fixes", "--out", "f.ldif"),
  ];
  const { workbook, text } = await openWorkbook(space.path("r.xlsx"));
  const sheets = workbook.worksheets.flatMap(({ name }) => (name === "Rules" ? [] : text(name)));
  const page = space.read("r.html");
  return [...printed, ...sheets, space.read("r.json"), textOf(page), JSON.stringify(entriesOf(page))].join("\n");
}

const at = (domain) => ({ userPrincipalName: `a@${domain}`, proxyAddresses: [`SMTP:a@${domain}`] });

describe("a domain", () => {
  test.for(["gmail.com", "hotmail.co.uk", "outlook.com", "yahoo.fr", "web.de", "icloud.com"])(
    "%s is never to be verified",
    async (domain) => {
      const said = await everythingSaid(at(domain));
      expect(said).toContain("public mail service");
      expect(said).not.toMatch(/\bverify\b|Can be verified|Add domain/i);
    },
  );

  test.for(["fabrikam.de", "outlook-consulting.com", "live.io"])("%s may be", async (domain) => {
    expect(await everythingSaid(at(domain))).toMatch(new RegExp(`Verify ${domain}.*Settings > Domains`, "s"));
  });

  test.for([
    ["contsoo.com", "Check the spelling of contsoo.com"],
    ["contoso.con", "Check the spelling of contoso.con"],
    ["gmial.com", "Check the spelling of gmial.com"],
    ["contoso.de", "Find out whose contoso.de is"],
    ["partner.org", "Find out whose partner.org is"],
  ])("that one alias has may be a slip, or somebody else's: %s", async ([domain, title]) => {
    const { actions } = await auditOf({
      a: clean("a", { proxyAddresses: ["SMTP:a@contoso.com", `smtp:a@${domain}`] }),
    });
    expect(actions).toMatchObject([{ cause: domain, title }]);
  });
});

describe("an address that mail is routed to", () => {
  const routed = (target, ...aliases) =>
    clean("a", {
      targetAddress: `SMTP:${target}`,
      proxyAddresses: ["SMTP:a@contoso.com", ...[target, ...aliases].map((address) => `smtp:${address}`)],
    });

  test.for([
    "a@oldco.mail.onmicrosoft.com",
    "a@oldco.onmicrosoft.com",
    "a@oldco.mail.onmicrosoft.us",
    "a@partner.org",
    "a@gmail.com",
  ])("is never to be removed: %s", async (target) => {
    const said = await everythingSaid(routed(target));
    expect(said).toMatch(/leave (it|the address|any address)/i);
    expect(said).not.toMatch(/\bremove\b/i);
  });

  test("is harmless in an old tenant, and so is its twin there", async () => {
    const report = await auditOf({ a: routed("a@oldco.mail.onmicrosoft.com", "a@oldco.onmicrosoft.com") });
    expect(findingsOf(report)).toEqual([
      ...Array(2).fill("a: info address-reserved-domain"),
      "a: info target-address-foreign",
    ]);
    expect(report.actions).toMatchObject([
      { cause: "target-address-foreign", advice: expect.stringMatching(/^Leave it/) },
    ]);
  });

  test("stays on the mailbox when a contact has it too", async () => {
    const address = "a@oldco.mail.onmicrosoft.com";
    const contact = {
      objectClass: "contact",
      mail: address,
      proxyAddresses: [`SMTP:${address}`],
      targetAddress: `SMTP:${address}`,
    };
    const { findings, objects } = await auditOf({ a: routed(address), c: contact });
    const own = findings.filter(({ object }) => object === objects[0].id);
    expect(own.map(({ rule }) => rule)).toEqual(
      expect.arrayContaining(["address-duplicate", "target-address-invalid"]),
    );
    for (const { advice } of own) expect(advice).toMatch(/^Leave it/);
  });

  test.for(["a@corp.local", "a@oldco.onmicrosoft.com"])(
    "stays where another object forwards to it: %s",
    async (address) => {
      const a = clean("a", { proxyAddresses: ["SMTP:a@contoso.com", `smtp:${address}`] });
      const { findings, actions } = await auditOf({ a, relay: clean("relay", { targetAddress: `SMTP:${address}` }) });
      expect(findings[0].advice).toContain("leave the address while it is the targetAddress of relay");
      expect(actions[0].advice).not.toMatch(/remove/i);
    },
  );

  test("does not excuse a third tenant's", async () => {
    const report = await auditOf({ a: routed("a@oldco.mail.onmicrosoft.com", "a@other.onmicrosoft.com") });
    expect(findingsOf(report)).toContain("a: warning address-reserved-domain");
  });
});

test("somebody who should keep a shared address is not told to take another", async () => {
  const report = await auditOf({
    old: clean("a", { userPrincipalName: "old@contoso.com", userAccountControl: "514" }),
    a: clean("a"),
  });
  expect(report.findings.find(({ rule }) => rule === "primary-smtp-replaced").advice).toMatch(
    /^First settle who keeps/,
  );
});

test("a block that the sync would lift is not waved through", async () => {
  const { actions } = await auditInto(
    { a: clean("a", { userAccountControl: "512" }) },
    { users: { a: mailbox("a", [], { accountEnabled: false }) } },
  );
  expect(actions[0].advice).toMatch(/^If the cloud account is a leaver's.*disable the on-premises account too/);
});

test("in a live sync, verifying a domain comes with a warning that it renames people", async () => {
  const options = { state: workspace().path("state"), synced: true };
  await auditOf({ a: at("fabrikam.de") }, options);
  const { actions, findings } = await auditOf({ a: at("fabrikam.de") }, options);
  expect(actions[0].advice).toContain("tell them first");
  expect(findings[0]).toMatchObject({
    message: expect.stringContaining("the user signs in as"),
    advice: expect.stringContaining("tell the user first"),
  });
});

test("a private address in mail is not offered as the primary one", async () => {
  const { findings } = await auditOf({ a: clean("a", { mail: "a@gmail.com" }) });
  expect(findings).toMatchObject([{ advice: expect.stringMatching(/^Leave the primary address/) }]);
});

test("no name is taken off a cloud account that may be the same person's", async () => {
  const a = clean("a", { displayName: "Ann Lee" });
  const cloud = { users: { lee: mailbox("lee", ["a"], { displayName: "Ann Lee" }) } };
  const { findings, actions } = await auditInto({ a }, cloud);
  expect(findings.find(({ rule }) => rule === "cloud-conflict").advice).toMatch(/^First settle match-missed/);
  expect(actions.map(({ cause }) => cause)).toEqual(["match-missed"]);
});

describe("a remedy says where to click", () => {
  test.for(RULE_IDS.filter((id) => id !== "address-legacy-protocol"))("rules %s", async (id) => {
    const { stdout } = await workspace().cli(["rules", id]);
    expect(stdout).toMatch(/^How\n {2}To .*(Active Directory|admin centre|Entra Connect)/ms);
  });

  test("explain gives the steps for this case alone", async () => {
    const space = workspace({ ad: toLdif(entries({ a: clean("a", { userPrincipalName: "a@corp.local" }) })) });
    const { stdout } = await space.cli(["explain", "a", "ad", ...TENANT]);
    expect(stdout).toMatch(/Domains and Trusts.*Set-ADUser 'CN=a,OU=Staff,DC=corp,DC=test' -UserPrincipalName </s);
    expect(stdout).not.toContain("Add domain");
  });

  const howFor = async (objects) => {
    const { stdout } = await workspace({ ad: toLdif(entries(objects)) }).cli(["explain", "a", "ad", ...TENANT]);
    return stdout.slice(stdout.indexOf("How to make"));
  };

  test("an apostrophe in the DN cannot end its quotes", async () => {
    const a = clean("a", { dn: "CN=O'Hara\u2019 $&,DC=x", userPrincipalName: "a@corp.local" });
    expect(await howFor({ a })).toContain("Set-ADUser 'CN=O''Hara\u2019\u2019 $&,DC=x' -User");
  });

  test("in a conflict the command names nobody, as it may be the other who gives way", async () => {
    const b = clean("b", { userAccountControl: "514", proxyAddresses: ["SMTP:b@contoso.com", "smtp:a@contoso.com"] });
    const how = await howFor({ a: clean("a"), b });
    expect([how.includes("Set-ADObject <DN> -Remove"), how.includes("CN=a")]).toEqual([true, false]);
  });

  test("an address that is only in mail is mended there", async () => {
    const how = await howFor({ a: { userPrincipalName: "a@contoso.com", mail: "a@gmail.com" } });
    expect([how.includes("E-mail box"), how.includes("proxyAddresses")]).toEqual([true, false]);
  });

  test("a first alias is added together with the primary address", async () => {
    const inputs = inputsOf(
      { a: { userPrincipalName: "a@contoso.com", mail: "a@contoso.com" } },
      { users: { a: mailbox("a", ["sales"]) } },
    );
    const [{ text }] = (await explain("a@contoso.com", inputs)).matches;
    expect(text).toMatch(
      /smtp:sales@contoso.com, together with an SMTP: value.*proxyAddresses=<SMTP:primary>,<smtp:address>/s,
    );
  });

  test("with an alternate ID it is not the UPN that is set", async () => {
    const space = workspace({
      ad: toLdif(entries({ a: { userPrincipalName: "a@contoso.com", mail: "a@corp.local" } })),
    });
    const { stdout } = await space.cli(["explain", "a", "ad", ...TENANT, "--alternate-id", "mail"]);
    expect([stdout.includes("-Replace @{"), stdout.includes("-UserPrincipalName")]).toEqual([true, false]);
  });
});
