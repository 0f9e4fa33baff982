import record from "ldif/lib/record.js";
import { CHANGE_FILE_MARK } from "../common/change-file-mark.js";
import { codePoint, shorten } from "../common/text.js";
import { labelOf } from "../directory/object.js";
import type { Operation } from "../directory/operation.js";
import type { ObjectFix } from "../result/fix-plan.js";
import { editsOf, upnHandovers } from "../result/fix-plan.js";

type Change = Omit<ObjectFix, "endsSharedUpn">;

const GUARDS = [
  "A record is rejected if a value that it deletes is gone, or if one that it adds is there already.",
  "Nothing else is guarded: a primary address added since the export, or a prefix whose case has changed, goes unseen.",
];

const LAST = [
  "Active Directory refuses a UPN that another object has, and the import stops there. So the records that would",
  "restore a duplicate UPN, or that wait for one, come last, from here on. Everything else is restored above.",
];

/** Given a Buffer, `ldif` writes base64. It would leave a trailing space or a control character bare. */
function guarded(text: string): string | Buffer {
  return /^[!-~](?:[ -~]*[!-~])?$/.test(text) ? text : Buffer.from(text);
}

/** The whole file is ASCII, so that ldifde reads it alike in every code page. */
function comment(text: string): string {
  return `# ${text.replace(/[^ -~]/gu, (character) => `<${codePoint(character)}>`)}`.trimEnd().concat("\n");
}

function reversed({ before, after, operations }: Change, reason = "puts back the earlier values"): Change {
  return {
    before: after,
    after: before,
    operations: operations.map(({ attribute, from, to }) => ({ attribute, from: to, to: from })),
    reasons: [reason],
  };
}

function changeRecord(fix: Change): string {
  const { before, reasons } = fix;
  const changes = editsOf(fix);
  const modifications = changes.flatMap(({ attribute, deleted, added }) =>
    (
      [
        ["delete", deleted],
        ["add", added],
      ] as const
    )
      .filter(([, values]) => values.length > 0)
      .map(([type, values]) => {
        const encoded = values.map((value) => record.Value({ type: "value", value: guarded(value) }));
        return record.Modification(type, record.Attribute(attribute), encoded);
      }),
  );
  const show = (values: string[]) => shorten(values.map((value) => `"${value}"`).join(", "), 300) || "nothing";
  const comments = [
    shorten(labelOf(before), 200),
    ...reasons.map((reason) => `  ${shorten(reason, 600)}`),
    ...changes.map(({ attribute, deleted, added }) => `  ${attribute}: ${show(deleted)} -> ${show(added)}`),
  ];
  const change = record.Change({ dn: guarded(before.dn ?? ""), changes: modifications }, "modify");
  return `${comments.map(comment).join("")}${change.toLDIF()}\n\n`;
}

/** The first line of a file for one domain, by which a later run knows it. */
export function domainMark(domain: string): string {
  return `${CHANGE_FILE_MARK}: only for the domain ${comment(domain).slice(2)}`;
}

export function* changeFile(
  fixes: readonly ObjectFix[],
  notes: readonly string[],
  domain: string | null,
): Generator<string> {
  if (domain !== null) yield domainMark(domain);
  yield `${CHANGE_FILE_MARK}: proposed changes. Review them, then apply them with ldifde -i or ldapmodify.\n`;
  yield `${[...GUARDS, ...notes].map(comment).join("")}\n`;
  for (const fix of fixes) yield changeRecord(fix);
}

/** Those whose earlier UPN a directory may refuse to take back. `fixes` are those of every domain. */
export function refusableUndos(fixes: readonly ObjectFix[]): Set<ObjectFix> {
  const takers = upnHandovers(fixes);
  const refusable = new Set<ObjectFix>();
  for (const fix of fixes.toReversed()) {
    const taker = takers.get(fix);
    if (fix.endsSharedUpn || (taker && refusable.has(taker))) refusable.add(fix);
  }
  return refusable;
}

/** In reverse, so that each name is free again before it is given back. */
export function* undoFile(
  fixes: readonly ObjectFix[],
  refusable: ReadonlySet<ObjectFix>,
  domain: string | null,
): Generator<string> {
  if (domain !== null) yield domainMark(domain);
  yield `${CHANGE_FILE_MARK}: this undoes the changes in the file beside it.\n\n`;
  const last: Change[] = [];
  for (const fix of fixes.toReversed()) {
    const isLast = ({ attribute }: Operation) => attribute === "userPrincipalName" && refusable.has(fix);
    const [late, rest] = [fix.operations.filter(isLast), fix.operations.filter((operation) => !isLast(operation))];
    if (rest.length > 0) yield changeRecord(reversed({ ...fix, operations: rest }));
    if (late.length > 0)
      last.push(reversed({ ...fix, operations: late }, "puts back the earlier UPN, and may be refused"));
  }
  if (last.length > 0) yield `${LAST.map(comment).join("")}\n`;
  for (const change of last) yield changeRecord(change);
}
