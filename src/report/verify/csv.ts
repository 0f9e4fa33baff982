import { mapLazily } from "../../common/collections.js";
import type { Verification } from "../../result/verification.js";
import { csvText, join } from "../csv-text.js";
import { toDifference, toQuarantine } from "./json.js";

export function differencesCsv({ differences }: Verification): Iterable<string> {
  return csvText(
    {
      outcome: ({ outcome }) => outcome,
      name: ({ name }) => name,
      field: ({ field }) => field,
      predicted: ({ predicted }) => predicted,
      actual: ({ actual }) => actual,
      why: ({ why }) => why,
      reasons: ({ reasons }) => join(reasons),
      dn: ({ dn }) => dn,
      object: ({ object }) => object,
      cloudId: ({ cloudId }) => cloudId,
    },
    mapLazily(differences, toDifference),
  );
}

export function quarantinedCsv({ quarantined }: Verification): Iterable<string> {
  return csvText(
    {
      name: ({ name }) => name,
      attribute: ({ attribute }) => attribute,
      value: ({ value }) => value,
      since: ({ since }) => since,
      recorded: ({ recorded }) => recorded,
      otherParty: ({ otherParty }) => otherParty?.name ?? null,
      otherCloudId: ({ otherParty }) => otherParty?.cloudId ?? null,
      message: ({ message }) => message,
      dn: ({ dn }) => dn,
      object: ({ object }) => object,
      cloudId: ({ cloudId }) => cloudId,
    },
    mapLazily(quarantined, toQuarantine),
  );
}

/** The differences alone would not say how much was compared, or that nothing was. */
export function countsCsv({ fields, assumptions }: Verification): Iterable<string> {
  return csvText(
    {
      type: ({ type }) => type,
      name: ({ name }) => name,
      agrees: ({ agrees }) => agrees,
      explained: ({ explained }) => explained,
      differs: ({ differs }) => differs,
    },
    [
      ...Object.entries(fields).map(([name, tally]) => ({ type: "field", name, ...tally })),
      ...[...assumptions].map(([name, tally]) => ({ type: "assumption", name, ...tally })),
    ],
  );
}
