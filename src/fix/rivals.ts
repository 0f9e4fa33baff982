import type { Conflict } from "../result/cause.js";
import type { Prediction } from "../result/prediction.js";

const MOST_RIVALS = 3;

/** Those to whom the object would leave the name. */
export function rivalsOf({ keeping }: Conflict, prediction: Prediction): Prediction[] {
  const contenders = keeping?.contenders.slice(0, MOST_RIVALS + 1) ?? [];
  return contenders
    .filter((party) => party !== prediction)
    .slice(0, MOST_RIVALS)
    .sort((a, b) => (a.object.id < b.object.id ? -1 : 1));
}
