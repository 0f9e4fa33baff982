import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { TENANT, workspace } from "../support/cli.ts";
import { auditText, entries, toLdif } from "../support/directory.ts";
import { HOSTILE_NAMES, hostileUsers, libreOffice, must } from "../support/system.ts";

const REVIEWER = fileURLToPath(new URL("review-plan.py", import.meta.url));
const NAMES = [...HOSTILE_NAMES, "007", "1-2", "TRUE"];

async function planned(file) {
  const space = workspace({ "e.ldif": toLdif(entries(hostileUsers(NAMES.map((name) => `${name} `)))) });
  const fix = (...args) => space.cli(["fix", "e.ldif", ...TENANT, ...args]);
  await fix("--unsafe-fixes", "--out", file);
  const handBack = async (plan) => {
    const { code, stderr } = await fix("--plan", plan, "--out", "f.ldif");
    expect(code, stderr).toBe(0);
    const { objects } = await auditText("", { exports: ["e.ldif", "f.ldif"].map(space.path) });
    return { stderr, values: objects.map(({ onPremises }) => [onPremises.displayName, onPremises.userPrincipalName]) };
  };
  return { space, handBack };
}

const FIXED = NAMES.map((name, i) => [name, `u${i}@contoso.com`]);

test("a workbook that is sorted, filtered, edited, and saved by LibreOffice comes back as it was meant", async () => {
  const { space, handBack } = await planned("plan.xlsx");
  expect(await must("/usr/bin/python3", [REVIEWER, space.path("plan.xlsx")])).toBe('A2:A22 "yes,no"\n');
  await libreOffice(space, "--convert-to", "xlsx", "--outdir", "saved", "plan.xlsx");
  const { stderr, values } = await handBack("saved/plan.xlsx");
  expect(values).toEqual([[`${NAMES[0]} `, "u0@corp.local"], [NAMES[1], "edited@contoso.com"], ...FIXED.slice(2)]);
  expect(stderr).toContain("a filter hides 2");
});

test.for([
  ["plan.xlsx", "xlsx"],
  ["plan.xlsx", "csv:Text - txt - csv (StarCalc):59,34,76"],
  ["plan.csv", "xlsx"],
  ["plan.csv", "csv:Text - txt - csv (StarCalc):9,34,65535"],
])("%s comes back whole after LibreOffice has saved it as %s", async ([file, format]) => {
  const { space, handBack } = await planned(file);
  // The last option detects numbers and dates, as Excel does.
  const filter = file.endsWith("csv") ? ["--infilter=CSV:44,34,76,1,,0,false,true"] : [];
  await libreOffice(space, ...filter, "--convert-to", format, "--outdir", "saved", file);
  expect((await handBack(`saved/plan.${format.split(":")[0]}`)).values).toEqual(FIXED);
});

test("a formula without a result is not taken for an empty cell", async () => {
  const { space } = await planned("plan.xlsx");
  const edit =
    'import openpyxl; book = openpyxl.load_workbook("plan.xlsx"); book["Plan"]["H2"] = "=TRIM(G2)"; book.save("plan.xlsx")';
  await must("/usr/bin/python3", ["-c", edit], { cwd: space.folder });
  const { stderr } = await space.cli(["fix", "e.ldif", ...TENANT, "--plan", "plan.xlsx", "--out", "f.ldif"]);
  expect(stderr).toContain("row 2: newValue is a formula without a result");
});
