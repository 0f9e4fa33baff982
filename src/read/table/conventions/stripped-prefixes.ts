import { groupBy, tally } from "../../../common/collections.js";
import { quote } from "../../../common/text.js";
import { protocolOf } from "../../../directory/address.js";
import { headerKey } from "../columns.js";
import { splitAddresses } from "../split-addresses.js";
import type { Column, Convention, Row, Table } from "./convention.js";
import { cellOf, columnsFor } from "./convention.js";

export function isBareAddress(value: string): boolean {
  return value.includes("@") && protocolOf(value.trim()) === null;
}

/** With SMTP: left on, so many objects must show it before bare addresses are taken for a script's work. */
const LEAST_BESIDE_PRIMARY = 3;

/**
 * The lists of addresses that a script may have rewritten. ProxyAddress1, ProxyAddress2 and so on are one. Only a plain
 * dump of the attributes, such as the manual's, has isCriticalSystemObject, and its proxyAddresses is the directory's own.
 */
export function addressLists(table: Table): Map<string, Column[]> {
  const lists = groupBy(columnsFor(table, "proxyAddresses"), ({ header }) => headerKey(header).replace(/\d+$/, ""));
  if (columnsFor(table, "isCriticalSystemObject").length > 0) lists.delete("proxyaddresses");
  return lists;
}

export function listIn(row: Row, columns: readonly Column[]): string {
  return columns.map((column) => cellOf(row, column)).join("\n");
}

/** Where no address in a column has smtp: before it, a script has taken that off. Some leave SMTP: on. */
export function strippedPrefixes(table: Table): Convention {
  const lists = addressLists(table);
  const bareRows = new Map<string, number>();
  const withPrimaries = new Set<string>();
  const besidePrimary = new Map<string, number>();
  return {
    waits(row) {
      for (const [key, columns] of lists) {
        const list = listIn(row, columns);
        const hasPrimary = list.includes("SMTP:");
        if (hasPrimary) withPrimaries.add(key);
        if (/smtp:/i.test(list.replaceAll("SMTP:", ""))) {
          lists.delete(key);
          bareRows.delete(key);
        } else if (splitAddresses(list).addresses.some(isBareAddress)) {
          tally(bareRows, key);
          if (hasPrimary) tally(besidePrimary, key);
        }
      }
      return bareRows.size > 0;
    },
    settle(rows) {
      for (const [key, count] of bareRows) {
        if (withPrimaries.has(key) && (besidePrimary.get(key) ?? 0) < Math.max(count, LEAST_BESIDE_PRIMARY)) continue;
        // One object under the attribute's own name is likelier to have been typed so into the directory.
        if (count === 1 && key === "proxyaddresses" && columnsFor(table, "primarySmtpAddress").length === 0) continue;
        const columns = lists.get(key) ?? [];
        for (const column of columns) column.prefixesStripped = true;
        const message = `no address in the column ${quote(columns[0]?.header ?? key)} has the prefix smtp:, so a script is taken to have stripped it, and no fix is proposed for their objects. If the directory holds them so, the cloud discards them and the predictions are wrong. An LDIF export would tell.`;
        table.log.warn("prefixes-missing", message, undefined, key);
      }
      return rows;
    },
  };
}
