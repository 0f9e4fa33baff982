import { signInOf } from "../../../directory/identity.js";
import { isEnabled, lacksAddresses } from "../../../directory/object.js";
import { hasFailed, pairedObject } from "../../../result/match.js";
import type { Model } from "../../../result/model.js";
import type { Prediction } from "../../../result/prediction.js";
import { onPremisesPrimary } from "../../../result/prediction.js";
import { changesSender, changesSignIn } from "./outcome.js";
import type { EntryValue } from "./page-data.js";
import { NOT_EXPORTED } from "./page-data.js";

type Field = "upn" | "mail" | "moera" | "nickname";

function todayOf(prediction: Prediction, field: Field): Pick<EntryValue, "today"> {
  const { cloudObject } = prediction;
  if (!cloudObject) return {};
  const value = field === "moera" && !cloudObject.holdsMoera ? null : cloudObject[field];
  const known = pairedObject(prediction)?.known;
  const isShown =
    !known ||
    (field !== "moera" && known.has(field)) ||
    (known.has("proxyAddresses") && (field === "mail" || field === "moera"));
  return { today: value ?? (isShown ? null : NOT_EXPORTED) };
}

/** The table of an object's values before and after. */
export function valuesOf(prediction: Prediction, model: Model): EntryValue[] {
  const { object, signInUnknown, holdsMoera, moera } = prediction;
  const row = (label: string, field: Field, more: Partial<EntryValue>): EntryValue => ({
    label,
    ...todayOf(prediction, field),
    after: hasFailed(prediction) ? null : prediction[field],
    changes: false,
    ...more,
  });
  const unknown = { onPremises: NOT_EXPORTED, note: "Only if the directory really has none." };
  const primary = onPremisesPrimary(prediction);
  const rows = [
    object.kind === "user" &&
      row(
        "Sign-in name (UPN)",
        "upn",
        signInUnknown ? unknown : { onPremises: signInOf(object, model.signIn), changes: changesSignIn(prediction) },
      ),
    row(
      "Primary address",
      "mail",
      primary === null && lacksAddresses(object)
        ? unknown
        : { onPremises: primary, changes: changesSender(prediction) },
    ),
    object.kind !== "contact" &&
      row(
        "onmicrosoft.com address (MOERA)",
        "moera",
        holdsMoera || moera === null || hasFailed(prediction) ? {} : { note: "It is not yet one of its addresses." },
      ),
    row("Nickname", "nickname", {
      onPremises: object.mailNickname ?? (object.source.has.has("mailNickname") ? null : NOT_EXPORTED),
    }),
    signInState(prediction),
  ];
  return rows.filter((one) => one !== false);
}

function signInState(prediction: Prediction): EntryValue | false {
  const [today = null, after] = [pairedObject(prediction)?.enabled, isEnabled(prediction.object)];
  if (today === null || after === null) return false;
  const word = (enabled: boolean) => (enabled ? "yes" : "no");
  return {
    label: "Can sign in",
    onPremises: word(after),
    today: word(today),
    after: word(after),
    changes: today !== after,
  };
}
