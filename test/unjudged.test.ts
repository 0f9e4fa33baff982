import { expect, test } from "vitest";
import { TENANT, workspace } from "./support/cli.ts";
import { auditText, clean, entries, toCsv, toLdif } from "./support/directory.ts";

const UPN = { userPrincipalName: "ann@contoso.com" };
const MAIL = { mail: "ann@corp.local" };
const ann = (attributes) => entries({ ann: attributes });

test.for([
  ["no UPNs", toCsv(ann(clean("ann", { userPrincipalName: "" }))), [1, 0], "userPrincipalName"],
  ["no column of addresses", toCsv(ann({ ...UPN, ...MAIL })), [0, 1], "proxyAddresses"],
  ["neither", toLdif(ann({})), [1, 1], "userPrincipalName and proxyAddresses"],
  [
    "mailboxes without addresses",
    toLdif(ann({ ...UPN, ...MAIL, msExchRecipientTypeDetails: "1" })),
    [0, 1],
    "proxyAddresses",
  ],
])("an export with %s cannot be judged", async ([, content, [signInNamesNotJudged, addressesNotJudged], missing]) => {
  const { verdict, actions } = await auditText(content);
  expect(verdict).toEqual({
    signInNamesChanged: 0,
    primaryAddressesChanged: 0,
    addressesLost: 0,
    signInNamesNotJudged,
    addressesNotJudged,
  });
  expect(actions[0].title).toBe(`Export again, with ${missing}`);
  expect(actions.map(({ cause }) => cause)).not.toContain("upn-missing");
});

test.for([
  ["an empty column of addresses", toCsv(ann({ ...UPN, ...MAIL, proxyAddresses: "" }))],
  ["LDIF of a directory without Exchange", toLdif(ann({ ...UPN, ...MAIL }))],
])("%s can", async ([, content]) => {
  const { verdict, actions } = await auditText(content);
  expect([verdict.primaryAddressesChanged, verdict.addressesNotJudged, actions[0].cause]).toEqual([1, 0, "corp.local"]);
});

test("the terminal and the page say so, and give no all-clear, though there is no finding", async () => {
  const space = workspace({ "a.csv": toCsv(ann(UPN)) });
  const { stderr } = await space.cli(["audit", "a.csv", ...TENANT, "--out", "r.html", "--out", "r.xlsx"]);
  for (const text of [stderr, space.read("r.html")]) {
    expect(text).toMatch(/too little for a verdict.*addresses cannot be judged.*Export again, with proxyAddresses/s);
    expect(text).not.toMatch(/is clean|will be lost/);
  }
});
