import record from "ldif/lib/record.js";
import { CHANGE_FILE_MARK } from "../common/change-file-mark.js";
import { codePoint, shorten } from "../common/text.js";
import { labelOf } from "../directory/object.js";
import { FIXABLE, valuesOf } from "../directory/operation.js";
import type { ObjectFix } from "../result/fix-plan.js";

/** Given a Buffer, `ldif` writes base64. It would leave a trailing space or a control character bare. */
function guarded(text: string): string | Buffer {
  return /^[!-~](?:[ -~]*[!-~])?$/.test(text) ? text : Buffer.from(text);
}

/** The whole file is ASCII, so that ldifde reads it alike in every code page. */
function comment(text: string): string {
  return `# ${text.replace(/[^ -~]/gu, (character) => `<${codePoint(character)}>`)}`.trimEnd().concat("\n");
}

/** What the operations delete and add, attribute by attribute, in the order in which the object holds the values. */
function byAttribute({ before, after, operations }: ObjectFix) {
  return FIXABLE.flatMap((attribute) => {
    const own = operations.filter((operation) => operation.attribute === attribute);
    if (own.length === 0) return [];
    const [old, fresh] = [new Set(own.map(({ from }) => from)), new Set(own.map(({ to }) => to))];
    const deleted = valuesOf(before, attribute).filter((value) => old.has(value) && !fresh.has(value));
    const added = valuesOf(after, attribute).filter((value) => fresh.has(value) && !old.has(value));
    return deleted.length + added.length > 0 ? { attribute, deleted, added } : [];
  });
}

function reversed({ before, after, operations }: ObjectFix): ObjectFix {
  return {
    before: after,
    after: before,
    operations: operations.map(({ attribute, from, to }) => ({ attribute, from: to, to: from })),
    reasons: ["puts back the earlier values"],
  };
}

function changeRecord(fix: ObjectFix): string {
  const { before, reasons } = fix;
  const changes = byAttribute(fix);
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
    ...reasons.map((reason) => `  ${reason}`),
    ...changes.map(({ attribute, deleted, added }) => `  ${attribute}: ${show(deleted)} -> ${show(added)}`),
  ];
  const change = record.Change({ dn: guarded(before.dn ?? ""), changes: modifications }, "modify");
  return `${comments.map(comment).join("")}${change.toLDIF()}\n\n`;
}

export function* changeFile(fixes: readonly ObjectFix[], notes: readonly string[]): Generator<string> {
  yield `${CHANGE_FILE_MARK}: proposed changes. Review them, then apply them with ldifde -i or ldapmodify.\n`;
  yield `${notes.map(comment).join("")}\n`;
  for (const fix of fixes) yield changeRecord(fix);
}

/** In reverse, so that each name is free again before it is given back. */
export function* undoFile(fixes: readonly ObjectFix[]): Generator<string> {
  yield `${CHANGE_FILE_MARK}: this undoes the changes in the file beside it.\n\n`;
  for (const fix of fixes.toReversed()) yield changeRecord(reversed(fix));
}
