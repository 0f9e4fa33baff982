import { tally } from "../../common/collections.js";
import { quote, sameName } from "../../common/text.js";
import { mayHaveNickname } from "../../directory/object.js";
import { NICKNAME_ASSUMPTIONS } from "../../result/assumptions.js";
import type { Conflict } from "../../result/cause.js";
import type { Prediction } from "../../result/prediction.js";
import { hasDigits, onPremisesPrimary, wantedMoera } from "../../result/prediction.js";
import { defineRule } from "../rule.js";
import type { NameUse } from "../shared/conflicts.js";
import { findConflicts, others } from "../shared/conflicts.js";
import { withNicknameKeeper } from "../shared/keeper.js";
import { keeperAdvice } from "../shared/keeper-wording.js";
import { SOURCES } from "../shared/sources.js";
import { cloudName } from "../shared/upn-wording.js";

const WITHOUT_NICKNAMES =
  "The name comes from what stands before the @ of the primary address, or else of the UPN, and this directory shows no other attribute to set it by. Accept the digits, which touch no other address, or change that on one of them before the first sync.";
const FOLLOWS =
  "This needs no change of its own. It comes from the address or sign-in name that they share, and goes when that is settled.";

/** Those who owe the name to an address or a sign-in name that is itself shared, each with the rule that reports that. */
function bystandersIn({ parties }: Conflict, addresses: NameUse): Map<Prediction, string> {
  const signIns = new Map<string | undefined, number>();
  for (const { signIn } of parties) tally(signIns, signIn?.toLowerCase());
  const bystanders = new Map<Prediction, string>();
  for (const party of parties) {
    const { nicknameSource: source, signIn, object } = party;
    if (source === "sign-in-name") {
      if (signIns.get(signIn?.toLowerCase()) !== 1) bystanders.set(party, "upn-duplicate");
      else if (addresses.holdersOf(signIn ?? "").some((one) => one !== party))
        bystanders.set(party, "upn-address-conflict");
    } else if (source === "mail" || source === "primary-address") {
      const address = source === "mail" ? object.mail?.trim() : onPremisesPrimary(party);
      if (addresses.holdersOf(address ?? "").length > 1) bystanders.set(party, "address-duplicate");
    }
  }
  return bystanders;
}

function adviceFor(conflict: Conflict): string {
  if (!conflict.parties.some(({ object }) => mayHaveNickname(object))) return WITHOUT_NICKNAMES;
  return keeperAdvice(
    conflict,
    "give the others a different mailNickname before the first sync; an onmicrosoft.com address in use never changes",
  );
}

/** The cloud value that the object has, or would have had, under this name. */
function usedAs(prediction: Prediction, name: string): "upn" | "moera" | null {
  if (sameName(prediction.wantedUpn, name)) return "upn";
  return prediction.holdsMoera ? "moera" : null;
}

export default defineRule({
  id: "moera-collision",
  severity: "warning",
  harm: "minor",
  title: "onmicrosoft.com address (MOERA) is shared",
  when: "Two objects would get the same MOERA, their address at `onmicrosoft.com`. It is info until both use it, as an address or as a UPN.",
  effect:
    "The later object's MOERA (nickname@tenant.onmicrosoft.com) gets four random digits, and so does its sign-in name if that is the MOERA. It is only info until both use the name.",
  usualCause: "Two objects have one mailNickname, or addresses that differ only in the domain.",
  remedy:
    "Give each a different mailNickname, where the schema has it, before the first sync; an onmicrosoft.com address in use never changes. Where they share an address, mend that instead.",
  remedyWithoutNicknames: WITHOUT_NICKNAMES,
  recipes: ["set-attribute"],
  action: "Give each object its own onmicrosoft.com name",
  source: SOURCES.proxyAddresses,
  restsOn: ["fallback-upn-digits", ...NICKNAME_ASSUMPTIONS],
  check({ sharers, model, addresses }, raise) {
    const suffix = `@${model.tenant.initialDomain}`;
    const conflicts = findConflicts(sharers, (prediction, visit) => {
      visit(wantedMoera(prediction));
      if (sameName(prediction.wantedUpn?.slice(-suffix.length) ?? null, suffix)) visit(prediction.wantedUpn);
    });
    for (const shared of conflicts) {
      const bystanders = bystandersIn(shared, addresses);
      const isContest = shared.parties.length - bystanders.size > 1;
      const [root = ""] = bystanders.values();
      const follows = isContest
        ? bystanders
        : new Map(shared.parties.map((party) => [party, bystanders.get(party) ?? root]));
      const conflict = { follows, ...(isContest ? withNicknameKeeper(shared, new Set(bystanders.keys())) : shared) };
      const advice = isContest ? adviceFor(conflict) : FOLLOWS;
      const users = conflict.parties.filter((party) => usedAs(party, conflict.name) !== null).length;
      for (const prediction of conflict.parties) {
        const used = usedAs(prediction, conflict.name);
        let outcome = "This one does not use it yet; whichever comes to use it second gets four random digits.";
        if (used !== null)
          outcome = hasDigits(prediction, used)
            ? `This one gets ${cloudName(prediction, used)}.`
            : "This one keeps it, and the others get four random digits.";
        raise(prediction, {
          attribute: "mailNickname",
          value: prediction.nickname,
          about: conflict.name,
          cause: conflict,
          severity: used !== null && users > 1 ? "warning" : "info",
          message: `${quote(conflict.name)} is also the onmicrosoft.com name of ${others(conflict, prediction)}. ${outcome}`,
          advice: bystanders.has(prediction) ? FOLLOWS : advice,
        });
      }
    }
  },
});
