import { listOf, printable, quote } from "../../common/text.js";
import type { DirectoryObject } from "../../directory/object.js";
import { isEnabled, isIntact, labelOf } from "../../directory/object.js";
import { ASSUMPTIONS } from "../../result/assumptions.js";
import type { AnnotatedFinding } from "../../result/finding.js";
import { reasonOf } from "../../result/finding.js";
import { hasFailed } from "../../result/match.js";
import type { Model } from "../../result/model.js";
import type { Prediction } from "../../result/prediction.js";
import type { TenantObject } from "../../result/tenant-object.js";
import { cloudLabel } from "../../result/tenant-object.js";
import { describeDeletion } from "../summary/deletions.js";
import { recipesFor } from "../summary/recipes.js";
import { besidePrimary, describeProposal, describeRisk } from "../summary/wording.js";
import type { Paint } from "../terminal/paint.js";
import { joinGlossed, joinLines } from "../terminal/paint.js";
import { recipeLines } from "../terminal/recipes.js";
import { addressFates } from "./address-fates.js";
import { identityLines } from "./join.js";
import type { Lookup } from "./lookup.js";
import { cloudTrace, matchLines } from "./match.js";
import { skipLines } from "./skip.js";
import { valueSteps } from "./values.js";

const LABEL_WIDTH = 16;

function heading(object: DirectoryObject, paint: Paint): string[] {
  const place = `${object.source.file}, line ${object.line}`;
  return [paint.bold(printable(labelOf(object))), paint.dim(printable(`${object.dn ?? object.id} (${place})`)), ""];
}

function step(label: string, text: string, paint: Paint): string {
  return `${paint.bold(label.padEnd(LABEL_WIDTH))} ${printable(text)}`;
}

/** How one object's cloud values come about. */
export function trace(object: DirectoryObject | TenantObject, lookup: Lookup, paint: Paint): string {
  if (!("dn" in object)) return cloudTrace(object, lookup, paint);
  const [prediction] = lookup.predictionsOf(object);
  if (prediction) return predictionTrace(prediction, lookup, paint);
  return joinLines([
    ...heading(object, paint),
    ...skipLines(object, lookup).map((line, i) => step(i === 0 ? "Scope" : "", line, paint)),
    ...lookup
      .deletionsOf(object)
      .map((deletion) =>
        step(
          deletion.cloudId === null ? "In the cloud" : "In the tenant",
          `${cloudLabel(deletion.target)}. ${describeDeletion(deletion)}`,
          paint,
        ),
      ),
  ]);
}

export function predictionTrace(prediction: Prediction, lookup: Lookup, paint: Paint): string {
  const { object, signIn, signInBuilt, assumptions } = prediction;
  const { model, findingsOf } = lookup.result;
  const list = (label: string, lines: string[]) =>
    lines.length ? ["", paint.bold(label), ...lines.map((line) => `  ${line}`)] : [];
  const replaced = object.join ? lookup.deletionsFor(object) : [];
  const findings = (findingsOf.get(prediction) ?? []).filter(({ muted }) => muted !== "off");
  const open = findings.filter(({ muted }) => muted === null);
  // Where others are involved, the change may be one to make on them.
  const isOwnAffair =
    !object.join && isIntact(object) && open.every(({ cause }) => cause.type !== "conflict" && cause.type !== "join");
  const fates = hasFailed(prediction) ? [] : addressFates(prediction, model.tenant);
  const origin = signInBuilt ? "built from the account name" : `from ${model.signIn.name}`;
  const lines = [
    ...heading(object, paint),
    step("Scope", describeScope(object, model), paint),
    ...list(
      "Joined",
      [
        ...identityLines(object, model.topology.forests),
        ...replaced.map((deletion) => `In the cloud, ${cloudLabel(deletion.target)}: ${describeDeletion(deletion)}`),
      ].map(printable),
    ),
    object.join !== null && "",
    object.kind === "user" && step("Sign-in name", `${quote(signIn)}, ${origin}`, paint),
    ...list("Match", matchLines(prediction, model).map(printable)),
    prediction.match !== null && "",
    ...(hasFailed(prediction) ? [] : valueSteps(prediction, model)).map(([label, text]) => step(label, text, paint)),
    ...list(
      "Addresses",
      fates.map(({ fate, address, why }) => printable(`${fate.padEnd(10)} ${address}${why && `  ${why}`}`)),
    ),
    ...list(
      "Findings and conflicts",
      findings.flatMap((finding) => findingLines(finding, paint)),
    ),
    ...list("How to make the changes", recipeLines(recipesFor(open, model), paint, isOwnAffair ? object.dn : null)),
    ...list(
      "Assumed steps",
      assumptions.map((id) => `${ASSUMPTIONS[id]} (${id})`),
    ),
    ...(findings.length === 0 ? ["", "No findings, and no conflicts."] : []),
    ...(assumptions.length === 0 ? ["", "Microsoft documents every step above."] : []),
  ];
  return joinGlossed(lines, paint, LABEL_WIDTH + 1);
}

function describeScope(object: DirectoryObject, { topology: { ous, pilot, filter } }: Model): string {
  const filters = listOf(
    [
      "no default rule",
      (ous.include !== null || ous.exclude.length > 0) && "OU option",
      pilot && "group",
      filter && "filter",
    ].flatMap((name) => name || []),
  ).replace(" and ", " or ");
  const disabled = isEnabled(object) === false ? " Disabled accounts synchronise too." : "";
  return `In scope: it is a ${object.kind}, and ${filters} leaves it out.${disabled}`;
}

function findingLines(finding: AnnotatedFinding, paint: Paint): string[] {
  const { severity, rule, message, advice, proposal, muted, assumed } = finding;
  const notes = [
    muted ? `Accepted: ${reasonOf(finding)}` : advice,
    ...(proposal
      ? [
          `Proposed ${proposal.attribute} (${describeRisk(proposal)}): ${describeProposal(finding)}${besidePrimary(finding)}`,
        ]
      : []),
  ];
  const title = `${paint.severity(severity)}  ${rule.id}${assumed ? " (assumed)" : ""}`;
  return [title, ...[message, ...notes].map((line) => `         ${printable(line)}`)];
}
