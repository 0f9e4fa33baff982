import type { CheckedDirectory } from "../../check/checked-directory.js";
import { predictAlone } from "../../predict/predict-alone.js";
import { conflictOf } from "../../result/cause.js";
import type { Verdict } from "./circle-audit.js";
import { auditCircles } from "./circle-audit.js";
import { isWorseOff } from "./safety.js";

const LARGEST_CIRCLE_TO_TURN = 8;

type Circle = readonly Verdict[];

/**
 * Who synchronises first decides some findings, and the export's order is only a guess at it. So that the order does
 * not decide who keeps a name, a circle is also tried with each member first, in both directions. Gives those who are
 * worse off in the first order in which anybody of their circle is.
 */
export function worseOffInAnotherOrder(circles: readonly Circle[], checked: CheckedDirectory): Set<Verdict> {
  const worse = new Set<Verdict>();
  let open = circles.map(otherOrders).filter(({ length }) => length > 0);
  while (open.length > 0) {
    const members = open.flatMap((orders) => orders[0] ?? []);
    const [earlier, later] = (["before", "after"] as const).map((side) =>
      auditCircles(
        members.map((member) => predictAlone(member[side].prediction, checked.model)),
        checked,
      ),
    );
    members.forEach((member, i) => {
      if (isWorseOff(earlier?.[i] ?? member.before, later?.[i] ?? member.after)) worse.add(member);
    });
    open = open.filter((orders) => !orders.shift()?.some((member) => worse.has(member)) && orders.length > 0);
  }
  return worse;
}

function otherOrders(members: Circle): Circle[] {
  const inConflict = ({ before, after }: Verdict) => [before, after].some(({ findings }) => findings.some(conflictOf));
  if (members.length === 1 || members.length > LARGEST_CIRCLE_TO_TURN || !members.some(inConflict)) return [];
  const idOf = ({ before }: Verdict) => before.prediction.object.id;
  const sorted = members.toSorted((a, b) => (idOf(a) < idOf(b) ? -1 : 1));
  const directions = members.length > 2 ? [sorted, sorted.toReversed()] : [sorted];
  return directions
    .flatMap((list) => list.map((_, i) => [...list.slice(i), ...list.slice(0, i)]))
    .filter((order) => order.some((member, i) => member !== members[i]));
}
