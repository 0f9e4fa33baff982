import { deflateSync } from "node:zlib";
import type { Result } from "../../../result/result.js";
import { DELETIONS_CAUSE } from "../../summary/deletions.js";
import type { Overview } from "../../summary/overview.js";
import { Marks } from "./marks.js";
import { ownTexts, searchText } from "./names.js";
import type { Block, PageIndex } from "./page-data.js";
import { chooseValues, toShape } from "./shapes.js";
import { subjectsOf } from "./subjects.js";

/** Past this many objects a browser is slow to open the page, so it holds only those that have something to report. */
export const MOST_OBJECTS = 250_000;

const [BLOCK_ROWS, BLOCK_CHARACTERS] = [10_000, 16_000_000];

/** How many objects the page leaves out of its search. */
export function countLeftOut(result: Result, most: number): number {
  let [all, quiet] = [0, 0];
  for (const { listed } of subjectsOf(result)) {
    all++;
    if (listed.length === 0) quiet++;
  }
  return all > most ? quiet : 0;
}

/** Base64 needs no escaping, so nothing from an export stands in the page as markup. */
function pack(value: PageIndex | Block): string {
  return `<p>${deflateSync(JSON.stringify(value), { level: 9, memLevel: 9 }).toString("base64")}</p>\n`;
}

/** The index, and then the blocks. A browser neither lays out a template nor reads it aloud. */
export function* pageData(result: Result, overview: Overview, withQuiet: boolean): Generator<string> {
  const marks = new Marks(result, overview);
  yield '<template id="data">\n';
  yield pack({
    tenant: result.model.tenant.initialDomain,
    causes: [
      ...overview.actions.map(({ cause, title, objects }) => ({
        id: cause,
        title,
        isDeletion: cause === DELETIONS_CAUSE,
        parties: objects,
      })),
      {
        id: "not-in-export",
        title: "Check the synchronised objects that are not in the export",
        isDeletion: true,
        parties: result.deletions.length,
      },
    ],
    rules: [...new Map(overview.byRule.map(({ rule }) => [rule.id, rule.title]))],
    ...marks.tables,
    today: result.model.cloud ? "In the tenant today" : "In the cloud, by the last run",
    hasNews: !!result.history?.since,
  });
  let [shapes, rows, size]: [Map<string, number>, Block["rows"], number] = [new Map(), [], 0];
  const numberOf = (shape: string) => {
    const known = shapes.get(shape);
    if (known !== undefined) return known;
    size += shape.length;
    return shapes.set(shape, shapes.size).size - 1;
  };
  for (const { listed, describe } of subjectsOf(result)) {
    if (listed.length === 0 && !withQuiet) continue;
    const { entry, naming, flags = [] } = describe();
    if (entry.enabled === false) flags.push("disabled");
    const values = chooseValues(ownTexts(naming));
    const shapeOf = (text: string) => numberOf(toShape(text, values));
    const [names, paths] = [shapeOf(searchText(naming.names)), shapeOf(searchText(naming.paths))];
    rows.push([names, paths, shapeOf(JSON.stringify(entry)), flags, marks.of(listed), values]);
    if (rows.length < BLOCK_ROWS && size < BLOCK_CHARACTERS) continue;
    yield pack({ shapes: [...shapes.keys()], rows });
    [shapes, rows, size] = [new Map(), [], 0];
  }
  yield pack({ shapes: [...shapes.keys()], rows });
  yield '</template>\n<div id="end"></div>\n';
}
