export const INPUT_WARNING_CODES = [
  "encoding-guessed",
  "characters-lost",
  "attribute-missing",
  "class-missing",
  "class-unknown",
  "prefixes-missing",
  "value-unreadable",
  "number-rounded",
  "several-values",
  "mixed-separators",
  "partial-range",
  "exactly-1000",
  "maybe-cut-off",
  "bad-record",
  "repeated-object",
  "change-not-applied",
  "sheet-not-read",
  "verification-unknown",
  "linked-mailboxes",
  "ou-not-found",
  "licensee-not-found",
  "nothing-in-scope",
  "no-state-yet",
] as const;

export interface InputWarning {
  code: (typeof INPUT_WARNING_CODES)[number];
  message: string;
}
