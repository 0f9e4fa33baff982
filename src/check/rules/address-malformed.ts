import { quote } from "../../common/text.js";
import { addressOf, describeMalformation, LONGEST_PROXY_ADDRESS, protocolOf } from "../../directory/address.js";
import { defineRule } from "../rule.js";
import { aboutAddress, discardsOf } from "../shared/discards.js";
import { SOURCES } from "../shared/sources.js";

const ADVICE = "Correct the address or remove it. It may hold no spaces or accents, and at most 256 characters.";

export default defineRule({
  id: "address-malformed",
  severity: "warning",
  harm: "minor",
  title: "Address is malformed",
  when: `An address is discarded because it has no prefix such as \`smtp:\`, is over 256 characters, or is not a well-formed ASCII address. The 256 is from [Prepare for directory synchronization](${SOURCES.prepare}).`,
  effect: "The address is discarded without an error, so mail to it bounces.",
  usualCause: "It was typed into the attribute editor without smtp:, or built from a name with a space or an accent.",
  remedy: "Correct the address, or remove it. In proxyAddresses it needs smtp: before it.",
  recipes: ["add-address", "remove-address", "set-mail"],
  action: "Correct the malformed addresses",
  source: SOURCES.proxyAddresses,
  piecewise: true,
  check({ predictions }, raise) {
    for (const [prediction, proxy] of discardsOf(predictions, "malformed")) {
      const prefixed = protocolOf(proxy) !== null;
      let fault = `${quote(proxy)} has no prefix such as smtp:`;
      if (proxy.length > LONGEST_PROXY_ADDRESS)
        fault = `${quote(proxy)} has ${proxy.length} characters, where the limit is 256`;
      else if (prefixed) fault = `${quote(addressOf(proxy))} ${describeMalformation(addressOf(proxy))}`;
      raise(prediction, {
        cause: { type: "discarded-address", reason: "malformed" },
        ...aboutAddress(prediction, proxy),
        message: `${fault}, so the cloud will discard it.`,
        advice: prefixed ? ADVICE : "Put smtp: before it (SMTP: if it is the primary address), or remove it.",
      });
    }
  },
});
