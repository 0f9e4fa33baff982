import { groupBy } from "../../../common/collections.js";
import { count, hasLostLetters, quote, sameName } from "../../../common/text.js";
import { isPrimary, protocolOf } from "../../../directory/address.js";
import type { Field } from "../columns.js";
import { headerKey } from "../columns.js";
import type { Column, Convention, Row, Table } from "./convention.js";
import { cellOf, columnsFor, fieldOf, filledCells, most, report } from "./convention.js";

/** With one of these, a row says whose its address is, and the rows are merged as any repeats are. */
const KEYS: Field[] = ["dn", "objectGUID", "sAMAccountName", "userPrincipalName", "mail", "primarySmtpAddress"];

/** Namesakes are rare in a directory, and people with a second address are not. */
const USUAL_SHARE = 1 / 5;

/** Some scripts write one row for each address, under a header that means mail or with only a name to say whose. */
export function addressRows(table: Table): Convention {
  const open = unattachedColumn(table) !== undefined;
  return {
    waits: () => open,
    settle(rows) {
      const column = open ? unattachedColumn(table) : undefined;
      if (!column) return rows;
      if (column.field === "mail" && most(filledCells(rows, column), (cell) => protocolOf(cell) !== null)) {
        column.field = "proxyAddresses";
        report(table, column, "holds values such as smtp:, so predictions take it for proxyAddresses.");
        if (columnsFor(table, ...KEYS).length > 0) return rows;
      }
      return joinRows(rows, column, table);
    },
  };
}

/** The column of addresses, unless repeats of its rows are merged anyway. */
function unattachedColumn(table: Table): Column | undefined {
  const [list] = columnsFor(table, "proxyAddresses");
  if (!list) return columnsFor(table, "mail")[0];
  return columnsFor(table, ...KEYS).length === 0 ? list : undefined;
}

function joinRows(rows: Row[], column: Column, table: Table): Row[] {
  const others = table.columns.filter((other) => other !== column && other.field !== "kind");
  const people = groupBy(rows, (row) => {
    const cells = others.map((other) => cellOf(row, other));
    const named = cells.some((cell, i) => cell !== "" && namesSomebody(others[i]));
    return named && cellOf(row, column) !== "" && !cells.some(hasLostLetters)
      ? `${row.objectClass}\n${cells.join("\n")}`
      : row;
  });
  const repeated = [...people.values()].filter((own) => isList(own.map((row) => cellOf(row, column))));
  const [first] = repeated[0] ?? [];
  if (!first) return rows;
  const has = (...fields: Field[]) => fields.some((field) => fieldOf(first, table, field) !== "");
  const certain =
    has("dn", "objectGUID", "primarySmtpAddress") ||
    column.field !== "mail" ||
    (has("sAMAccountName") && has("userPrincipalName"));
  // Under the attribute's own name, or in front of the names, an address is likelier to say whose the row is.
  const listed = headerKey(column.header) !== "mail" && others.some(({ index }) => index < column.index);
  const least = Math.max(people.size * USUAL_SHARE, has("sAMAccountName", "mailNickname") ? 1 : 2);
  const usual = listed && repeated.length >= least;
  const differ = `${count(repeated.length, "name has", "names have")} several rows that differ only in ${quote(column.header)}`;
  if (!certain && !usual) {
    const message = `${differ}. Predictions do not take those for one object's addresses; if they are, add its DN to the file.`;
    table.log.warn("repeated-object", message, first.line, "rows");
    return rows;
  }
  const message = `${differ}, so predictions take them for one object's addresses, and guess which is primary.${has("dn", "objectGUID") ? "" : " If they are namesakes, add the DN to the file."}`;
  table.log.warn("column-convention", message, first.line, "rows");
  for (const own of repeated) join(own, column, table);
  const joined = new Set(repeated.flatMap((own) => own.slice(1)));
  return rows.filter((row) => !joined.has(row));
}

function namesSomebody(column: Column | undefined): boolean {
  return column !== undefined && [...KEYS, "mailNickname", "cn", "displayName"].includes(column.field);
}

/** Two primary addresses are two people's. */
function isList(addresses: string[]): boolean {
  return (
    addresses.some((address) => !sameName(address, addresses[0] ?? null)) &&
    new Set(addresses.filter(isPrimary)).size < 2
  );
}

function join([first, ...rest]: Row[], column: Column, table: Table): void {
  if (!first) return;
  const addresses = [...new Set([first, ...rest].map((row) => cellOf(row, column)))];
  if (column.field !== "mail") {
    first.cells[column.at] = addresses.join("\n");
    return;
  }
  const upn = fieldOf(first, table, "userPrincipalName");
  const primary = fieldOf(first, table, "primarySmtpAddress") || addresses.find((address) => sameName(address, upn));
  first.cells[column.at] = primary ?? cellOf(first, column);
  first.aliases = addresses;
}
