#!/usr/bin/env node
import { runProgram } from "./program.js";
import { supervise } from "./supervise.js";

// A failed write is reported to whoever made it. Without a listener it would also be thrown.
process.stdout.on("error", () => {});
process.stderr.on("error", () => {});

function hasColour(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}

process.exitCode = await runProgram(process.argv.slice(2), {
  terminal: {
    stdoutIsTty: process.stdout.isTTY === true,
    stdoutColour: hasColour(process.stdout),
    stderrColour: hasColour(process.stderr),
  },
  stdout: (text) => process.stdout.write(text),
  stderr: (text) => process.stderr.write(text),
  run: supervise,
});
