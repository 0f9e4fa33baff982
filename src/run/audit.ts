import { mapLazily, NONE } from "../common/collections.js";
import { customDomains } from "../directory/tenant.js";
import { attachProposals } from "../fix/proposals.js";
import { writeState } from "../history/state-file.js";
import { toRecord } from "../history/state-record.js";
import type { Writer } from "../io/outputs.js";
import { Outputs } from "../io/outputs.js";
import { checkDistinct } from "../io/paths.js";
import type { Overview } from "../report/summary/overview.js";
import { overviewOf } from "../report/summary/overview.js";
import type { Result } from "../result/result.js";
import { openState, resolveSettings } from "../settings/resolve.js";
import type { Host, Settings } from "../settings/settings.js";
import { inputFiles, reportFiles } from "./report-files.js";
import type { Stages } from "./stages.js";
import { runStages } from "./stages.js";

export interface Audit {
  result: Result;
  overview: Overview;
  files: string[];
}

/** A whole audit: either every report and the state are written, or nothing is changed. */
export async function runAudit(settings: Settings, host: Host = {}): Promise<Audit> {
  const reports = reportFiles(settings);
  const files = reports.map(({ file }) => file);
  const paths = files.filter((file) => file !== "-");
  checkDistinct(settings.state === undefined ? paths : [...paths, settings.state], inputFiles(settings));
  const state = settings.dryRun ? undefined : settings.state;
  const resolved = await resolveSettings(settings);
  return Outputs.during(host, async (outputs) => {
    if (state !== undefined) await outputs.lock(state);
    const header = await openState(settings, resolved);
    for (const path of paths) outputs.reserve(path);
    if (state !== undefined) outputs.reserve(state, { secret: true });

    const stages = await runStages(settings, resolved, header, host);
    host.progress?.("Proving fixes");
    attachProposals(stages.checked, { suffixes: resolved.suffixes });
    const { result } = stages;
    const overview = overviewOf(result);
    if (state !== undefined) {
      host.progress?.("Writing the state");
      await outputs.write(state, stateWriter(stages));
    }
    for (const { file, render } of reports) {
      host.progress?.(`Writing ${file === "-" ? "the report" : file}`);
      await outputs.write(file, render(result, overview));
    }
    await outputs.commit();
    return { result, overview, files };
  });
}

function stateWriter({ result: { date, model, predictions, findingsOf }, lastRun }: Stages): Writer {
  const { tenant } = model;
  const header = {
    date,
    initialDomain: tenant.initialDomain,
    verifiedDomains: customDomains(tenant),
    objects: predictions.length,
  };
  const records = mapLazily(predictions, (prediction) =>
    toRecord(prediction, findingsOf.get(prediction) ?? NONE, lastRun?.earlierOf(prediction.object)),
  );
  return (out) => writeState(header, records, out);
}
