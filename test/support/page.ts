import { inflateSync } from "node:zlib";
import { fillShape } from "../../dist/report/html/data/shapes.js";

/** What a page carries for its script: each object's entry, with the names that it is found by. */
export function entriesOf(page) {
  const blocks = [...page.split('<template id="data">')[1].matchAll(/<p>(.*)<\/p>/g)];
  return blocks
    .slice(1)
    .map(([, packed]) => JSON.parse(inflateSync(Buffer.from(packed, "base64"))))
    .flatMap(({ shapes, rows }) =>
      rows.map(([names, , entry, , , values]) => ({
        ...JSON.parse(fillShape(shapes[entry], values)),
        names: fillShape(shapes[names], values),
      })),
    );
}

/** What a browser without scripts shows. */
export const textOf = (page) =>
  page
    .replace(/<(style|script|template)\b.*?<\/\1>/gs, "")
    .replace(/<[^>]*>/g, "")
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
