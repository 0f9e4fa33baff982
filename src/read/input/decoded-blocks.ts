import { PreflightError } from "../../common/error.js";
import { BadRecord } from "../records/bad-record.js";
import { countLines, TextStream } from "./text-stream.js";

/** A text file as blocks of whole lines, each ending in \n. Every line is decoded by itself. */
export async function* decodedBlocks(bytes: AsyncIterable<Buffer>, file: string): AsyncGenerator<string> {
  const stream = new TextStream(file);
  let line = 1;
  const decode = (raw: string, i: number) => {
    try {
      return stream.decode(raw);
    } catch (error) {
      throw error instanceof BadRecord ? new PreflightError(`${error.message}.`, { file, line: line + i }) : error;
    }
  };
  for await (const block of stream.blocks(bytes)) {
    yield /[\x80-\xff]/.test(block) ? block.split("\n").map(decode).join("\n") : block;
    line += countLines(block);
  }
}

export async function* afterLines(blocks: AsyncIterable<string>, lines: number): AsyncGenerator<string> {
  let left = lines;
  for await (const block of blocks) {
    let start = 0;
    for (; left > 0 && start < block.length; left--) start = block.indexOf("\n", start) + 1;
    if (start < block.length) yield block.slice(start);
  }
}
