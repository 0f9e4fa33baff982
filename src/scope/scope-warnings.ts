import { count } from "../common/text.js";
import type { InputWarning } from "../result/input-warning.js";
import type { Scope } from "./scope.js";

export function* scopeWarnings(scope: Scope): Generator<InputWarning> {
  const linked = scope.skipped.filter(({ code }) => code === "linked-mailbox").length;
  if (linked > 0) {
    const message = `The export has ${count(linked, "linked mailbox", "linked mailboxes")}. Their addresses will reach their master accounts, whose predicted addresses and nicknames do not show that.`;
    yield { code: "linked-mailboxes", message };
  }
  if (scope.objects.length === 0) {
    const message =
      "No user, contact or mail-enabled group is in scope, so nothing is predicted. The report says why each was skipped.";
    yield { code: "nothing-in-scope", message };
  }
}
