import type { Columns } from "../report/csv-text.js";
import { csvText } from "../report/csv-text.js";
import type { Filter } from "../report/html/data/filter.js";
import type { Entry, EntryFinding } from "../report/html/data/page-data.js";
import { element } from "./dom.js";
import type { Audit } from "./load.js";
import { entryOf } from "./load.js";
import type { Group } from "./select.js";

const LONGEST_NAME = 120;
/** Some browsers read the file only once the user has said where to save it. */
const KEEP_FOR = 600_000;

type Line = EntryFinding & { action: string; entry: Entry };

/** As in the findings' own CSV file, after the action. */
const COLUMNS: Columns<Line> = {
  action: ({ action }) => action,
  severity: ({ severity }) => severity,
  rule: ({ rule }) => rule,
  name: ({ entry }) => entry.name,
  sAMAccountName: ({ account }) => account,
  ou: ({ ou }) => ou,
  enabled: ({ entry }) => entry.enabled,
  attribute: ({ attribute }) => attribute,
  value: ({ value }) => value,
  message: ({ message }) => message,
  advice: ({ advice }) => advice,
  proposedAttribute: ({ proposal }) => proposal?.attribute ?? null,
  proposedValue: ({ proposal }) => proposal?.value ?? null,
  proposalIsSafe: ({ proposal }) => proposal?.safe ?? null,
  confidence: ({ confidence }) => confidence,
  status: ({ status }) => status,
  firstSeen: ({ firstSeen }) => firstSeen,
  dn: ({ dn }) => dn,
};

function* linesOf(groups: readonly Group[]): Generator<Line> {
  for (const { cause, parties, pick } of groups) {
    for (const subject of parties) {
      const entry = entryOf(subject);
      for (const finding of pick(subject, entry)) yield { ...finding, action: cause.title, entry };
    }
  }
}

/** Every finding that passes the filter, whether or not it is laid out. */
export function saveCsv({ tenant }: Audit, { ou, cause, rule, domain }: Filter, groups: readonly Group[]): void {
  const words = [
    "findings",
    tenant.split(".")[0],
    ou
      ?.split(/(?<!\\)\//)
      .slice(1)
      .join(" ") || ou,
    cause,
    rule,
    domain,
  ];
  const name = words
    .filter(Boolean)
    .join(" ")
    .replace(/[^\p{L}\p{N}]+/gu, "-");
  const link = element("a", "");
  link.download = `${name.slice(0, LONGEST_NAME)}.csv`;
  link.href = URL.createObjectURL(new Blob([...csvText(COLUMNS, linesOf(groups))], { type: "text/csv" }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_FOR);
}
