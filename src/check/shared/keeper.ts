import { sameName } from "../../common/text.js";
import { hasAddress, isPrimary, localPartOf } from "../../directory/address.js";
import { forwardsTo, isSecurityGroup, lacksAddresses } from "../../directory/object.js";
import { resemblance, resemblesAccount } from "../../directory/resemblance.js";
import { hasMailbox, isLeaver } from "../../directory/standing.js";
import type { Conflict, Ground, Keeping } from "../../result/cause.js";
import type { Prediction } from "../../result/prediction.js";

type Test = (party: Prediction) => boolean;

const NO_GROUNDS: ReadonlyMap<Prediction, Ground> = new Map();
const NOBODY: ReadonlySet<Prediction> = new Set();

/** Narrows the parties down by what the directory says of each. Their order decides nothing. */
class Contest {
  yielding: Map<Prediction, Ground> | null = null;

  constructor(public contenders: readonly Prediction[]) {}

  /** Somebody always stays. */
  drop(ground: Ground, loses: Test): void {
    const rest = this.contenders.filter((party) => !loses(party));
    if (rest.length === 0 || rest.length === this.contenders.length) return;
    this.yielding ??= new Map();
    for (const party of this.contenders.filter(loses)) this.yielding.set(party, ground);
    this.contenders = rest;
  }

  outcome({ name }: Conflict, bystanders = NOBODY): Keeping {
    const receivers = this.contenders.filter((party) => receivesAt(party, name));
    const forwarders = receivers.filter((party) => forwardsTo(party.object, name)).length;
    return {
      contenders: this.contenders,
      receivers: receivers.length,
      forwarders,
      yielding: this.yielding ?? NO_GROUNDS,
      bystanders,
    };
  }
}

const hasLeft: Test = ({ object }) => isLeaver(object);

export function hasAsPrimary({ onPremisesAddresses, mailStandsIn, object }: Prediction, address: string): boolean {
  return (!mailStandsIn || hasMailbox(object)) && hasAddress(onPremisesAddresses.filter(isPrimary), address);
}

/** As opposed to having it only in `mail`, or as a sign-in name. */
export function receivesAt({ onPremisesAddresses, mailStandsIn, object }: Prediction, address: string): boolean {
  return (!mailStandsIn || hasMailbox(object)) && hasAddress(onPremisesAddresses, address);
}

/** For an address or a sign-in name. `claimants` are the parties, and any who would be in another order of the sync. */
export function withKeeper(conflict: Conflict, claimants = conflict.parties): Conflict {
  const { name } = conflict;
  const contest = new Contest(claimants);
  const receives: Test = (party) => receivesAt(party, name);
  const onlyInMail: Test = (party) => !receives(party) && !sameName(party.signIn?.trim() ?? null, name);
  const isNamed: Test = ({ object }) => resemblance(name, object) > 0;

  // An enabled account's `mail` may be only where its notices go, and the disabled one may be the real owner.
  const isUsed = () =>
    claimants.some((party) => !hasLeft(party) && (!onlyInMail(party) || resemblesAccount(name, party.object)));
  const isClaimed = claimants.some((party) => hasLeft(party) && (!onlyInMail(party) || isNamed(party)));
  if (!isClaimed || isUsed()) contest.drop("leaver", (party) => hasLeft(party) && !forwardsTo(party.object, name));
  const allLeft = contest.contenders.every(hasLeft);
  const mailboxes = contest.contenders.filter(
    (party) => receives(party) && party.object.kind !== "contact" && (allLeft || !hasLeft(party)),
  );
  if (mailboxes.length > 0) {
    // Without Exchange, ann@ in Ann's `mail` is her real address, whoever has it as an alias.
    const isOwned = mailboxes.some((party) => hasAsPrimary(party, name) || isNamed(party));
    contest.drop(
      "mail-only",
      (party) =>
        (party.object.kind === "user" || isSecurityGroup(party.object)) &&
        onlyInMail(party) &&
        !forwardsTo(party.object, name) &&
        !lacksAddresses(party.object) &&
        (isOwned || !isNamed(party)),
    );
  }
  if (allLeft) contest.drop("alias", (party) => !hasAsPrimary(party, name) && !forwardsTo(party.object, name));
  return { keeping: contest.outcome(conflict), ...conflict };
}

/** For a name in the initial domain. */
export function withNicknameKeeper(conflict: Conflict, bystanders: ReadonlySet<Prediction>): Conflict {
  const contest = new Contest(conflict.parties.filter((party) => !bystanders.has(party)));
  contest.drop(
    "not-held",
    ({ cloudObject }) => !cloudObject?.holdsMoera || !sameName(cloudObject.moera, conflict.name),
  );
  contest.drop("leaver", hasLeft);
  contest.drop("not-account", ({ object }) => !sameName(object.sAMAccountName, localPartOf(conflict.name)));
  contest.drop("derived", ({ object, signIn }) => object.mailNickname === null && !sameName(signIn, conflict.name));
  return { keeping: contest.outcome(conflict, bystanders), ...conflict };
}
