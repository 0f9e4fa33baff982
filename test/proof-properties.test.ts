import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { isOfCircle } from "../dist/fix/proof/circle-audit.js";
import { Links } from "../dist/fix/proof/links.js";
import { WorkingCopy } from "../dist/fix/proof/working-copy.js";
import { audit, fix } from "../dist/index.js";
import { cloudAddresses } from "../dist/result/prediction.js";
import { runFix } from "../dist/run/fix.js";
import { licensed } from "./support/arbitrary.ts";
import { workspace } from "./support/cli.ts";
import { INITIAL } from "./support/directory.ts";
import { changesIn, person, UNSAFE } from "./support/fix.ts";
import { exportsOf } from "./support/forests.ts";
import { FEW_RUNS } from "./support/seed.ts";
import { joinedTangle, tangle, tangledTenant } from "./support/tangles.ts";
import { asFile, inputsOf, mailbox, tenantOf } from "./support/tenant.ts";

const wishes = fc.record({
  mapSuffix: fc.constantFrom({}, { "corp.local": "contoso.com" }),
  upnFromPrimary: fc.boolean(),
  removeAliases: fc.subarray(["corp.local"]),
});
const oneForest = tangle.map((list) => exportsOf(list));
const twoForests = joinedTangle.map(({ list, matchUsers }) => ({ ...exportsOf(list), matchUsers }));
const noTenant = fc.record({ licensed });
const tenant = tangledTenant.map((cloud) => ({ tenant: [asFile(tenantOf(cloud))] }));
const settingsOf = (...parts) => fc.tuple(...parts, wishes).map((values) => Object.assign({}, ...values));

/** What an audit says of one object. */
function stateOf(prediction, findings) {
  const { object, upn, moera, nickname, mail, match } = prediction;
  return {
    dn: object.dn,
    cloud: { upn, moera, nickname, mail, addresses: cloudAddresses(prediction).sort() },
    match: match && {
      ...match,
      target: match.target?.id,
      runnerUp: match.runnerUp?.id,
      rival: match.rival?.id,
      namesake: match.namesake?.id,
    },
    findings: findings
      .filter((finding) => finding.muted === null && isOfCircle(finding))
      .map(({ severity, rule, about }) => `${severity} ${rule.id} ${about}`)
      .sort(),
  };
}

/** Every object after all the fixes, as the planner's working copy has it and as the second audit does. */
async function bothAudits(settings, inExcerpts = false) {
  const keep = vi.spyOn(WorkingCopy.prototype, "keep");
  if (inExcerpts) {
    // These directories are small, so every circle is made to count as large, and three as a crowd.
    vi.spyOn(Links.prototype, "circlesOf").mockImplementation((all) => ({ circles: [], inLarge: [...all] }));
    vi.spyOn(Links.prototype, "isCrowd").mockImplementation(({ members }) => members.size > 2);
  }
  try {
    const { plan, result } = await runFix([], { ...settings, ...UNSAFE });
    const [copy] = keep.mock.contexts;
    const predictions = copy ? plan.predictions : [];
    const held = predictions.map((_, position) => copy.at(position));
    const findingsOf = (one) => plan.after.filter(({ prediction }) => prediction === one);
    return {
      local: held.map(({ prediction, findings }) => stateOf(prediction, findings)),
      whole: predictions.map((prediction) => stateOf(prediction, findingsOf(prediction))),
      // Only an edit that has company in its circle, and leaves somebody outside it, puts the circles to the test.
      isTelling: held.some(({ prediction }, position) => {
        const company = new Set(copy.names.links.of(position).flatMap(({ members }) => [...members]));
        const isEdited = prediction.object !== result.predictions[position].object;
        return isEdited && company.size > 1 && company.size < held.length;
      }),
    };
  } finally {
    vi.restoreAllMocks();
  }
}

const serious = ({ findings }) => findings.flatMap(({ severity, key }) => (severity === "info" ? [] : key));
const sendsAsMoera = ({ cloud }) => cloud.mail?.endsWith(INITIAL) ?? false;

describe.each([
  ["one forest", settingsOf(oneForest, noTenant)],
  ["a tenant", settingsOf(oneForest, tenant)],
  ["joins", settingsOf(twoForests, noTenant)],
  ["joins and a tenant", settingsOf(twoForests, tenant)],
])("with %s", (_, inputs) => {
  test.for(["circles", "excerpts"])(
    "the audits of %s add up to an audit of the whole edited directory",
    async (part) => {
      let telling = 0;
      await fc.assert(
        fc.asyncProperty(inputs, async (settings) => {
          const { local, whole, isTelling } = await bothAudits(settings, part === "excerpts");
          expect(local).toEqual(whole);
          if (isTelling) telling++;
        }),
      );
      expect(telling).toBeGreaterThan(fc.readConfigureGlobal().numRuns / 10);
    },
  );

  test("the change file clears what fix says that it clears, and leaves nobody worse off", async () => {
    const space = workspace();
    const out = [space.path("fixes.ldif"), space.path("plan.csv")];
    let cleared = 0;
    await fc.assert(
      fc.asyncProperty(inputs, fc.boolean(), async (settings, unsafeFixes) => {
        const said = await fix({ ...settings, unsafeFixes, out });
        const before = await audit(settings);
        const after = await audit({ ...settings, exports: [...settings.exports, out[0]] });
        expect(after.summary).toMatchObject(said.after);

        const promised = before.findings.filter(({ proposal }) => proposal && (proposal.safe || unsafeFixes));
        const left = new Set(after.findings.map(({ key }) => key));
        expect(promised.filter(({ key }) => left.has(key))).toEqual([]);
        cleared += promised.length;

        for (const { dn, rule: rules } of said.rows.filter(({ apply, rule }) => apply && rule)) {
          const { id } = before.objects.find((object) => [object.dn, ...object.joined].includes(dn));
          for (const rule of rules.split(", ")) {
            const named = before.findings.filter((finding) => finding.object === id && finding.rule === rule);
            if (named.length > 0) expect(named.filter(({ key }) => left.has(key))).not.toEqual(named);
          }
        }

        expect(serious(before)).toEqual(expect.arrayContaining(serious(after)));
        const outcomes = ({ objects }) => objects.map(({ id, match }) => [id, match?.cloudId, match?.blockedBy]);
        expect(outcomes(after)).toEqual(outcomes(before));
        expect(after.objects.filter((object, i) => sendsAsMoera(object) && !sendsAsMoera(before.objects[i]))).toEqual(
          [],
        );
      }),
      FEW_RUNS,
    );
    expect(cleared).toBeGreaterThan(FEW_RUNS.numRuns / 4);
  });
});

test.for([0, 11])("a second account stays in doubt when it takes over number %i of 12 namesakes", async (number) => {
  const name = { displayName: "Ann Lee" };
  const users = Object.fromEntries(
    Array.from({ length: 12 }, (_, i) => [`c${i}`, mailbox(`lee${i}`, [`alias${i}`], name)]),
  );
  const objects = {
    second: { displayName: "Ann Lee ", userPrincipalName: "second@contoso.com", mail: `lee${number}@contoso.com` },
    owner: { ...name, userPrincipalName: "owner@contoso.com" },
    bystander: person("bob", ["bob"]),
  };
  const inputs = inputsOf(objects, { users });
  expect(changesIn((await fix({ ...inputs, ...UNSAFE })).rows).filter((row) => row.includes("alias"))).toEqual([]);
  const { local, whole } = await bothAudits(inputs);
  expect(whole[0].findings).toContain(`warning match-doubtful c${number}`);
  expect(local).toEqual(whole);
});
