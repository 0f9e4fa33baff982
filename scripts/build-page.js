// Bundles the scripts and the style that a report's page carries, from src/page/ into dist/page/.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

await build({
  absWorkingDir: fileURLToPath(new URL("..", import.meta.url)),
  entryPoints: ["src/page/audit.ts", "src/page/verify.ts", "src/page/style.css"],
  outdir: "dist/page",
  bundle: true,
  // Left readable, for whoever must approve a page that holds names.
  minifyWhitespace: false,
  target: ["chrome110", "firefox115", "safari16.4"],
  logLevel: "warning",
});
