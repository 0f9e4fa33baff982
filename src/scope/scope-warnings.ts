import { count, formatNumber, listOf, quote } from "../common/text.js";
import { dnKey, isWithin } from "../directory/dn.js";
import { typedNamesOf } from "../directory/identify/typed-name.js";
import type { DirectoryObject } from "../directory/object.js";
import type { InputWarning } from "../result/input-warning.js";
import type { Result } from "../result/result.js";
import type { Scope } from "./scope.js";

/** Where the settings and the export do not fit each other. */
export function* scopeWarnings(
  all: readonly DirectoryObject[],
  scope: Scope,
  { ous, model, licenceList }: Pick<Result, "ous" | "model" | "licenceList">,
): Generator<InputWarning> {
  const linked = scope.skipped.filter(({ code }) => code === "linked-mailbox").length;
  if (linked > 0) {
    const message = `The export has ${count(linked, "linked mailbox", "linked mailboxes")}. Their addresses will reach their master accounts, whose predicted addresses and nicknames do not show that.`;
    yield { code: "linked-mailboxes", message };
  }
  for (const ou of [...ous.include, ...ous.exclude]) {
    const key = dnKey(ou);
    if (all.some(({ dn }) => dn !== null && isWithin(dnKey(dn), key))) continue;
    const message = `No object in the export is in ${quote(ou)}. If the DN is misspelt, or the export has no DNs, the scope is wrong.`;
    yield { code: "ou-not-found", message };
  }
  const { licensed } = model;
  if (typeof licensed !== "string") {
    const unknown = new Set(licensed);
    for (const object of all) for (const name of typedNamesOf(object)) unknown.delete(name);
    if (unknown.size > 0) {
      const examples = listOf([...unknown].slice(0, 3).map(quote));
      const message = `${licenceList}: ${formatNumber(unknown.size)} of its ${count(licensed.size, "name")} matched nobody, such as ${examples}. If those users are in the export under other names, their predicted addresses are wrong.`;
      yield { code: "licensee-not-found", message };
    }
  }
  if (scope.objects.length === 0) {
    const message =
      "No user, contact or mail-enabled group is in scope, so nothing is predicted. The report says why each was skipped.";
    yield { code: "nothing-in-scope", message };
  }
}
