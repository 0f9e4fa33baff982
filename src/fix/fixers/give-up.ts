import { hasAsPrimary, receivesAt } from "../../check/shared/keeper.js";
import { GROUNDS } from "../../check/shared/keeper-wording.js";
import { singleOut } from "../../check/shared/primary-choice.js";
import { sameName } from "../../common/text.js";
import { addressOf, domainOf, hasAddress, isPrimary, isSmtp } from "../../directory/address.js";
import { isPresentable } from "../../directory/deliverable.js";
import { forwardsTo } from "../../directory/object.js";
import type { Operation } from "../../directory/operation.js";
import { isLeaver, mayBeSharedMailbox } from "../../directory/standing.js";
import { isOwnDomain } from "../../directory/tenant.js";
import { isValidUpn } from "../../directory/upn.js";
import type { Conflict } from "../../result/cause.js";
import { conflictOf } from "../../result/cause.js";
import { receivesInTenant } from "../../result/match.js";
import type { Prediction } from "../../result/prediction.js";
import { bounceWarning, mayLoop } from "../bounce.js";
import { accountName, isOwnName, verifiedAddresses } from "../evidence.js";
import type { Edit, Fixer, Situation } from "../fixer.js";
import { edit } from "../fixer.js";
import { rewriteAddresses, setTo } from "../operations.js";
import { rivalsOf } from "../rivals.js";

const RULES = ["address-duplicate", "upn-duplicate", "upn-address-conflict"] as const;

/** Its aliases go all at once, and apart from the harder cases, so that one of those does not hold them up. */
export const giveUpAliases: Fixer = {
  rules: RULES,
  suggest: (situation) =>
    lost(situation).flatMap((conflict) =>
      isOnlyAlias(situation.prediction, conflict) ? giveUp(situation, conflict) : [],
    ),
};

export const giveUpName: Fixer = {
  rules: RULES,
  suggest: (situation) =>
    lost(situation)
      .flatMap((conflict) => (isOnlyAlias(situation.prediction, conflict) ? [] : giveUp(situation, conflict)))
      .slice(0, 1),
  offer(situation) {
    const { prediction } = situation;
    return conflictsOf(situation)
      .filter((conflict) => conflict.keeping?.yielding.has(prediction) || isOpen(conflict, prediction))
      .flatMap((conflict) =>
        giveUp(situation, conflict, isLeaver(prediction.object)).map((offer) =>
          withCloudsVerdict(offer, prediction, conflict),
        ),
      );
  },
};

