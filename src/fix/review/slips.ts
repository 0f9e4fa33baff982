import type { CheckedDirectory } from "../../check/checked-directory.js";
import { groupBy } from "../../common/collections.js";
import { quote } from "../../common/text.js";
import { hasAddress, isPrimary, isSmtp, localPartOf } from "../../directory/address.js";
import type { DirectoryObject } from "../../directory/object.js";
import { named } from "../../directory/object.js";
import { applyOperations } from "../../directory/operation.js";
import { resemblance } from "../../directory/resemblance.js";
import type { RowFault } from "../../result/reviewed-plan.js";
import { onlyTrims } from "../proof/objections.js";
import type { BoundRow } from "./bind-rows.js";
import { faultIn } from "./row-fault.js";

/** An error such as #N/A, or the number that a date becomes. */
const SPREADSHEET_DEBRIS = /^(?:#[\p{Lu}/0]+[!?]?|Err:\d+|\d+(?:[.,]\d+)?)$/u;

/** What a hand does in a spreadsheet, and that raises no new finding. */
export function findSlips(rows: readonly BoundRow[], { predictions }: CheckedDirectory): RowFault[] {
  const prefixOf = (upn: string | null) => localPartOf(upn?.trim() ?? "").toLowerCase();
  const typedUpns = rows.filter(({ isEdited, attribute }) => isEdited && attribute === "userPrincipalName");
  const typed = new Set(typedUpns.map(({ to }) => prefixOf(to)));
  const owners = new Map<string, DirectoryObject>();
  for (const { object } of typed.size > 0 ? predictions : []) {
    for (const name of [prefixOf(object.userPrincipalName), prefixOf(object.sAMAccountName)]) {
      if (typed.has(name) && object.kind === "user") owners.set(name, object);
    }
  }
  // A UPN that its holder gives up in this plan is being handed over, which is no slip.
  const released = new Set(
    rows.filter(({ attribute }) => attribute === "userPrincipalName").map(({ from }) => from?.trim().toLowerCase()),
  );
  return [...groupBy(rows, ({ object }) => object)].flatMap(([object, own]) => {
    const after = applyOperations(object, own);
    return own.flatMap((row) => {
      const owner =
        row.attribute === "userPrincipalName" && !released.has(row.to?.toLowerCase())
          ? owners.get(prefixOf(row.to))
          : undefined;
      const slip = onlyTrims(row) ? null : describeSlip(row, after, owner);
      return slip ? faultIn(row, slip) : [];
    });
  });
}

function describeSlip(row: BoundRow, after: DirectoryObject, owner: DirectoryObject | undefined): string | null {
  const { attribute, to, object, isEdited } = row;
  if (to === null) {
    const isOwn = isEdited && attribute === "mail" && hasAddress(after.proxyAddresses, row.from);
    return isOwn ? "mail is one of the object's own addresses, and applications read it" : null;
  }
  if (
    attribute === "proxyAddresses" &&
    isPrimary(to) &&
    !isPrimary(row.from ?? "") &&
    after.proxyAddresses.filter(isPrimary).length > 1
  ) {
    return "the object would have several primary addresses. The row that makes the other one an alias must be yes too";
  }
  if (!isEdited) return null;
  if (SPREADSHEET_DEBRIS.test(to) && to !== object.sAMAccountName)
    return "the new value looks like a spreadsheet's error, or a date that became a number";
  if (owner && resemblance(to, object) === 0 && !hasAddress(object.proxyAddresses, to)) {
    return `${quote(localPartOf(to))} is the name of ${named(owner)}. Check that no column was sorted by itself`;
  }
  const isStray = attribute === "mail" && after.proxyAddresses.some(isSmtp) && !hasAddress(after.proxyAddresses, to);
  return isStray ? "the new mail is none of the object's addresses" : null;
}
