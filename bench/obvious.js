// The obvious build: `ldif` over the whole file, then one sheet in memory. It predicts nothing.
import { readFileSync } from "node:fs";
import ExcelJS from "exceljs";
import ldif from "ldif";

const COLUMNS =
  "objectClass objectGUID sAMAccountName givenName sn displayName userPrincipalName mail mailNickname userAccountControl proxyAddresses".split(
    " ",
  );

const [input, output] = process.argv.slice(2);
const workbook = new ExcelJS.Workbook();
const sheet = workbook.addWorksheet("Users");
sheet.addRow(["dn", ...COLUMNS]);
// The package refuses a value that starts on its continuation line, as ldifde's long ones do.
const text = readFileSync(input, "utf8").replaceAll(": \r\n ", ": ");
for (const { dn, changes } of ldif.parse(text).entries) {
  const values = (name) =>
    changes.filter(({ attribute }) => attribute.attribute === name).map(({ value }) => value.value);
  sheet.addRow([dn, ...COLUMNS.map((name) => values(name).join(";"))]);
}
await workbook.xlsx.writeFile(output);
