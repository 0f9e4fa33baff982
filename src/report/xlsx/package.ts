import { once } from "node:events";
import { PassThrough, type Writable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import type ExcelJS from "exceljs";
import WorkbookWriter from "exceljs/lib/stream/xlsx/workbook-writer.js";
import { BLOCK } from "../../io/blocks.js";
import { useQuickCrc } from "./quick-crc.js";
import { CHOSEN } from "./styles.js";

useQuickCrc();

const STRING_CELL = 3;

/** exceljs gives each data bar a reference to an extension that it never writes, and an empty one is not valid. */
const EMPTY_EXTENSION = /<extLst><ext [^>]*><x14:id\/><\/ext><\/extLst>/g;

/** The Open XML SDK holds a font's properties to this order, which is Excel's. exceljs has another. */
const FONT_ORDER = "b i strike condense extend outline shadow u vertAlign sz color name family charset scheme".split(
  " ",
);

/**
 * What we use of exceljs 4.4.0 beyond its typings, which is why that version is pinned. It is all in this file.
 */
interface Internals {
  zip: NodeJS.EventEmitter & { append(source: PassThrough, entry: { name: string }): void };
  styles: {
    addStyleModel(style: Partial<ExcelJS.Style>, type: number): number;
    map: { font: { map: Record<string, unknown> } };
  };
  _openStream(path: string): Part;
}

interface SheetInternals {
  stream: Part;
  dataValidations: { add(range: string, validation: ExcelJS.DataValidation): void };
  _writePageMargins(): void;
}

/** exceljs's own stream for a part has no back-pressure, so a whole sheet would wait in memory to be compressed. */
class Part {
  readonly pipe = new PassThrough({ highWaterMark: 2 * BLOCK });

  write(data: string | { toBuffer(): Buffer }): boolean {
    if (typeof data !== "string") return this.pipe.write(data.toBuffer());
    // By default a bar is a tenth of the cell long even for 0.
    return this.pipe.write(data.replace(EMPTY_EXTENSION, "").replaceAll("<dataBar>", '<dataBar minLength="0">'));
  }

  pause(): void {}

  end(): void {
    this.pipe.end();
  }
}

/** A streamed workbook. Each sheet must be committed before the next is added. */
export class WorkbookPackage {
  readonly #writer: ExcelJS.stream.xlsx.WorkbookWriter;
  readonly #internals: Internals;
  readonly #failure: Promise<never>;
  readonly #links = new Map<ExcelJS.Worksheet, string[]>();

  constructor(out: Writable) {
    const options = { stream: out, useStyles: true, zip: { zlib: { level: 1, chunkSize: BLOCK } } };
    this.#writer = new WorkbookWriter(options);
    this.#writer.creator = "entra-preflight";
    this.#writer.lastModifiedBy = "entra-preflight";
    this.#internals = this.#writer as unknown as Internals;
    const { font } = this.#internals.styles.map;
    font.map = Object.fromEntries(FONT_ORDER.map((tag) => [tag, font.map[tag]]));
    this.#internals._openStream = (name) => {
      const part = new Part();
      this.#internals.zip.append(part.pipe, { name });
      return part;
    };
    this.#failure = new Promise((_, reject) => {
      out.on("error", reject);
      this.#internals.zip.on("error", reject);
    });
    this.#failure.catch(() => {});
  }

  addSheet(name: string, options: Partial<ExcelJS.AddWorksheetOptions>): ExcelJS.Worksheet {
    const sheet = this.#writer.addWorksheet(name, options);
    const links: string[] = [];
    this.#links.set(sheet, links);
    // exceljs drops the target of a link to a range, puts links out of the schema's order, and writes no print options.
    const internals = sheet as unknown as SheetInternals;
    const writeMargins = internals._writePageMargins.bind(internals);
    internals._writePageMargins = () => {
      if (links.length > 0) internals.stream.write(`<hyperlinks>${links.join("")}</hyperlinks>`);
      if (options.pageSetup?.showGridLines) internals.stream.write('<printOptions gridLines="1"/>');
      writeMargins();
    };
    return sheet;
  }

  styleId(style: Partial<ExcelJS.Style>): number {
    return this.#internals.styles.addStyleModel(style, STRING_CELL);
  }

  /** The target is a place in this workbook, in a sheet that we have named. */
  link(sheet: ExcelJS.Worksheet, address: string, target: string): void {
    this.#links.get(sheet)?.push(`<hyperlink ref="${address}" location="${target}"/>`);
  }

  /** A list to pick from, for a whole range, in which the first option stands out. exceljs offers one only cell by cell. */
  offer(sheet: ExcelJS.Worksheet, range: string, options: readonly string[]): void {
    (sheet as unknown as SheetInternals).dataValidations.add(range, {
      type: "list",
      formulae: [`"${options.join(",")}"`],
      allowBlank: true,
      showErrorMessage: true,
      error: `Choose ${options.join(" or ")}.`,
    });
    sheet.addConditionalFormatting({
      ref: range,
      rules: [{ type: "cellIs", operator: "equal", formulae: [`"${options[0]}"`], priority: 1, style: CHOSEN }],
    });
  }

  drawBars(sheet: ExcelJS.Worksheet, range: string, argb: string): void {
    // Without a gradient exceljs needs an extension list, which its streaming writer leaves out.
    const bars = {
      gradient: true,
      cfvo: [{ type: "num" as const, value: 0 }, { type: "max" as const }],
      color: { argb },
    };
    sheet.addConditionalFormatting({ ref: range, rules: [{ type: "dataBar", priority: 1, ...bars }] });
  }

  /** Appends rows that are XML already, after those that the sheet has committed. */
  async appendRows(sheet: ExcelJS.Worksheet, rows: Iterable<Buffer>): Promise<void> {
    const { stream } = sheet as unknown as SheetInternals;
    for (const piece of rows) {
      // The other core compresses, but each of its steps needs this thread to start it.
      if (stream.pipe.write(piece)) await setImmediate();
      else await Promise.race([once(stream.pipe, "drain"), this.#failure]);
    }
  }

  async finish(): Promise<void> {
    await Promise.race([this.#writer.commit(), this.#failure]);
  }
}
