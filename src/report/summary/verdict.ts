import { count, formatNumber, listOf } from "../../common/text.js";
import { countDeleted } from "../../result/deletion.js";
import type { Result } from "../../result/result.js";
import type { Counted, Effects, Users } from "./effects.js";
import type { Overview } from "./overview.js";
import { describeStandings } from "./standing.js";

/** A number, the words that follow it in a sentence, and what it leaves out, for smaller type. */
export interface Figure {
  number: number;
  words: string;
  rest: string;
  /** Where the page can list those whom it counts. */
  counts?: Counted;
}

function figure(number: number, one: string, several: string, rest = ""): Figure {
  return { number, words: number === 1 ? one : several, rest };
}

/** The headline figures. They count enabled users, and addresses that can receive mail. */
export function verdict({ effects, unjudged, accounts }: Overview, { model, deletions }: Result): Figure[] {
  const { renamed, resent, lost } = effects;
  const people = (counts: Counted, users: Users, will: string, rest: string) => ({
    ...figure(users.person, `person will ${will}`, `people will ${will}`, rest),
    counts,
  });
  const unknown = (number: number, one: string, several: string, why: string) =>
    figure(number, `${one} ${why}`, `${several} ${why}`);
  // With a tenant export, the accounts' own line has them.
  const deleted = accounts ? 0 : countDeleted(deletions);
  const shared = figure(
    lost.shared,
    "shared address will be dropped, as another object keeps it",
    "shared addresses will be dropped, as another object keeps them",
    lost.yielded > 0 ? `Also ${formatNumber(lost.yielded)} that a disabled account will go without.` : "",
  );
  return [
    ...(deleted > 0 ? [unknown(deleted, "cloud object", "cloud objects", "will be deleted")] : []),
    ...unlessUnjudged(
      unknown(
        unjudged.signInNames,
        "sign-in name",
        "sign-in names",
        `cannot be judged: the export has no ${model.signIn.name}`,
      ),
      people(
        "renamed",
        renamed,
        "sign in under another name",
        otherUsers({ ...renamed, mailbox: 0, leaver: renamed.leaver + renamed.mailbox }),
      ),
    ),
    ...unlessUnjudged(
      unknown(
        unjudged.addresses,
        "object's",
        "objects'",
        "addresses cannot be judged: the export has no proxyAddresses",
      ),
      people("resent", resent, "send from another address", otherUsers(resent)),
      ...unlessUnjudged(
        unknown(
          accounts?.aliasesNotJudged ?? 0,
          "takeover",
          "takeovers",
          "may strip aliases unseen: the tenant export has no proxyAddresses",
        ),
        {
          ...figure(
            lost.live,
            "address that can receive mail will be lost",
            "addresses that can receive mail will be lost",
            otherLosses(lost),
          ),
          counts: "lost",
        },
      ),
      ...(saysAnything(shared) ? [{ ...shared, counts: "shared" as const }] : []),
    ),
  ];
}

export function saysAnything({ number, rest }: Figure): boolean {
  return number > 0 || rest !== "";
}

/** Beside objects that cannot be judged, a zero would read as an all-clear. */
function unlessUnjudged(unjudged: Figure, ...figures: Figure[]): Figure[] {
  return unjudged.number === 0 ? figures : [unjudged, ...figures.filter(({ number }) => number > 0)];
}

function otherUsers({ mailbox, leaver, settled }: Users): string {
  return [
    mailbox + leaver > 0 && `Not counted: ${describeStandings({ mailbox, leaver })}.`,
    settled > 0 && `For ${count(settled, "user")}, that has happened already.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function otherLosses({ internal, legacy, reserved, malformed, settled }: Effects["lost"]): string {
  const kinds: [number, string][] = [
    [internal, "in a domain that is not public"],
    [legacy, "of a legacy type such as X400"],
    [reserved, "in Microsoft's domains"],
    [malformed, "malformed"],
  ];
  const parts = kinds.filter(([number]) => number > 0).map(([number, words]) => `${formatNumber(number)} ${words}`);
  return [
    parts.length > 0 && `Also discarded: ${listOf(parts)}.`,
    settled > 0 && `Objects that synchronise already go without ${count(settled, "address", "addresses")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
