import { groupBy } from "../../../common/collections.js";
import { quote } from "../../../common/text.js";
import { protocolOf } from "../../../directory/address.js";
import { headerKey } from "../columns.js";
import { splitAddresses } from "../split-addresses.js";
import type { Column, Convention, Row, Table } from "./convention.js";
import { cellOf, columnsFor } from "./convention.js";

export function isBareAddress(value: string): boolean {
  return value.includes("@") && protocolOf(value.trim()) === null;
}

/** Where no address in a column has smtp: before it, a script has taken that off. */
export function strippedPrefixes(table: Table): Convention {
  // ProxyAddress1, ProxyAddress2 and so on are one list.
  const lists = groupBy(columnsFor(table, "proxyAddresses"), ({ header }) => headerKey(header).replace(/\d+$/, ""));
  const bareRows = new Map<string, number>();
  const isBare = (row: Row, column: Column) => splitAddresses(cellOf(row, column)).addresses.some(isBareAddress);
  return {
    waits(row) {
      for (const [key, columns] of lists) {
        if (columns.some((column) => /smtp:/i.test(cellOf(row, column)))) {
          lists.delete(key);
          bareRows.delete(key);
        } else if (columns.some((column) => isBare(row, column))) bareRows.set(key, (bareRows.get(key) ?? 0) + 1);
      }
      return bareRows.size > 0;
    },
    settle(rows) {
      for (const [key, count] of bareRows) {
        // One object under the attribute's own name is likelier to have been typed so into the directory.
        if (count === 1 && key === "proxyaddresses" && columnsFor(table, "primarySmtpAddress").length === 0) continue;
        const columns = lists.get(key) ?? [];
        for (const column of columns) column.prefixesStripped = true;
        const message = `no address in the column ${quote(columns[0]?.header ?? key)} has a prefix, so a script is taken to have stripped smtp: from them, and no fix is proposed for their objects. If the directory holds them so, the cloud discards them and the predictions are wrong. An LDIF export would tell.`;
        table.log.warn("prefixes-missing", message, undefined, key);
      }
      return rows;
    },
  };
}
