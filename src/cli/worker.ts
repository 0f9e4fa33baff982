import { once } from "node:events";
import { parentPort, workerData } from "node:worker_threads";
import type { Host } from "../run/host.js";
import type { Exit } from "./commands.js";
import { runCommand, settingsOf } from "./commands.js";
import { describeFailure } from "./failure.js";
import type { Job, Message, WriteResult } from "./messages.js";

const job: Job = workerData;
const send = (message: Message) => parentPort?.postMessage(message);

async function* readStdin(): AsyncGenerator<Buffer> {
  send({ type: "stdin" });
  yield* process.stdin;
}

/** Waits until the text is really out, so that a failed write stops the run before the state moves on. */
async function stdout(chunk: Uint8Array): Promise<void> {
  if (!parentPort) return;
  send({ type: "stdout", chunk });
  const [code]: WriteResult[] = await once(parentPort, "message");
  if (code) throw Object.assign(new Error(code), { code });
}

function progress(): Host["progress"] {
  let last = "";
  return (stage, share) => {
    const now = `${stage} ${share?.toFixed(2)}`;
    if (now !== last) send({ type: "progress", stage, share });
    last = now;
  };
}

let exit: Exit;
try {
  const settings = await settingsOf(job, { name: "standard input", content: readStdin() });
  const scratch = (path: string) => send({ type: "scratch", path });
  exit = await runCommand(job, settings, { stdout, scratch, progress: settings.quiet ? undefined : progress() });
} catch (error) {
  exit = { exitCode: 2, stderr: describeFailure(error) };
}
send({ type: "done", ...exit });
