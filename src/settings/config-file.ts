import { dirname, isAbsolute, join } from "node:path";
import { LIMITS } from "../common/limits.js";
import { parseJson } from "../read/input/json.js";
import { readSmallFile } from "../read/input/small-file.js";
import { configSchema, validate } from "./schema.js";
import type { Settings } from "./settings.js";

const FIRST_ITEMS = 1000;

/** The settings in a config file, with its paths taken as relative to it. */
export async function readConfig(file: string): Promise<Partial<Settings>> {
  const json = parseJson(await readSmallFile(file, LIMITS.configBytes, "a config file"), file);
  // Validation gathers every fault, which takes minutes where a long list is of the wrong things throughout.
  validate(configSchema, startsOfLongLists(json), { file });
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

function startsOfLongLists(json: unknown): Record<string, unknown> {
  const starts: Record<string, unknown> = {};
  if (typeof json !== "object" || json === null) return starts;
  for (const key of Object.keys(configSchema.shape)) {
    const value: unknown = Reflect.get(json, key);
    if (Array.isArray(value) && value.length > FIRST_ITEMS) starts[key] = value.slice(0, FIRST_ITEMS);
  }
  return starts;
}
