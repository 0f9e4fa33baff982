import { headerKey } from "../columns.js";
import type { Column, Convention, Table } from "./convention.js";
import { cellOf, columnsFor, filledCells, report } from "./convention.js";
import { couldBePlaceholder } from "./placeholder.js";

/** To Exchange an alias is the nickname. To most people it is a further address. */
export function alias(table: Table): Convention {
  let column = columnsFor(table, "mailNickname").find(({ header, rank }) => rank > 0 && headerKey(header) === "alias");
  return {
    waits(row) {
      const cell = column ? cellOf(row, column) : "";
      if (cell !== "" && !cell.includes("@") && !couldBePlaceholder(cell)) column = undefined;
      return column !== undefined;
    },
    settle(rows) {
      const values = column ? filledCells(rows, column) : [];
      if (!column || values.length === 0 || !values.every((value) => value.includes("@"))) return rows;
      Object.assign(column, {
        field: "proxyAddresses",
        prefixesStripped: true,
        primary: "left-out",
      } satisfies Partial<Column>);
      report(table, column, "holds addresses, so predictions take them for secondary ones, and not for mailNickname.");
      return rows;
    },
  };
}
