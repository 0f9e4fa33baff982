import { constants } from "node:os";
import { Worker } from "node:worker_threads";
import { errorCode } from "../common/error.js";
import { removeQuietly } from "../io/scratch-files.js";
import { describeFailure } from "./failure.js";
import type { Exit, Job, Message, WriteResult } from "./messages.js";
import { ProgressBar } from "./progress.js";
import { THREAD_LIMITS, tuneV8 } from "./tune-v8.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Runs a job in a thread of its own, and gives how it ended. This thread stays free to draw progress and to answer
 * Ctrl-C, and it outlives a full heap, which would otherwise end in V8's crash report.
 */
export function supervise(job: Job): Promise<Exit> {
  tuneV8();
  const worker = new Worker(new URL("./worker.js", import.meta.url), {
    workerData: job,
    stdin: true,
    resourceLimits: THREAD_LIMITS,
  });
  const bar = new ProgressBar();
  const scratch: string[] = [];
  let piping = false;
  let ended = false;
  return new Promise((resolve) => {
    const end = async (exitCode: number, stderr: string) => {
      if (ended) return;
      ended = true;
      if (piping) process.stdin.unpipe().destroy();
      await worker.terminate();
      bar.clear();
      scratch.forEach(removeQuietly);
      resolve({ exitCode, stderr });
    };
    for (const signal of SIGNALS) process.once(signal, () => end(128 + constants.signals[signal], "Stopped.\n"));
    worker.on("error", (error) => end(2, describeFailure(error)));
    worker.on("exit", () => end(2, describeFailure(new Error("the work stopped without a result"))));
    worker.on("message", (message: Message) => {
      if (message.type === "progress") bar.update(message.stage, message.share);
      else if (message.type === "scratch") scratch.push(message.path);
      else if (message.type === "done") end(message.exitCode, message.stderr);
      else if (message.type === "stdout") {
        if (process.stdout.isTTY) bar.clear();
        writeOut(message.chunk).then((result) => worker.postMessage(result));
      } else if (worker.stdin) {
        piping = true;
        const failed = (error: Error) => end(2, `error: standard input: cannot read it (${errorCode(error)}).\n`);
        process.stdin.on("error", failed).pipe(worker.stdin);
      }
    });
  });
}

async function writeOut(chunk: Uint8Array): Promise<WriteResult> {
  const failure = await new Promise((resolve) => process.stdout.write(chunk, resolve)).catch((error) => error);
  return failure ? (errorCode(failure) ?? "EIO") : null;
}
