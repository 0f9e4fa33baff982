import { existsSync, lstatSync, mkdirSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { errorCode, fileError, PreflightError } from "../common/error.js";

const MOST_LINKS = 16;

/** Where a path leads, through any links, whether or not the file is there yet. */
function realTarget(path: string, links = 0): string {
  const absolute = resolve(path);
  if (existsSync(absolute)) return realpathSync(absolute);
  if (dirname(absolute) === absolute) return absolute;
  const inFolder = join(realTarget(dirname(absolute), links), basename(absolute));
  const dangling = links < MOST_LINKS && lstatSync(inFolder, { throwIfNoEntry: false })?.isSymbolicLink();
  return dangling ? realTarget(resolve(dirname(inFolder), readlinkSync(inFolder)), links + 1) : inFolder;
}

function identityOf(path: string): string {
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    if (stats?.ino) return `${stats.dev}:${stats.ino}`;
    return process.platform === "linux" ? realTarget(path) : realTarget(path).toLowerCase();
  } catch {
    // Reading or writing it will fail, with a better message than could be given here.
    return path;
  }
}

export function checkDistinct(outputs: readonly string[], inputs: readonly string[]): void {
  const read = new Map(inputs.map((path) => [identityOf(path), path]));
  const written = new Set<string>();
  for (const file of outputs) {
    const identity = identityOf(file);
    if (read.has(identity)) {
      throw new PreflightError(`writing it would overwrite the input ${read.get(identity)}. Choose another name.`, {
        file,
      });
    }
    if (written.has(identity))
      throw new PreflightError("two outputs would be this one file. Give each its own name.", { file });
    written.add(identity);
  }
}

/** The file's real path, with its folder made. `made` gains each folder that was not there. */
export function prepareTarget(file: string, made: string[]): string {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (stats && !stats.isFile()) {
      throw new PreflightError(
        `cannot write it: it is ${stats.isDirectory() ? "a folder" : "a device or pipe"}. Name a file.`,
        { file },
      );
    }
    const target = realTarget(file);
    makeFolder(dirname(target), made);
    return target;
  } catch (error) {
    throw fileError(error, "write", file);
  }
}

/** Node's recursive mkdir never returns under /proc, and does not name every folder that it makes. */
function makeFolder(folder: string, made: string[]): void {
  if (existsSync(folder) || dirname(folder) === folder) return;
  makeFolder(dirname(folder), made);
  try {
    mkdirSync(folder);
    made.push(folder);
  } catch (error) {
    if (errorCode(error) !== "EEXIST") throw error;
  }
}
