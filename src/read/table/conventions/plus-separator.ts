import { hasSeparator, splitAtPlus } from "../split-addresses.js";
import type { Column, Convention, Table } from "./convention.js";
import { cellOf, columnsFor, report } from "./convention.js";

/** Microsoft's admin centre joins addresses with +. In a column that has another separator, a + is part of a value. */
export function plusSeparator(table: Table): Convention {
  const candidates = new Set(columnsFor(table, "proxyAddresses"));
  const seen = new Set<Column>();
  return {
    waits(row) {
      for (const column of candidates) {
        const cell = cellOf(row, column);
        if (hasSeparator(cell)) {
          candidates.delete(column);
          seen.delete(column);
        } else if (splitAtPlus(cell) !== cell) seen.add(column);
      }
      return seen.size > 0;
    },
    settle(rows) {
      for (const column of seen) {
        column.plusJoined = true;
        report(
          table,
          column,
          "was split at each + between two addresses. If the directory holds them joined, predictions miss that fault.",
        );
      }
      return rows;
    },
  };
}
