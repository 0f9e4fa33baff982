import { describePlace, PreflightError } from "../../common/error.js";
import { formatNumber } from "../../common/text.js";
import type { InputWarning } from "../../result/input-warning.js";
import { BadRecord } from "./bad-record.js";

interface Note extends InputWarning {
  times: number;
}

/** What reading one export has shown: its counts, each kind of loss once with a count, and each bad record. */
export class ExportLog {
  entries = 0;
  changes = 0;
  /** Known only once the whole file is read. */
  encoding = {
    /** Its code page was guessed. */
    guessed: false,
    /** It holds no Unicode, so a question mark may stand for a lost letter. */
    lossy: false,
    /** Some value holds a question mark or U+FFFD. */
    hasPlaceholders: false,
  };
  #notes = new Map<string, Note>();

  constructor(
    readonly file: string,
    readonly skipBadRecords: boolean,
  ) {}

  /** For a table within the file that has other columns, and so counts as an export of its own. Warnings stay together. */
  fork(): ExportLog {
    const part = new ExportLog(this.file, this.skipBadRecords);
    part.#notes = this.#notes;
    part.encoding = this.encoding;
    return part;
  }

  /** Keeps the first message for a code and topic, and counts the rest. */
  warn(code: InputWarning["code"], message: string, line?: number, topic = ""): void {
    const note = this.#notes.get(code + topic);
    if (note) note.times++;
    else
      this.#notes.set(code + topic, {
        code,
        message: `${describePlace({ file: this.file, line })}: ${message}`,
        times: 1,
      });
  }

  refusal(message: string, line?: number): PreflightError {
    return new PreflightError(message, { file: this.file, line });
  }

  /** Stops the run at a bad record, or lists it if the user asked to go on. */
  reject(error: unknown, line: number): void {
    if (!(error instanceof BadRecord)) throw error;
    if (!this.skipBadRecords) {
      throw this.refusal(`${error.message}, or pass --skip-bad-records to go on without this record.`, line);
    }
    const message = `${error.message}. The record was left out, so conflicts with it are not predicted.`;
    this.warn("bad-record", message, line, String(this.#notes.size));
  }

  get warnings(): InputWarning[] {
    return [...this.#notes.values()].map(({ code, message, times }) => ({
      code,
      message: times > 1 ? `${message} (${formatNumber(times)} times in this file.)` : message,
    }));
  }
}
