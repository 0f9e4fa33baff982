import { audit } from "../../dist/index.js";
import { runFix } from "../../dist/run/fix.js";
import { workspace } from "./cli.ts";
import { VERIFIED } from "./directory.ts";

/** Runs `fix` in this process and audits with and without its files. */
export async function fixOf(content, { unsafeFixes, fixRule, fixOu, ...options } = {}, space = workspace()) {
  const settings = (...changes) => ({
    verified: VERIFIED,
    ...options,
    exports: [content, changes].flat().map((text, i) => ({ name: `file${i}`, content: text })),
  });
  const fix = async (...earlier) => {
    await runFix(space.path("fixes.ldif"), { ...settings(...earlier), unsafeFixes, fixRule, fixOu }, {});
    return [space.read("fixes.ldif"), space.read("fixes.undo.ldif")];
  };
  const [changes, undo] = await fix();
  return {
    changes,
    undo,
    before: await audit(settings()),
    after: await audit(settings(changes)),
    undone: () => audit(settings(changes, undo)),
    again: async () => (await fix(changes))[0],
  };
}
