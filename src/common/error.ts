import { shorten } from "./text.js";

export interface Place {
  file: string;
  line?: number;
  /** What the user's program calls a line. */
  unit?: "row";
}

/** A fault in the input or the settings. The message is complete: where, why, and what to do. */
export class PreflightError extends Error {
  override readonly name = "PreflightError";
  readonly file: string | null;
  readonly line: number | null;
  readonly #lines: readonly string[];

  constructor(message: string, place?: Place, furtherLines: readonly string[] = []) {
    const lines = [place ? `${describePlace(place)}: ${message}` : message, ...furtherLines];
    super(lines.join("\n"));
    this.#lines = lines;
    this.file = place?.file ?? null;
    this.line = place?.line ?? null;
  }

  /** The message as its own lines. A line break within one of them is some value's. */
  static linesOf(error: PreflightError): readonly string[] {
    return error.#lines;
  }
}

export function describePlace({ file, line, unit }: Place): string {
  return line === undefined ? file : `${file}, ${unit ?? "line"} ${line}`;
}

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

const IN_USE = "another program has it open. Close it (Excel locks the files it shows) and run again";
const DENIED = "permission is denied. Check its permissions, and that no other program has it open";
const FULL = "the disk is full. Free some space, or choose another folder";
const UNREACHABLE =
  "its disk or network share cannot be reached. Check the server's name, the connection, and that this account may use the share";
const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder. Check the path",
  ENOTDIR: "part of the path is a file, not a folder. Check the path",
  EISDIR: "it is a folder. Name a file",
  EACCES: DENIED,
  EPERM: DENIED,
  EBUSY: IN_USE,
  EROFS: "the disk is read-only. Choose another folder",
  ENOSPC: FULL,
  EDQUOT: FULL,
  EFBIG: "the file would be larger than this system allows. Choose another disk, or raise the limit",
  // Windows has many codes for a share that is gone or refuses the account, and Node has a name for none of them.
  UNKNOWN: UNREACHABLE,
  EHOSTDOWN: UNREACHABLE,
  EHOSTUNREACH: UNREACHABLE,
  ENETUNREACH: UNREACHABLE,
  ESTALE: UNREACHABLE,
  ETIMEDOUT: UNREACHABLE,
  ENAMETOOLONG: "the name is too long. Check the path",
  EPIPE: "the program reading it has stopped",
};

/** Words a failed file operation. Anything that is not one comes back as it is. */
export function fileError(error: unknown, action: "read" | "write", file: string): unknown {
  const code = errorCode(error);
  if (error instanceof PreflightError || !code || !/^(?:E[A-Z]+|UNKNOWN)$/.test(code)) return error;
  const cause = SYSTEM_CAUSES[code] ?? `the system reported ${code}. Check the path and the disk`;
  return new PreflightError(`cannot ${action} it: ${cause}.`, {
    file: code === "ENAMETOOLONG" ? shorten(file, 40) : file,
  });
}
