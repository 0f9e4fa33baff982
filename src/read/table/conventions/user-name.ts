import { headerKey } from "../columns.js";
import type { Column, Convention, Row, Table } from "./convention.js";
import { columnsFor, filledCells, most, report } from "./convention.js";

/** Some tools put the account name under these headers, and others the UPN. */
const EITHER = new Set(["username", "logonname", "userlogonname", "accountname"]);
const QUALIFIER = /^[^\\]+\\/;

export function userName(table: Table): Convention {
  const columns = columnsFor(table, "sAMAccountName", "userPrincipalName").filter(
    ({ header, rank }) => rank > 0 && EITHER.has(headerKey(header)),
  );
  return {
    waits: () => columns.length > 0,
    settle(rows) {
      for (const column of columns) judge(column, rows, table);
      return rows;
    },
  };
}

function judge(column: Column, rows: Row[], table: Table): void {
  const values = filledCells(rows, column);
  if (values.length === 0) return;
  const withAt = (value: string) => value.includes("@");
  const holdsUpns = column.field === "userPrincipalName" ? values.some(withAt) : most(values, withAt);
  const field = holdsUpns ? "userPrincipalName" : "sAMAccountName";
  if (field !== column.field) {
    const holds = holdsUpns ? "holds names with an @" : "holds no name with an @";
    if (columnsFor(table, field).some((other) => filledCells(rows, other).length > 0)) {
      for (const row of rows) row.cells[column.at] = "";
      report(
        table,
        column,
        `${holds}, so it is not ${column.field}, and predictions do not use it. --column overrides that.`,
      );
      return;
    }
    column.field = field;
    report(table, column, `${holds}, so predictions take it for ${field}. --column overrides that.`);
  }
  if (holdsUpns || !most(values, (value) => QUALIFIER.test(value))) return;
  for (const { cells } of rows) cells[column.at] = cells[column.at]?.replace(QUALIFIER, "") ?? "";
  report(table, column, "holds DOMAIN\\name, so predictions take what follows the backslash for sAMAccountName.");
}
