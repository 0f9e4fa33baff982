import { LIMITS, mebibytes } from "../../common/limits.js";
import { quote } from "../../common/text.js";
import { MEMBER } from "../../directory/further.js";
import { EXPORT_AGAIN } from "../advice.js";
import { lineTooLong } from "../input/text-stream.js";
import { BadRecord } from "../records/bad-record.js";
import type { ReaderContext } from "../records/reader.js";
import { ChangeBuilder } from "./change-builder.js";
import { Descriptions } from "./descriptions.js";
import { EntryBuilder } from "./entry-builder.js";
import { isUrl, readValue } from "./line.js";
import { isSearchOutput, SearchProgress } from "./search-progress.js";

const CR = 13;
const SPACE = 32;
const HASH = 35;
/** What a line costs in memory however short it is, so that a flood of tiny ones meets the limits too. */
const LEAST_COST = 32;
const UNFINISHED_ADDRESS = /^(?:(?:mail|userPrincipalName): *|proxyAddresses: *smtp:)[^@:]*(?:@[^.]*\.?)?$/i;

export function startsLikeLdif(head: string): boolean {
  const first = /^[^#\s].*/m.exec(head)?.[0];
  return first === undefined || /^(?:dn|version|ref|search) *:/i.test(first) || isSearchOutput(first);
}

/** Reads RFC 2849 and what ldifde, ldapsearch and ldbsearch add to it. docs/architecture.md says why it is our own. */
export class LdifReader {
  readonly search: SearchProgress;
  readonly #descriptions: Descriptions;
  #record: EntryBuilder | ChangeBuilder | "skipping" | null = null;
  #keptBytes = 0;
  #memberBytes = 0;

  constructor(private readonly context: ReaderContext) {
    this.search = new SearchProgress(context.log);
    this.#descriptions = new Descriptions(context);
  }

  async read(blocks: AsyncIterable<string>): Promise<void> {
    let line = 0;
    let unfolded = "";
    let firstLine = 0;
    this.context.text.mayKeepCrlf = true;
    for await (const block of blocks) {
      for (let start = 0, next = 0; start < block.length; start = next) {
        next = block.indexOf("\n", start) + 1;
        const end = next - start > 1 && block.charCodeAt(next - 2) === CR ? next - 2 : next - 1;
        line++;
        if (unfolded !== "" && block.charCodeAt(start) === SPACE) unfolded += block.slice(start + 1, end);
        else {
          if (unfolded !== "") this.#take(unfolded, firstLine);
          unfolded = block.slice(start, end);
          firstLine = line;
          if (start === end) this.#endRecord();
        }
        if (Math.max(unfolded.length, (line - firstLine) * LEAST_COST) > LIMITS.ldifLineBytes) {
          throw lineTooLong(LIMITS.ldifLineBytes, { file: this.context.text.file, line: firstLine });
        }
      }
    }
    const abrupt = !this.context.text.endsWithNewline && unfolded.trim() !== "" && !/^(?:#|-$)/.test(unfolded);
    if (abrupt) this.#takeLast(unfolded, firstLine);
    else if (unfolded !== "") this.#take(unfolded, firstLine);
    this.#endRecord();
    this.search.finish(line);
  }

  /** Every exporter ends its last line. A person typing may not, so only a visibly unfinished one is refused. */
  #takeLast(text: string, line: number): void {
    const unfinished = !/:\s*\S/.test(text) || /^dn:/i.test(text) || UNFINISHED_ADDRESS.test(text);
    if (unfinished && !text.endsWith("cookie=") && !isSearchOutput(text)) {
      throw this.context.log.refusal(`the file is cut off in the middle of a line. ${EXPORT_AGAIN}`, line);
    }
    this.#take(text, line);
    if (this.#record === null) return;
    const message =
      "the last line has no end, so the file may be cut off, its last value wrong and later objects unseen.";
    this.context.log.warn("maybe-cut-off", message, line);
  }

  #take(text: string, line: number): void {
    try {
      if (text.charCodeAt(0) === HASH) this.search.comment(text, line);
      else this.#takeContent(text, line);
    } catch (error) {
      if (this.#record !== "skipping" || !(error instanceof BadRecord)) this.context.log.reject(error, line);
      this.#record = "skipping";
    }
  }

  #takeContent(text: string, line: number): void {
    const colon = text.indexOf(":");
    const description = colon > 0 ? this.#descriptions.of(text, colon) : undefined;
    const record = this.#record;
    if (description === undefined) {
      if (text.trim() === "") this.#endRecord();
      else if (text.trim() === "-" && record instanceof ChangeBuilder) record.endSection();
      else if (!this.search.chatter(text, line)) {
        throw new BadRecord(
          `${quote(text)} is not "attribute: value", and a continued line must start with a space. Correct it`,
        );
      }
      return;
    }
    const { name, kept, further } = description;
    const spec = text.slice(colon + 1);
    if (further === MEMBER) this.#keepMember(spec.length);
    else if (kept || further) this.#keep(spec.length);
    if (name === "dn") {
      this.#endRecord();
      if (isUrl(spec)) throw new BadRecord("the dn is a URL, which is never opened. Correct it");
      this.#record = new EntryBuilder(readValue(spec, "dn", this.context.text), line, this.context);
    } else if (record === null) {
      if (this.search.trailer(name, spec.trim(), line) || this.search.chatter(text, line)) return;
      throw new BadRecord(`${quote(name)} stands outside any record. Remove the blank line above it or add a dn line`);
    } else if (record instanceof EntryBuilder && name === "changetype") {
      // Schema scripts write ntdsSchemaAdd and ntdsSchemaModify.
      const type = spec.trim().toLowerCase().replace("ntdsschema", "");
      if (type !== "add") this.#record = new ChangeBuilder(record.dn, record.line, type, this.context);
    } else if (record !== "skipping") record.add(description, spec);
  }

  #keep(bytes: number): void {
    this.#keptBytes += Math.max(bytes, LEAST_COST);
    if (this.#keptBytes <= LIMITS.recordBytes) return;
    throw new BadRecord(`the record is over the limit of ${mebibytes(LIMITS.recordBytes)}. Correct it`);
  }

  #keepMember(bytes: number): void {
    this.#memberBytes += Math.max(bytes, LEAST_COST);
    if (this.#memberBytes <= LIMITS.memberBytes) return;
    throw new BadRecord(`the members are over the limit of ${mebibytes(LIMITS.memberBytes)}. Export memberOf instead`);
  }

  #endRecord(): void {
    const record = this.#record;
    this.#record = null;
    this.#keptBytes = 0;
    this.#memberBytes = 0;
    if (record === null || record === "skipping") return;
    try {
      this.context.emit(record.finish());
    } catch (error) {
      this.context.log.reject(error, record.line);
    }
  }
}
