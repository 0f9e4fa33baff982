import { tally } from "../../../common/collections.js";
import type { Convention, Table } from "./convention.js";
import { columnsFor, report } from "./convention.js";
import { addressLists, listIn } from "./stripped-prefixes.js";

/** Fewer objects than this, under the attribute's own name, are likelier to have been typed so into the directory. */
const LEAST = 3;

/** A column with smtp: and never SMTP: lists only the aliases, or has been put into lower case. */
export function noPrimaries(table: Table): Convention {
  const lists = addressLists(table);
  let open = columnsFor(table, "primarySmtpAddress").length === 0;
  const secondaries = new Map<string, number>();
  return {
    waits(row) {
      for (const [key, columns] of open ? lists : []) {
        const list = listIn(row, columns);
        if (list.includes("SMTP:")) open = false;
        else if (list.includes("smtp:")) tally(secondaries, key);
      }
      return open && secondaries.size > 0;
    },
    settle(rows) {
      for (const [key, count] of open ? secondaries : []) {
        const asInDirectory = key === "proxyaddresses";
        const columns = lists.get(key) ?? [];
        if (!columns[0] || (asInDirectory && count < LEAST)) continue;
        for (const column of columns) column.primary = asInDirectory ? "doubtful" : "left-out";
        const reading = asInDirectory
          ? "Predictions take that as it stands, and are wrong if a script has left the primary addresses out"
          : "Predictions take it for a list of aliases, and mail for the primary address";
        report(
          table,
          columns[0],
          `marks no address as primary with SMTP:. ${reading}. No fix is proposed for its objects; an LDIF export would allow that.`,
        );
      }
      return rows;
    },
  };
}
