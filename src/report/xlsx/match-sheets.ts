import { sameName } from "../../common/text.js";
import { isSmtp } from "../../directory/address.js";
import { isEnabled, nameOf } from "../../directory/object.js";
import type { AnnotatedDeletion } from "../../result/deletion.js";
import { confidenceOf } from "../../result/finding.js";
import type { MatchType } from "../../result/match.js";
import { BLOCKS, hasFailed, pairedObject } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";
import { cloudAddresses } from "../../result/prediction.js";
import type { Result } from "../../result/result.js";
import { describeDeletion } from "../summary/deletions.js";
import type { MatchRow } from "../summary/matches.js";
import { changesTo, ifAddressesKnown, listMatches, lostFrom } from "../summary/matches.js";
import { ouOf } from "../summary/wording.js";
import { severity, yesOrNo } from "./finding-sheets.js";
import type { Column, Look, Sheet } from "./sheet.js";
import { column } from "./sheet.js";

const OUTCOMES: Record<MatchType, string> = {
  linked: "Linked",
  hard: "Taken over (hard)",
  restored: "Restored",
  smtp: "Taken over (SMTP)",
  upn: "Taken over (UPN)",
  new: "Blocked: duplicate",
  failed: "Blocked: refused",
};

function own(header: string, width: number, read: Column<Prediction>["value"], changes?: (row: MatchRow) => boolean) {
  const look = (row: MatchRow): Look =>
    row.prediction && pairedObject(row.prediction) && changes?.(row) ? "changed" : "plain";
  return column<MatchRow>(header, width, ({ prediction }) => prediction && read(prediction), changes && look);
}

function describeOutcome({ prediction }: MatchRow): string {
  const block = prediction?.match?.blockedBy;
  if (block)
    return `${BLOCKS[block]} It stays as it is${prediction && hasFailed(prediction) ? "" : "; the values after are the duplicate's"}.`;
  return prediction ? changesTo(prediction).join(", ") : "Nothing matches it, so it stays as it is.";
}

/** Two long lists that only differ in their order would hide the rows that matter. */
function addressesAfter(prediction: Prediction): string | string[] {
  const target = pairedObject(prediction);
  const after = cloudAddresses(prediction).filter(isSmtp);
  const keepsAll =
    target?.known.has("proxyAddresses") && prediction.dropped.length === 0 && sameName(target.mail, prediction.mail);
  return keepsAll && after.length > 0 && after.length === target?.proxyAddresses.filter(isSmtp).length
    ? "The same"
    : after;
}

export function matchesSheet(result: Result): Sheet<MatchRow> {
  return {
    name: "Matches",
    rows: listMatches(result),
    frozen: 2,
    empty: "Nothing in the tenant is matched, and it has no cloud-only users.",
    columns: [
      column(
        "Match",
        19,
        ({ prediction }) => (prediction?.match ? OUTCOMES[prediction.match.type] : "Cloud only"),
        ({ prediction }) => (prediction?.match?.blockedBy ? "error" : "plain"),
      ),
      column("Cloud name", 22, ({ target }) => target.name),
      own("On-premises name", 22, ({ object }) => nameOf(object)),
      own("Account", 14, ({ object }) => object.sAMAccountName),
      column("What changes", 40, describeOutcome),
      column("UPN before", 36, ({ target }) => target.upn),
      own(
        "UPN after",
        40,
        ({ upn }) => upn,
        ({ target, prediction }) => target.upn !== null && !sameName(target.upn, prediction?.upn ?? null),
      ),
      column("Primary address before", 36, ({ target }) => target.mail),
      own(
        "Primary address after",
        40,
        ({ mail }) => mail,
        ({ target, prediction }) => target.mail !== null && !sameName(target.mail, prediction?.mail ?? null),
      ),
      own(
        "Addresses lost",
        44,
        (prediction) => (prediction.match?.target ? lostFrom(prediction.match.target, prediction) : null),
        ({ prediction }) => !!prediction && prediction.dropped.length > 0,
      ),
      column("SMTP addresses before", 56, ({ target }) =>
        ifAddressesKnown(target, target.proxyAddresses.filter(isSmtp)),
      ),
      own("SMTP addresses after", 56, addressesAfter),
      column("Enabled before", 17, ({ target }) => yesOrNo(target.enabled)),
      own("Enabled after", 16, (prediction) => (hasFailed(prediction) ? null : yesOrNo(isEnabled(prediction.object)))),
      column("Kind", 9, ({ target }) => target.kind),
      own("Blocked by", 17, ({ match }) => match?.blockedBy ?? null),
      own("OU", 30, ({ object }) => ouOf(object.dn)),
      column("Cloud id", 38, ({ target }) => target.id),
    ],
  };
}

export function deletionsSheet({ deletions }: Result): Sheet<AnnotatedDeletion> {
  return {
    name: "Deletions",
    rows: deletions,
    frozen: 2,
    empty: "",
    columns: [
      severity,
      column("Name", 24, ({ target }) => target.name),
      column("UPN or address", 38, ({ target }) => target.upn ?? target.mail),
      column("Kind", 9, ({ target }) => target.kind),
      column("Reason", 22, ({ reason }) => reason),
      column("What will happen", 64, describeDeletion),
      column("Confidence", 14, confidenceOf),
      column("Status", 9, ({ status }) => status),
      column("Distinguished name", 60, ({ dn }) => dn),
      column("Cloud id", 38, ({ cloudId }) => cloudId),
    ],
  };
}
