import { once } from "node:events";
import { parentPort, workerData } from "node:worker_threads";
import type { Host } from "../run/host.js";
import { runJob } from "./commands.js";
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

const scratch = (path: string) => send({ type: "scratch", path });
const exit = await runJob(
  job,
  { name: "standard input", content: readStdin() },
  { stdout, scratch, progress: progress() },
);
send({ type: "done", ...exit });
