import { groupBy, tally } from "../../common/collections.js";
import { count, formatNumber, listOf, listSome } from "../../common/text.js";
import { listForests } from "../../directory/forest.js";
import { lacksAddresses } from "../../directory/object.js";
import { countDeleted, stopsSync } from "../../result/deletion.js";
import type { FixPlan, Leftovers, NewSuffix, Review } from "../../result/fix-plan.js";
import { domainOfFix, upnHandovers } from "../../result/fix-plan.js";
import { isLinked } from "../../result/match.js";
import type { Model } from "../../result/model.js";
import type { Result } from "../../result/result.js";
import { countUnjudged } from "./unjudged.js";

const MOST_SUFFIXES = 5;
const MOST_FORESTS = 12;
const MOST_ROWS = 20;

const isAboutSignIn = (rule: string) => /^upn-(?!changing)/.test(rule);
const present = (notes: (string | false)[]) => notes.filter((note) => note !== false);

type AppliedAs = "ldif" | "script";

/** What the admin must know before applying the changes. It stands in the change file or the script too. */
export function fixNotes({ fixes, suffixes }: FixPlan, { topology }: Model, form: AppliedAs): string[] {
  const shared = fixes.filter(({ endsSharedUpn }) => endsSharedUpn).length;
  return present([
    listForests(topology.forests).length > 1 &&
      topology.engine === "cloud-sync" &&
      fixes.length > 0 &&
      "These changes are proved for Cloud Sync. If Entra Connect still runs and joins these forests, they may split what it has joined: apply them after the switch.",
    ...suffixes.toSorted((a, b) => Number(a.inUse) - Number(b.inUse)).flatMap(describeSuffix),
    form === "ldif" && describeDomainOrder(fixes),
    shared > 0 &&
      (form === "ldif"
        ? `Active Directory refuses to restore a duplicate UPN, so the undo has last the ${count(shared, "record")} that it may refuse.`
        : `Active Directory refuses to restore a duplicate UPN, so -Undo may leave ${count(shared, "new UPN")} in place.`),
  ]);
}

function describeSuffix({ suffix, forest, inUse, forests }: NewSuffix): string[] {
  const where = forest === null ? "the forest" : `the forest ${forest}`;
  if (inUse) return [`The UPN suffix ${suffix} must be registered in ${where}. Other UPNs have it, so it probably is.`];
  const some = forests
    .slice(0, MOST_FORESTS + 1)
    .filter((name) => name !== forest)
    .slice(0, MOST_FORESTS);
  const more = forests.length - Number(forest !== null) - some.length;
  const elsewhere = more > 0 ? [...some, count(more, "other")] : some;
  return present([
    `First register the UPN suffix ${suffix} in ${where}: Get-ADForest | Set-ADForest -UPNSuffixes @{Add="${suffix}"}`,
    elsewhere.length > 0 &&
      `${suffix} is in ${listOf(elsewhere)} too, and a forest trust routes a suffix to only one forest. Check the trusts before ${forest} gets it.`,
  ]);
}

function describeDomainOrder(fixes: FixPlan["fixes"]): string | false {
  const pairs = [...upnHandovers(fixes)]
    .map(([giver, taker]) => [domainOfFix(giver), domainOfFix(taker)] as const)
    .filter(([first, second]) => first !== second);
  const orders = [...new Set(pairs.map((pair) => pair.join(" before ")))];
  if (goesRound(pairs)) {
    return "UPNs pass both ways between domains, so the first file that you apply stops at those, near its end. Apply each domain's file, then export again and run fix for the rest. The undos stop likewise.";
  }
  return (
    orders.length > 0 &&
    `A UPN passes from one domain to another. Apply ${listOf(orders)}, with time to replicate, and undo in reverse.`
  );
}

/** Whether anything is left, once every domain that waits for none is taken away, again and again. */
function goesRound(pairs: readonly (readonly [first: string, second: string])[]): boolean {
  const byFirst = groupBy(pairs, ([first]) => first);
  const waits = new Map<string, number>();
  for (const [, second] of pairs) tally(waits, second);
  const free = [...byFirst.keys()].filter((domain) => !waits.has(domain));
  for (const domain of free) {
    for (const [, second] of byFirst.get(domain) ?? []) {
      waits.set(second, (waits.get(second) ?? 0) - 1);
      if (waits.get(second) === 0) free.push(second);
    }
  }
  return [...waits.values()].some((left) => left > 0);
}

