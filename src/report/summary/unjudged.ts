import { count, listOf } from "../../common/text.js";
import { lacksAddresses } from "../../directory/object.js";
import type { Result } from "../../result/result.js";
import type { ReportAction } from "../json/report.js";
import { EXPORT_CAUSE } from "./causes.js";

/** How many objects the export says too little about for a verdict. */
export interface Unjudged {
  signInNames: number;
  addresses: number;
  /** Leaves out users of whom the config accepts that they have no sign-in name. */
  either: number;
}

export function countUnjudged({ predictions, findingsOf }: Result): Unjudged {
  const unjudged = { signInNames: 0, addresses: 0, either: 0 };
  for (const prediction of predictions) {
    const { signInUnknown, object } = prediction;
    const open =
      signInUnknown && findingsOf.get(prediction)?.some(({ cause, muted }) => cause.type === "not-exported" && !muted);
    const addressesUnknown = lacksAddresses(object);
    if (signInUnknown) unjudged.signInNames++;
    if (addressesUnknown) unjudged.addresses++;
    if (open || addressesUnknown) unjudged.either++;
  }
  return unjudged;
}

export function exportAgain({ signInNames, addresses, either }: Unjudged, { model }: Result): ReportAction {
  const missing = [...(signInNames > 0 ? [model.signIn.name] : []), ...(addresses > 0 ? ["proxyAddresses"] : [])];
  return {
    title: `Export again, with ${listOf(missing)}`,
    scale: count(either, "object"),
    advice:
      "Export the whole domain with a command from docs/exporting.md, which fetches mail and mailNickname too, or name the column with --column. Until then, the predictions for these objects hold only if the directory really has no such values.",
    severity: "warning",
    objects: either,
    cause: EXPORT_CAUSE,
    rules: signInNames > 0 ? ["upn-missing"] : [],
  };
}
