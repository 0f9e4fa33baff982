import { writeFileSync } from "node:fs";
import { z } from "zod";
import { configSchema } from "../dist/settings/schema.js";

const schema = z.toJSONSchema(configSchema, { io: "input", target: "draft-7" });
writeFileSync(new URL("../config.schema.json", import.meta.url), `${JSON.stringify(schema, null, 2)}\n`);