/** With what the run has left undone, and the option that would do it. */
export function allFixNotes(result: Result, plan: FixPlan, form: AppliedAs = "ldif"): string[] {
  const { fixes, leftovers, review } = plan;
  const unseen = countUnjudged(result).addresses;
  const deleted = countDeleted(result.deletions);
  return present([
    unseen > 0 &&
      fixes.length > 0 &&
      `The export has no proxyAddresses for ${count(unseen, "object")}, so the proof could not see a clash with those.`,
    plan.after.some(({ rule, prediction }) => rule.id === "cloud-address-lost" && lacksAddresses(prediction.object)) &&
      "No cloud alias is copied where the export shows neither mail nor proxyAddresses. Export with a command from docs/exporting.md.",
    fixes.some(({ before, after }) => after.proxyAddresses.length > 0 && !before.source.has.has("proxyAddresses")) &&
      "No object in the export has proxyAddresses, and the changes add some. If the export only left them out, do not apply these: export again.",
    deleted > 0 &&
      `With this scope the sync ${stopsSync(result.deletions, result.model.cloud) ? "will stop, as it would" : "will"} delete ${count(deleted, "cloud object")}. No fix changes that; audit lists them.`,
    result.predictions.some(({ match }) => match?.blockedBy === "taken") &&
      "Where two objects fit one cloud object, its names are copied to neither. Settle whose it is, export again, and run fix once more before the sync.",
    !!result.model.cloud?.objects.some(({ known, deleted }) => !deleted && !known.has("proxyAddresses")) &&
      fixes.length > 0 &&
      "The tenant export has no proxyAddresses, so the proof could not see a clash with a cloud alias.",
    !review &&
      plan.after.some(
        ({ rule, severity, prediction }) => isAboutSignIn(rule.id) && severity !== "info" && isLinked(prediction),
      ) &&
      "No fix changes the cloud UPN of a user who synchronises already. To rename one, tell them first, and do it by hand.",
    result.model.laterSync !== null &&
      result.model.cloud === null &&
      !review &&
      plan.after.some(
        ({ rule, severity }) => (isAboutSignIn(rule.id) || rule.id === "address-duplicate") && severity !== "info",
      ) &&
      "Under --synced no fix changes a cloud UPN. --no-synced would offer those fixes too.",
    ...(review ? reviewNotes(review) : []),
    ...(leftovers ? leftoverNotes(leftovers) : []),
    ...fixNotes(plan, result.model, form),
  ]);
}

function reviewNotes({ file, applied, declined, outsideLimits, hidden, edited }: Review): string[] {
  return present([
    `${file}: ${count(applied, "row")} taken, and ${formatNumber(declined)} set to no.`,
    edited.length > 0 &&
      `Edited or added by hand: ${edited.length > 1 ? "rows" : "row"} ${listSome(edited.map(String), MOST_ROWS)}.`,
    hidden > 0 && `Of those taken, a filter hides ${formatNumber(hidden)}. Only the apply column decides.`,
    outsideLimits > 0 && `The options that limit the fixes leave out ${count(outsideLimits, "row")} set to yes.`,
  ]);
}

function leftoverNotes({
  untrusted,
  spared,
  withheld,
  guarded,
  doubtfulJoins,
  choices,
  sharedNames,
  unmapped,
  mismatched,
  deadAliases,
}: Leftovers) {
  const upns = withheld.upns > 0 ? `, among them ${count(withheld.upns, "UPN")}` : "";
  return present([
    sharedNames > 0 &&
      `${count(sharedNames, "shared address or UPN", "shared addresses or UPNs")}: the directory does not show who should keep one, so that is a person's decision.`,
    choices > 0 &&
      `There are choices to make on ${count(choices, "object")}. They stand in the plan (--out plan.xlsx), set to no.`,
    untrusted > 0 &&
      `${count(untrusted, "object")} with findings got no change: the export has lost, damaged or only guessed at the DN or a value, or its copies differ or may be somebody else's.`,
    doubtfulJoins > 0 &&
      `${count(doubtfulJoins, "user")} got no change, as it is unclear who is one person. Settle or accept join-missed and join-doubtful first.`,
    guarded > 0 &&
      `On ${count(guarded, "object")} a fix was withheld, as it could join or split an identity, or take one out of the scope or the filter.`,
    spared > 0 && `The options leave out ${count(spared, "object")} with findings.`,
    withheld.objects > 0 && `--unsafe-fixes would make changes to ${count(withheld.objects, "object")}${upns}.`,
    ...unmapped.slice(0, MOST_SUFFIXES).map(({ suffix, users, verifiable, to }) => {
      const options = `--unsafe-fixes --upn-from-primary --map-suffix ${suffix}=${to ?? "DOMAIN"}`;
      const remedy = verifiable ? "Verify that domain if it is yours. Otherwise" : "To change that,";
      return `${count(users, "UPN stays", "UPNs stay")} at ${suffix}. ${remedy} use ${options}.`;
    }),
    mismatched > 0 &&
      `${count(mismatched, "new UPN differs", "new UPNs differ")} from the user's verified primary address. --upn-from-primary would use that address, and map only the rest.`,
    deadAliases > 0 &&
      `${count(deadAliases, "address stays", "addresses stay")} in spite of --remove-aliases: each is a primary address, mail, a targetAddress or an object's only one, or is accepted or left out.`,
  ]);
}
