import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { runJob } from "../../dist/cli/commands.js";
import { runProgram } from "../../dist/cli/program.js";
import { VERIFIED } from "./directory.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const MAIN = join(ROOT, "dist", "cli", "main.js");
export const TENANT = ["--verified", VERIFIED.join(",")];

export const fixture = (...parts) => join(ROOT, "fixtures", ...parts);
export const SAMPLE = [fixture("sample", "contoso.ldif"), "--domains", fixture("sample", "domains.csv")];

export function start(command, args, options = {}) {
  const child = spawn(command, args, { ...options, env: { ...process.env, ...options.env } });
  const [out, err] = [[], []];
  child.stdout?.on("data", (chunk) => out.push(chunk));
  child.stderr.on("data", (chunk) => err.push(chunk));
  child.stdin.on("error", () => {});
  const done = new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (code) =>
      resolve({ code, stdout: Buffer.concat(out).toString(), stderr: Buffer.concat(err).toString() }),
    );
  });
  return { child, done };
}

export function run(command, args, { input, ...options } = {}) {
  const { child, done } = start(command, args, options);
  child.stdin.end(input);
  return done;
}

/** The whole command line, from arguments to exit code, without the cost of a process and a thread. */
async function runHere(args, { cwd, input = "" }) {
  const [out, err] = [[], []];
  const stdout = async (chunk) => void out.push(Buffer.from(chunk));
  process.chdir(cwd);
  const code = await runProgram(args, {
    terminal: { stdoutIsTty: false, stdoutColour: false, stderrColour: false },
    stdout,
    stderr: (text) => err.push(text),
    run: (job) => runJob(job, { name: "standard input", content: input }, { stdout }),
  }).finally(() => process.chdir(ROOT));
  return { code, stdout: Buffer.concat(out).toString(), stderr: err.join("") };
}

/** A folder of its own for one test, with the command running in it. */
export function workspace(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "preflight-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  const path = (name) => join(folder, name);
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    folder,
    path,
    write,
    read: (name) => readFileSync(path(name), "utf8"),
    bytes: (name) => readFileSync(path(name)),
    list: (name = ".") => readdirSync(path(name)).sort(),
    cli: (args, options = {}) => runHere(args, { cwd: folder, ...options }),
    /** For what only a real process shows: its environment, streams, heap and signals. */
    spawn: (args, options = {}) => run(process.execPath, [MAIN, ...args], { cwd: folder, ...options }),
    start: (args) => start(process.execPath, [MAIN, ...args], { cwd: folder }),
  };
}
