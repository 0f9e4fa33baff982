import { dirname, isAbsolute, join } from "node:path";
import { LIMITS } from "../common/limits.js";
import { parseJson } from "../read/input/json.js";
import { readSmallFile } from "../read/input/small-file.js";
import { configSchema, validate } from "./schema.js";
import type { Settings } from "./settings.js";

/** The settings in a config file, with its paths taken as relative to it. */
export async function readConfig(file: string): Promise<Partial<Settings>> {
  const json = parseJson(await readSmallFile(file, LIMITS.configBytes, "a config file"), file);
  const { $schema: _, ...config } = validate(configSchema, json, { file });
  const locate = (path: string) => (path === "-" || isAbsolute(path) ? path : join(dirname(file), path));
  const { exports, tenant, domains, licensed, out, state, plan, share } = config;
  return {
    ...config,
    exports: exports?.map(locate),
    tenant: tenant?.map(locate),
    domains: domains && locate(domains),
    licensed: licensed === undefined || licensed === "all" || licensed === "none" ? licensed : locate(licensed),
    out: out?.map(locate),
    plan: plan && locate(plan),
    state: state && locate(state),
    share: share && locate(share),
  };
}
