import { open } from "node:fs/promises";
import { errorCode, fileError, PreflightError } from "../common/error.js";
import { SHARE_MARK } from "../report/verify/share.js";

/** --share is easily taken for a flag, and then names the export that follows it. So it replaces only its own kind. */
export async function checkShareFile(file: string): Promise<void> {
  if (file === "-") throw new PreflightError("--share names a file, so that you can read it before you share it.");
  const advice = "Give --share a new name, such as share.json.";
  if (/\.(?:xlsx|csv|html|ldif|ldf)$/i.test(file))
    throw new PreflightError(`the file to share is JSON. ${advice}`, { file });
  const start = await readStart(file);
  if (start !== "" && !start.includes(SHARE_MARK))
    throw new PreflightError(`it is no earlier file to share, and --share would replace it. ${advice}`, { file });
}

async function readStart(file: string): Promise<string> {
  try {
    const handle = await open(file);
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(200)).finally(() => handle.close());
    return buffer.toString("utf8", 0, bytesRead);
  } catch (error) {
    if (errorCode(error) === "ENOENT") return "";
    throw fileError(error, "read", file);
  }
}
