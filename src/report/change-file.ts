import record from "ldif/lib/record.js";
import { CHANGE_FILE_MARK } from "../common/change-file-mark.js";
import { codePoint, shorten } from "../common/text.js";
import type { DirectoryObject } from "../directory/object.js";
import { labelOf } from "../directory/object.js";
import { differences } from "../fix/fixer.js";

/** All that is to change on one object. One record holds it, so a directory takes all of it or none. */
export interface ObjectFix {
  before: DirectoryObject;
  after: DirectoryObject;
  reasons: string[];
}

/** Given a Buffer, `ldif` writes base64. It would leave a trailing space or a control character bare. */
function guarded(text: string): string | Buffer {
  return /^[!-~](?:[ -~]*[!-~])?$/.test(text) ? text : Buffer.from(text);
}

/** The whole file is ASCII, so that ldifde reads it alike in every code page. */
function comment(text: string): string {
  return `# ${text.replace(/[^ -~]/gu, (character) => `<${codePoint(character)}>`)}`.trimEnd().concat("\n");
}

function changeRecord(from: DirectoryObject, to: DirectoryObject, reasons: string[]): string {
  const changes = differences(from, to);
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
    shorten(labelOf(from), 200),
    ...reasons.map((reason) => `  ${reason}`),
    ...changes.map(({ attribute, deleted, added }) => `  ${attribute}: ${show(deleted)} -> ${show(added)}`),
  ];
  const change = record.Change({ dn: guarded(from.dn ?? ""), changes: modifications }, "modify");
  return `${comments.map(comment).join("")}${change.toLDIF()}\n\n`;
}

export function* changeFile(fixes: readonly ObjectFix[], notes: readonly string[]): Generator<string> {
  yield `${CHANGE_FILE_MARK}: proposed changes. Review them, then apply them with ldifde -i or ldapmodify.\n`;
  yield `${notes.map(comment).join("")}\n`;
  for (const { before, after, reasons } of fixes) yield changeRecord(before, after, reasons);
}

/** In reverse, so that each name is free again before it is given back. */
export function* undoFile(fixes: readonly ObjectFix[]): Generator<string> {
  yield `${CHANGE_FILE_MARK}: this undoes the changes in the file beside it.\n\n`;
  for (const { before, after } of fixes.toReversed())
    yield changeRecord(after, before, ["puts back the earlier values"]);
}
