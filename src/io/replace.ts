import { spawnSync } from "node:child_process";
import { closeSync, copyFileSync, existsSync, fsyncSync, linkSync, openSync, renameSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { errorCode, fileError } from "../common/error.js";
import { removeQuietly, scratchName } from "./scratch-files.js";

const RETRIES = 6;

export interface Replacement {
  /** As the user wrote it. */
  file: string;
  target: string;
  temporary: string;
}

/** Puts every file in place, in order. If one fails, those before it are put back as they were. */
export async function replaceAll(replacements: readonly Replacement[]): Promise<void> {
  const backups: string[] = [];
  const done: { target: string; backup: string | null }[] = [];
  try {
    for (const replacement of replacements) {
      const { file, target, temporary } = replacement;
      try {
        const needsBackup = replacement !== replacements.at(-1) && existsSync(target);
        const backup = needsBackup ? join(dirname(target), scratchName(basename(target), "tmp")) : null;
        if (backup) {
          backups.push(backup);
          keepCopy(target, backup);
        }
        await rename(temporary, target);
        done.push({ target, backup });
        flushFolder(dirname(target));
      } catch (error) {
        throw fileError(error, "write", file);
      }
    }
  } catch (error) {
    for (const { target, backup } of done) {
      if (backup) await rename(backup, target).catch(() => {});
      else removeQuietly(target);
    }
    throw error;
  } finally {
    backups.forEach(removeQuietly);
  }
}

function keepCopy(path: string, copy: string): void {
  try {
    linkSync(path, copy);
  } catch {
    copyFileSync(path, copy);
  }
}

/** On Windows a virus scanner or the indexer often holds a new file for a moment. */
async function rename(from: string, to: string): Promise<void> {
  for (let attempt = 0; ; attempt++) {
    try {
      return renameSync(from, to);
    } catch (error) {
      const held = process.platform === "win32" && ["EPERM", "EBUSY", "EACCES"].includes(errorCode(error) ?? "");
      if (!held || attempt === RETRIES) throw error;
      await setTimeout(25 * 2 ** attempt);
    }
  }
}

/** So that after a power cut the state is never newer than the reports. */
function flushFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(folder, "r");
    fsyncSync(descriptor);
  } catch {
    // Windows and some network file systems cannot do this.
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Windows ignores a file's mode. S-1-3-4 is "owner rights". */
export function restrictToOwner(path: string): void {
  if (process.platform !== "win32") return;
  const icacls = join(process.env.SystemRoot ?? "C:\\Windows", "System32", "icacls.exe");
  spawnSync(icacls, [path, "/inheritance:r", "/grant:r", "*S-1-3-4:F"], { stdio: "ignore", windowsHide: true });
}
