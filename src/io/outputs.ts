import { createHash } from "node:crypto";
import {
  closeSync,
  createReadStream,
  createWriteStream,
  fsyncSync,
  openSync,
  rmdirSync,
  statSync,
  utimes,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { fileError } from "../common/error.js";
import { BLOCK, inBlocks } from "./blocks.js";
import { lockState } from "./lock.js";
import { prepareTarget } from "./paths.js";
import type { Replacement } from "./replace.js";
import { replaceAll, restrictToOwner } from "./replace.js";
import { removeQuietly, scratchName, sweep } from "./scratch-files.js";

const HEARTBEAT = 20_000;

/** Writes all of a file and ends the stream. */
export type Writer = (out: Writable) => Promise<void>;

export interface OutputHost {
  /** A file that must be removed if the run is stopped from outside. */
  scratch?(path: string): void;
  stdout?(chunk: Uint8Array): Promise<void>;
}

export function textWriter(pieces: Iterable<string>): Writer {
  return (out) => pipeline(inBlocks(pieces), out);
}

/** The files of one run. They are written aside and put in place together, so each appears whole or not at all. */
export class Outputs {
  readonly #replacements: (Replacement & { temporary: string })[] = [];
  readonly #temporaries = new Map<string, string>();
  readonly #swept = new Set<string>();
  readonly #retired: Replacement[] = [];
  readonly #scratch: string[] = [];
  readonly #madeFolders: string[] = [];
  readonly #heartbeat = setInterval(() => {
    for (const path of this.#scratch) utimes(path, new Date(), new Date(), () => {});
  }, HEARTBEAT).unref();

  private constructor(private readonly host: OutputHost) {}

  /** Whatever `work` has not committed when it ends is removed. */
  static async during<Result>(host: OutputHost, work: (outputs: Outputs) => Promise<Result>): Promise<Result> {
    const outputs = new Outputs(host);
    try {
      return await work(outputs);
    } finally {
      outputs.#tidy();
    }
  }

  /** Shows that the file can be written, before any long work. Files are committed in the order of these calls. */
  reserve(file: string, { secret = false, like = file } = {}): void {
    const target = prepareTarget(file, this.#madeFolders);
    const temporary = join(dirname(target), scratchName(basename(target), "tmp"));
    try {
      // A report that its owner has made private stays so.
      const mode = secret ? 0o600 : (statSync(like, { throwIfNoEntry: false })?.mode ?? 0o666) | 0o600;
      this.#track(temporary);
      closeSync(openSync(temporary, "wx", mode));
      if (secret) restrictToOwner(temporary);
      if (!this.#swept.has(dirname(target))) sweep(dirname(target));
      this.#swept.add(dirname(target));
    } catch (error) {
      throw fileError(error, "write", file);
    }
    this.#replacements.push({ file, target, temporary });
    this.#temporaries.set(file, temporary);
  }

  async lock(file: string): Promise<void> {
    this.#track(await lockState(prepareTarget(file, this.#madeFolders), file));
  }

  async write(file: string, writer: Writer): Promise<void> {
    const temporary = this.#temporaries.get(file);
    try {
      if (temporary === undefined) await writer(this.#stdout());
      else await writeDurably(temporary, writer);
    } catch (error) {
      throw fileError(error, "write", temporary === undefined ? "standard output" : file);
    }
  }

  /** Whether committing would leave the file other than it is: one that is not written here counts too. */
  async wouldChange(file: string): Promise<boolean> {
    const temporary = this.#temporaries.get(file);
    try {
      return temporary === undefined || (await digest(temporary)) !== (await digest(file));
    } catch (error) {
      throw fileError(error, "read", file);
    }
  }

  /** Moves a file that is there to another name, before anything can replace it. */
  async moveAside(file: string, name: string): Promise<void> {
    const isReplaced = this.#temporaries.has(file);
    this.reserve(name, { like: file });
    this.#replacements.unshift(...this.#replacements.splice(-1));
    await this.write(name, (out) => pipeline(createReadStream(file), out));
    if (!isReplaced) this.#retired.push({ file, target: file, temporary: null });
  }

  async commit(): Promise<void> {
    await replaceAll([...this.#replacements, ...this.#retired]);
  }

  #stdout(): Writable {
    const { stdout = () => Promise.resolve() } = this.host;
    return new Writable({ write: (chunk: Buffer, _, done) => void stdout(chunk).then(() => done(), done) });
  }

  #track(path: string): void {
    this.#scratch.push(path);
    this.host.scratch?.(path);
  }

  #tidy(): void {
    clearInterval(this.#heartbeat);
    this.#scratch.forEach(removeQuietly);
    try {
      for (const folder of this.#madeFolders.reverse()) rmdirSync(folder);
    } catch {
      // It holds what was committed.
    }
  }
}

async function digest(path: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest("hex");
}

async function writeDurably(path: string, writer: Writer): Promise<void> {
  const out = createWriteStream(path, { flags: "r+", highWaterMark: 2 * BLOCK });
  const closed = new Promise<void>((resolve) => out.once("close", resolve));
  try {
    await writer(out);
  } finally {
    out.destroy();
    await closed;
  }
  if (out.errored) throw out.errored;
  const descriptor = openSync(path, "r+");
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
