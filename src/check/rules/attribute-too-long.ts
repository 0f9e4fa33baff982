import { formatNumber, quote } from "../../common/text.js";
import type { DirectoryObject } from "../../directory/object.js";
import { defineRule } from "../rule.js";
import { SOURCES } from "../shared/sources.js";

const LENGTHS = [
  ["displayName", 256, (object: DirectoryObject) => object.displayName],
  ["givenName", 64, (object: DirectoryObject) => object.givenName],
  ["sn", 64, (object: DirectoryObject) => object.sn],
  ["mail", 256, (object: DirectoryObject) => object.mail],
  ["mailNickname", 64, (object: DirectoryObject) => object.mailNickname],
  ["targetAddress", 256, (object: DirectoryObject) => object.targetAddress],
] as const;

const SIZES = [
  ["userCertificate", 15, "values"],
  ["userSMIMECertificate", 15, "values"],
  ["thumbnailPhoto", 100 * 1024, "bytes"],
] as const;

export default defineRule({
  id: "attribute-too-long",
  severity: "error",
  harm: "mail",
  title: "Value is too long",
  when: `\`displayName\`, \`mail\` or \`targetAddress\` is over 256 characters; \`givenName\`, \`sn\` or \`mailNickname\` is over 64; \`userCertificate\` or \`userSMIMECertificate\` has over 15 values; or \`thumbnailPhoto\` is over 100 KB. The rule's link gives the limits of \`displayName\`, \`givenName\` and \`targetAddress\`. Other pages give those of [\`sn\` and \`mailNickname\`](${SOURCES.graphUser}), [the certificates](${SOURCES.errors}) and [the photo](${SOURCES.attributes}). The limit of \`mail\` is on none of them: it is the one in IdFix's source code.`,
  effect: "The object may fail to synchronise.",
  usualCause: "A description was typed into a name, or expired certificates have piled up.",
  remedy:
    "Keep displayName, mail and targetAddress to 256 characters; givenName, sn and mailNickname to 64; certificates to 15 of each kind; and the photo to 100 KB.",
  recipes: ["set-attribute"],
  action: "Shorten the values that are too long",
  source: SOURCES.prepare,
  piecewise: true,
  check({ predictions }, raise) {
    for (const prediction of predictions) {
      const { object } = prediction;
      const report = (attribute: string, value: string | null, size: number, limit: number, unit: string) =>
        raise(prediction, {
          cause: { type: "over-limit", size, limit },
          attribute,
          value,
          about: attribute,
          message: `${attribute}${value === null ? "" : ` ${quote(value)}`} has ${formatNumber(size)} ${unit}, so the object may fail to synchronise.`,
          advice: `Bring ${attribute} down to ${formatNumber(limit)} ${unit} or fewer.`,
        });
      for (const [attribute, limit, read] of LENGTHS) {
        const value = read(object);
        if (value !== null && value.length > limit) report(attribute, value, value.length, limit, "characters");
      }
      if (object.sizes === null) continue;
      for (const [attribute, limit, unit] of SIZES) {
        const size = object.sizes[attribute] ?? 0;
        if (size > limit) report(attribute, null, size, limit, unit);
      }
    }
  },
});