/** One for each name, in order. Of the several that a name can raise, one that the object has lost counts. */
function conflictsOf({ findings, prediction }: Situation): Conflict[] {
  const byName = new Map<string, Conflict>();
  for (const conflict of findings.map(conflictOf)) {
    if (!conflict?.keeping) continue;
    if (!byName.has(conflict.name) || conflict.keeping.yielding.has(prediction)) byName.set(conflict.name, conflict);
  }
  return [...byName.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

function lost(situation: Situation): Conflict[] {
  const { prediction, findings } = situation;
  if (!findings.some((finding) => conflictOf(finding)?.keeping?.yielding.has(prediction))) return [];
  return conflictsOf(situation).filter(
    (conflict) => conflict.keeping?.yielding.has(prediction) && bounceRisk(situation, conflict) === null,
  );
}

/** The keeper has no mailbox at the name. Whether its mail may bounce is for a person to say. */
function bounceRisk({ prediction, model }: Situation, { name, keeping }: Conflict): string | null {
  if (!keeping || !receivesAt(prediction, name)) return null;
  const others = keeping.receivers - Number(!keeping.yielding.has(prediction));
  if (others === 0) return `On-premises, ${bounceWarning(name)} until the other party has it as an address`;
  return others === keeping.forwarders && mayLoop(name, model.tenant)
    ? `The other party only forwards to that same address, so ${bounceWarning(name)} unless another system receives it. A contact that stands for the same person can be deleted instead`
    : null;
}

/** Nobody is offered the loss of a primary address to those who only have it as an alias, unless one receives there in the tenant. */
function isOpen(conflict: Conflict, prediction: Prediction): boolean {
  const { name, keeping } = conflict;
  if (!keeping || keeping.contenders.length < 2 || keeping.yielding.has(prediction)) return false;
  const hasClaim = (rival: Prediction) => hasAsPrimary(rival, name) || receivesInTenant(rival, name);
  return !hasAsPrimary(prediction, name) || rivalsOf(conflict, prediction).some(hasClaim);
}

/** The state may only have guessed who synchronised first, so this is a hint and decides nothing. */
function withCloudsVerdict(offer: Edit, prediction: Prediction, conflict: Conflict): Edit {
  const holds = ({ cloudObject }: Prediction) => hasAddress(cloudObject?.proxyAddresses ?? [], conflict.name);
  if (!isOnlyAlias(prediction, conflict) || holds(prediction) || !offer.others?.some(holds)) return offer;
  return {
    ...offer,
    why: `${offer.why}. ${prediction.match ? "The other party has it in the tenant" : "By the state, the other party has it in the cloud; check that there"}`,
    followsCloud: true,
  };
}

function isOnlyAlias({ object, onPremisesAddresses }: Prediction, { name }: Conflict): boolean {
  const elsewhere = [object.mail, object.userPrincipalName].some((value) => sameName(value?.trim() ?? null, name));
  return !elsewhere && !hasAddress(onPremisesAddresses.filter(isPrimary), name);
}

/** Takes the name off every attribute at once: to leave it in one would only trade one conflict for another. */
function giveUp(situation: Situation, conflict: Conflict, mayInvent = false): Edit[] {
  const { prediction, original, model } = situation;
  const { object } = prediction;
  const isIt = (value: string | null) => sameName(value?.trim() ?? null, conflict.name);
  const isShared = (proxy: string) => isSmtp(proxy.trim()) && isIt(addressOf(proxy.trim()));
  // What it forwards to is not ours to take away.
  if (forwardsTo(object, conflict.name)) return [];
  const spare = () =>
    accountAddress(situation, conflict, "") ?? (mayInvent ? accountAddress(situation, conflict, ".old") : null);

  const primaries = object.proxyAddresses.filter(isPrimary);
  const needsPrimary = primaries.length > 0 && primaries.every(isShared);
  const staying = primaries.filter((proxy) => !isShared(proxy)).map(addressOf);
  const candidates = needsPrimary ? [singleOut(verifiedAddresses(situation), prediction) ?? spare()] : staying;
  const primary = candidates.length === 1 ? (candidates[0] ?? null) : null;
  if (needsPrimary && primary === null) return [];
  const touched = needsPrimary ? object.proxyAddresses : object.proxyAddresses.filter(isShared);
  const operations: Operation[] = rewriteAddresses(touched, (proxy) => {
    if (!isShared(proxy)) return proxy;
    return needsPrimary && isPrimary(proxy) ? `SMTP:${primary}` : null;
  });
  let awaited: string | null = null;
  if (isIt(object.mail)) {
    const isFit = primary !== null && isPresentable(primary, model.tenant);
    if (isFit && !situation.isFree(primary)) awaited = primary;
    operations.push(...setTo(object, "mail", isFit && awaited === null ? primary : null));
  }
  if (model.signIn.field === "userPrincipalName" && isIt(object.userPrincipalName)) {
    const isOwn = primary !== null && isOwnDomain(domainOf(primary), model.tenant) && isOwnName(primary, original);
    const upn = [isOwn ? primary : null, spare()].find(
      (name) => name !== null && isValidUpn(name) && situation.isFree(name),
    );
    if (!upn) return [];
    operations.push(...setTo(object, "userPrincipalName", upn));
  }
  return edit(explain(situation, conflict, operations, awaited), operations, rivalsOf(conflict, prediction));
}

function accountAddress(
  { original, model: { tenant }, isFree }: Situation,
  { name }: Conflict,
  ending: string,
): string | null {
  const account = original.kind === "contact" ? null : accountName(original);
  const address = `${account}${ending}@${domainOf(name)}`;
  const isUsable = isOwnDomain(domainOf(name), tenant) && isPresentable(address, tenant) && isFree(address);
  return account && isUsable ? address : null;
}

/** `awaited` is the address that `mail` would get, were it free. */
function explain(
  situation: Situation,
  conflict: Conflict,
  operations: readonly Operation[],
  awaited: string | null,
): string {
  const { prediction } = situation;
  const ground = conflict.keeping?.yielding.get(prediction);
  const reason = ground
    ? `: ${GROUNDS[ground]}`
    : ", if it is not this object's; the directory does not show whose it is";
  return [
    `leaves ${conflict.name} to the other party${reason}`,
    ground === "leaver" &&
      mayBeSharedMailbox(prediction.object) &&
      "Check that it is no shared mailbox: the export does not say",
    operations.some(({ to }) => to !== null) &&
      "A new value is from this object's own addresses, or is made from its account name",
    operations.some(({ attribute, to }) => attribute === "mail" && to === null) &&
      "With mail cleared, applications that send this account notices have no address",
    awaited !== null &&
      `Another object has its primary address too. Once that is settled, set mail to ${awaited} by hand: no later run will`,
    bounceRisk(situation, conflict),
  ]
    .filter(Boolean)
    .join(". ");
}
