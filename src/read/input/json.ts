import { PreflightError } from "../../common/error.js";
import { countLines } from "./text-stream.js";

export function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = error instanceof Error ? error.message : "";
    const position = /at position (\d+)/.exec(reason)?.[1];
    const line = position === undefined ? undefined : countLines(text.slice(0, Number(position))) + 1;
    const hint = /escaped character/.test(reason) ? " Write a backslash as \\\\, or use / in paths." : " Correct it.";
    throw new PreflightError(`it is not valid JSON (${reason.replace(/ in JSON at.*/s, "")}).${hint}`, { file, line });
  }
}
