import { sameName } from "../../common/text.js";
import { isPrimary } from "../../directory/address.js";
import { signInOf, supplierOf } from "../../directory/identity.js";
import { isEnabled, nameOf } from "../../directory/object.js";
import type { Discard } from "../../result/discard.js";
import { DISCARD_REASONS } from "../../result/discard.js";
import { hasFailed } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";
import { cloudAddresses, cloudImmutableId, onPremisesPrimary } from "../../result/prediction.js";
import type { Result } from "../../result/result.js";
import type { Skipped } from "../../result/skipped.js";
import { describeSkip } from "../../result/skipped.js";
import { countLost, isLost, sendsDifferently, signsInDifferently } from "../summary/changes.js";
import type { DomainUse } from "../summary/domains.js";
import { DOMAIN_STATUSES, listDomains } from "../summary/domains.js";
import { canReceive } from "../summary/effects.js";
import { workingFirst } from "../summary/standing.js";
import { whoColumns, yesOrNo } from "./finding-sheets.js";
import type { Column, Look, Sheet } from "./sheet.js";
import { column, folded } from "./sheet.js";

const markIf =
  (changes: (prediction: Prediction) => boolean) =>
  (prediction: Prediction): Look =>
    changes(prediction) ? "changed" : "plain";

const renamesNickname = ({ object, nickname }: Prediction) =>
  object.mailNickname !== null && nickname !== null && !sameName(object.mailNickname, nickname);
const losesAddresses = (prediction: Prediction) => countLost(prediction) > 0;

/** The marks again, in words: a colour cannot be filtered by everyone, or seen on every printout. */
function describeChanges(prediction: Prediction): string {
  if (hasFailed(prediction)) return "refused by the sync";
  let changes = signsInDifferently(prediction) ? ", sign-in name" : "";
  if (sendsDifferently(prediction)) changes += ", primary address";
  if (renamesNickname(prediction)) changes += ", nickname";
  if (losesAddresses(prediction)) changes += ", addresses";
  return changes.slice(2);
}

const WHO: Column<Prediction>[] = [
  folded(column("Distinguished name", 60, ({ object }) => object.dn)),
  column("Name", 21, ({ object }) => nameOf(object)),
  column("Account", 14, ({ object }) => object.sAMAccountName),
];

const MAIL: Column<Prediction>[] = [
  column("On-premises primary address", 36, onPremisesPrimary),
  column("Cloud primary address", 40, ({ mail }) => mail, markIf(sendsDifferently)),
  column("On-premises nickname", 24, ({ object }) => object.mailNickname),
  column("Cloud nickname", 22, ({ nickname }) => nickname, markIf(renamesNickname)),
  column("MOERA", 42, ({ moera }) => moera),
  column("On-premises addresses", 60, ({ object }) => object.proxyAddresses),
  column("Cloud addresses", 60, cloudAddresses, markIf(losesAddresses)),
  column("Immutable ID", 29, cloudImmutableId),
  column("Assumed steps", 32, ({ assumptions }) => assumptions),
];

export function usersSheet({ predictions, model }: Result): Sheet<Prediction> {
  const { name, field } = model.signIn;
  return {
    name: "Users",
    rows: workingFirst(
      predictions.filter(({ object }) => object.kind === "user"),
      (prediction) => prediction,
    ),
    frozen: 2,
    empty: "No users are in scope.",
    columns: [
      ...WHO,
      column("Enabled", 11, ({ object }) => yesOrNo(isEnabled(object))),
      column("What changes", 24, describeChanges),
      column(`On-premises ${field === "userPrincipalName" ? "UPN" : name}`, 36, ({ object }) =>
        signInOf(object, model.signIn),
      ),
      column("Cloud UPN", 42, ({ upn }) => upn, markIf(signsInDifferently)),
      ...MAIL,
    ],
  };
}

export function groupsSheet({ predictions }: Result): Sheet<Prediction> {
  return {
    name: "Groups and contacts",
    rows: predictions.filter(({ object }) => object.kind !== "user"),
    frozen: 2,
    empty: "No mail-enabled groups or contacts are in scope.",
    columns: [
      ...WHO,
      column("Kind", 9, ({ object }) => object.kind),
      column("What changes", 24, describeChanges),
      ...MAIL,
    ],
  };
}

export function discardsSheet({ predictions, model }: Result): Sheet<[Prediction, Discard]> {
  const [live, others]: [[Prediction, Discard][], [Prediction, Discard][]] = [[], []];
  for (const prediction of predictions)
    for (const discard of prediction.discarded)
      (canReceive(discard, model.tenant) ? live : others).push([prediction, discard]);
  return {
    name: "Discarded addresses",
    rows: [live, others].flatMap((rows) => workingFirst(rows, ([prediction]) => prediction)),
    frozen: 1,
    empty: "No address is discarded.",
    columns: [
      ...whoColumns<[Prediction, Discard]>(
        ([{ object }]) => object,
        ([{ object, mailStandsIn }]) => supplierOf(object, mailStandsIn ? "mail" : "proxyAddresses"),
      ),
      column("Address", 56, ([, { address }]) => address),
      column("Was primary", 14, ([, { address }]) => yesOrNo(isPrimary(address))),
      column("Reason", 19, ([, { reason }]) => reason),
      column(
        "Why",
        60,
        ([prediction, discard]) =>
          DISCARD_REASONS[discard.reason] +
          (isLost(discard, prediction) ? "" : " The cloud makes the same one itself."),
      ),
    ],
  };
}

export function domainsSheet(result: Result): Sheet<DomainUse> {
  const harmed = (use: DomainUse) => use.status !== "verified" && use.replacedNames + use.lostAddresses > 0;
  return {
    name: "Domains",
    rows: listDomains(result),
    frozen: 1,
    empty: "",
    columns: [
      column("Domain", 36, ({ domain }) => domain),
      column(
        "Status",
        23,
        ({ status }) => DOMAIN_STATUSES[status][0],
        (use) => (harmed(use) ? "changed" : "plain"),
      ),
      column("Sign-in names", 16, ({ signInNames }) => signInNames),
      column("Of which replaced", 20, ({ replacedNames }) => replacedNames),
      column("Addresses", 13, ({ addresses }) => addresses),
      column("Of which lost", 16, ({ lostAddresses }) => lostAddresses),
      column("What to do", 72, (use) => (harmed(use) ? DOMAIN_STATUSES[use.status][1] : null)),
    ],
  };
}

export function skippedSheet({ skipped }: Result): Sheet<Skipped> {
  return {
    name: "Skipped",
    rows: skipped,
    frozen: 1,
    empty: "Nothing was skipped.",
    columns: [
      column("Name", 30, ({ object }) => nameOf(object)),
      column("Account", 22, ({ object }) => object.sAMAccountName),
      column("Kind", 9, ({ object }) => object.kind),
      column("Reason", 24, ({ code }) => code),
      column("Why it will not synchronise", 70, describeSkip),
      column("Distinguished name", 70, ({ object }) => object.dn),
    ],
  };
}
