import { parse } from "csv-parse/sync";
import { PreflightError } from "../../common/error.js";
import { LIMITS } from "../../common/limits.js";
import { typedNameKey } from "../../directory/identify/typed-name.js";
import type { Input } from "../input/input.js";
import { inputName } from "../input/input.js";
import { readText } from "../input/text-stream.js";
import { headerKey } from "../table/columns.js";
import { findCsvHeader } from "../table/csv-header.js";

const HEADERS = ["userprincipalname", "upn", "samaccountname", "distinguishedname", "dn"];

/** UPNs, account names or DNs, one to a line or in a CSV column, as typedNameKey spells them. */
export async function readLicenceList(input: Input): Promise<Set<string>> {
  const file = inputName(input);
  const text = await readText(input, LIMITS.licenceListBytes, "a licence list");
  const lines = text.split("\n").filter((line) => line.trim() && !/^\s*#|^[ -]+$/.test(line));
  const columnOf = (cells: string[]) => HEADERS.map((name) => cells.map(headerKey).indexOf(name)).find((at) => at >= 0);
  const header = findCsvHeader(lines.slice(0, 2), (cells) => (columnOf(cells) === undefined ? 0 : cells.length));
  let names = lines.slice(header?.line ?? 0).map((line) => line.trim().replace(/^"(.*)"$/, "$1"));
  if (header && header.cells.length > 1) {
    const column = columnOf(header.cells) ?? 0;
    try {
      const options = { delimiter: header.delimiter, relax_quotes: true, relax_column_count: true };
      names = parse(lines.slice(header.line).join("\n"), options).map((cells) => cells[column] ?? "");
    } catch {
      throw new PreflightError("it is cut off or is not valid CSV. List one UPN to a line.", { file });
    }
  }
  const keys = new Set(names.map(typedNameKey).filter(Boolean));
  if (keys.size > 0) return keys;
  throw new PreflightError("it names nobody. List one UPN, account name or DN to a line, or pass --licensed none.", {
    file,
  });
}
