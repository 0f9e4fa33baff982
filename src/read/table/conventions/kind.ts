import { RECIPIENT_TYPES } from "../../records/recipient-types.js";
import type { Field } from "../columns.js";
import { headerKey } from "../columns.js";
import type { Column, Convention, Row, Table } from "./convention.js";
import { cellOf, columnsFor, fieldOf, filledCells, most, report } from "./convention.js";

/** What Exchange and Active Directory Users and Computers call each class, as headerKey spells it. */
const CLASSES: [RegExp, objectClass: string][] = [
  [/^(?:dynamic|querybased)distributiongroup$/, "msExchDynamicDistributionList"],
  [/^(?:mail|non|universal|security|distribution|role)*group(?:global|universal|domainlocal|mailbox)?$/, "group"],
  [/^(?:distribution|room)list$|^(?:sicherheits|verteiler)gruppe|^(?:groupe|grupo)de(?:s[eé]|distrib)/, "group"],
  [/^(?:mail|forest)*(?:contact|kontakt|contacto)$/, "contact"],
  [/^(?:mail)?publicfolder$/, "publicFolder"],
  [/^(?:computer|ordinateur|equipo)$/, "computer"],
  [/^(?:organi[sz]ationalunit|organisationseinheit|container|builtindomain|sharedfolder|printer)$/, "container"],
  [/mailbox$|^(?:mail|guestmail|linked|disabled)?user$|^(?:inetorgperson|benutzer|utilisateur|usuario)$/, "user"],
];

const NAMES_BY_NUMBER = new Map([...RECIPIENT_TYPES].map(([name, number]) => [number, name]));

function classOf(cell: string): string | undefined {
  const word = NAMES_BY_NUMBER.get(cell) ?? headerKey(cell.slice(0, 100));
  return CLASSES.find(([pattern]) => pattern.test(word))?.[1];
}

/** Without objectClass, a type column may tell users from groups and contacts. It may as well hold Staff and Contractor. */
export function kind(table: Table): Convention {
  const columns = columnsFor(table, "msExchRecipientTypeDetails", "kind");
  const unclassed = (row: Row) => fieldOf(row, table, "objectClass") === "";
  let open = false;
  // Whatever a column says, a group does not sign in, and a contact has no account.
  const classIn = (row: Row, column: Column) => {
    const name = classOf(cellOf(row, column));
    const has = (field: Field) => fieldOf(row, table, field) !== "";
    if (name === "user" || name === "computer") return name;
    return has("userPrincipalName") || (name === "contact" && has("sAMAccountName")) ? undefined : name;
  };
  return {
    waits(row) {
      open ||= columns.some((column) => cellOf(row, column) !== "") && unclassed(row);
      return open;
    },
    settle(rows) {
      for (const column of open ? columns : []) {
        if (!most(filledCells(rows, column), (cell) => classOf(cell) !== undefined)) continue;
        const waiting = rows.filter((row) => row.objectClass === undefined && unclassed(row));
        const classes = waiting.map((row) => classIn(row, column));
        // A list of users alone is read as it would be without the column.
        if (classes.every((name) => name === undefined || name === "user")) continue;
        waiting.forEach((row, i) => {
          row.objectClass = classes[i];
        });
        report(table, column, "stands in for objectClass: predictions take each object's kind from it.");
      }
      return rows;
    },
  };
}
