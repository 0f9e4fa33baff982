import { quote } from "../../common/text.js";
import type { DirectoryObject } from "../../directory/object.js";
import { named } from "../../directory/object.js";
import type { Operation } from "../../directory/operation.js";
import type { RowFault } from "../../result/reviewed-plan.js";

export function faultIn(row: Operation & { number: number; object: DirectoryObject }, reason: string): RowFault {
  const { number, object, attribute, from, to } = row;
  return { number, message: `${named(object)}, ${attribute} from ${quote(from)} to ${quote(to)}: ${reason}` };
}
