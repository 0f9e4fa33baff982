import { quote, sameName } from "../../common/text.js";
import { anchorAttribute, immutableId, sourceAnchor } from "../../directory/object.js";
import type { Model } from "../../result/model.js";
import type { NicknameSource, Prediction, PrimarySource, RecipientType } from "../../result/prediction.js";
import { hasDigits } from "../../result/prediction.js";
import { licenceOption } from "../summary/wording.js";

// These only put into words the decisions that the model has recorded.
const NICKNAME_SOURCES: Record<NicknameSource, string> = {
  mailNickname: "from mailNickname",
  "primary-address": "from the primary SMTP address, as there is no mailNickname",
  mail: "from mail, as there is no mailNickname",
  "sign-in-name": "from the sign-in name, as there is no mailNickname, primary address or mail to use",
  "secondary-address": "from a secondary address, as there is nothing else",
  name: "from the object's own name, as there is no mailNickname",
  "contact-name": "from the joined contact's own name, as there is no mailNickname",
  "earlier-sync": "kept as the cloud has it: only a new mailNickname changes it",
  none: "there is nothing to take it from",
};

const RECIPIENT_TYPES: Record<RecipientType, string> = {
  licensed: "yes: taken to hold an Exchange Online licence",
  "mailbox-plan": "yes: the tenant gives it a mailbox plan",
  "cloud-mailbox": "yes: its cloud addresses include its UPN and a MOERA, as a shared mailbox's do",
  "remote-mailbox": "yes: it has mailNickname and msExchRemoteRecipientType",
  group: "yes: it is a mail-enabled group",
  "mail-user": "no: it is a mail user, whose mail lives elsewhere",
  unlicensed: "no: taken to hold no Exchange Online licence",
  contact: "no: it is a contact",
};

const PRIMARY_SOURCES: Record<PrimarySource, string> = {
  "on-premises": "the on-premises primary address",
  "moera-for-discarded": "the MOERA, as the on-premises primary address is discarded",
  "moera-for-secondaries": "the MOERA, as there are only secondary addresses",
  upn: "the UPN, as there is no SMTP address",
  "moera-for-upn": "the MOERA, as there is no SMTP address and the UPN is another object's",
  "held-moera": "the MOERA, which it holds in the cloud already",
  none: "there is no address to make primary",
};

function upnReason({ upnSource, signInFault, signInBuilt, upn, wantedUpn }: Prediction, { signIn }: Model): string {
  if (!sameName(upn, wantedUpn)) return `four random digits, as another object has ${quote(wantedUpn)} first`;
  if (upnSource === "sign-in-name") return "the sign-in name, which is valid and has a verified suffix";
  if (signInFault === null)
    return "kept as the cloud has it: it was set there or by a conflict, or the tenant ignores changes to UPNs";
  const name = signInBuilt ? `there is no ${signIn.name}, and the built name` : "the sign-in name";
  const fault = `${name} ${signInFault === "invalid" ? "is not valid" : "has no verified suffix"}`;
  return upnSource === "earlier-sync"
    ? `kept as the cloud has it; ${fault}`
    : `the nickname at the initial domain, as ${fault}`;
}

function moeraReason(prediction: Prediction): string {
  const { moera, holdsMoera, cloudObject, object } = prediction;
  if (moera === null) return object.kind === "contact" ? "a contact has none" : "there is no nickname";
  if (cloudObject?.holdsMoera) return "held in the cloud already, so it never changes";
  const origin = hasDigits(prediction, "moera")
    ? "four random digits, as another object has the name first"
    : "the nickname at the initial domain";
  return holdsMoera ? origin : `${origin}; not an address yet`;
}

export function valueSteps(prediction: Prediction, model: Model): [label: string, text: string][] {
  const { object, nickname, moera, upn, mail, recipientType } = prediction;
  const steps: ([string, string] | false)[] = [
    ["Nickname", `${quote(nickname)}, ${NICKNAME_SOURCES[prediction.nicknameSource]}`],
    ["MOERA", `${quote(moera)}: ${moeraReason(prediction)}`],
    object.kind === "user" && ["Cloud UPN", `${quote(upn)}: ${upnReason(prediction, model)}`],
    [
      "Recipient",
      `${RECIPIENT_TYPES[recipientType]}${recipientType.endsWith("licensed") ? ` (${licenceOption(model)})` : ""}`,
    ],
    ["Primary address", `${quote(mail)}: ${PRIMARY_SOURCES[prediction.primarySource]}`],
    [
      "Immutable ID",
      sourceAnchor(object)
        ? `${quote(immutableId(object))}, from ${anchorAttribute(object)}`
        : "unknown: the export has no GUID for it",
    ],
  ];
  return steps.filter((step) => step !== false);
}
