import { addressRows } from "./address-rows.js";
import { alias } from "./alias.js";
import type { Convention, Row, Table } from "./convention.js";
import { kind } from "./kind.js";
import { noPrimaries } from "./no-primaries.js";
import { placeholder } from "./placeholder.js";
import { plusSeparator } from "./plus-separator.js";
import { strippedPrefixes } from "./stripped-prefixes.js";
import { userName } from "./user-name.js";

/** In the order in which they are settled: each sees the rows as the one before has left them. */
const CONVENTIONS = [placeholder, userName, alias, kind, addressRows, plusSeparator, strippedPrefixes, noPrimaries];

/** Holds rows back while their meaning depends on the rows below. In a usual export none has to wait. */
export class WaitingRows {
  readonly #conventions: Convention[];
  #rows: Row[] = [];

  /** An `exact` table comes straight from the directory, so it has no conventions. */
  constructor(
    table: Table,
    exact: boolean,
    private readonly take: (row: Row) => void,
  ) {
    this.#conventions = exact ? [] : CONVENTIONS.map((create) => create(table));
  }

  add(row: Row): void {
    this.#rows.push(row);
    let waits = false;
    for (const convention of this.#conventions) waits = convention.waits(row) || waits;
    if (!waits) this.#release();
  }

  finish(): void {
    for (const convention of this.#conventions) this.#rows = convention.settle(this.#rows);
    this.#release();
  }

  #release(): void {
    const rows = this.#rows.reverse();
    for (let row = rows.pop(); row; row = rows.pop()) this.take(row);
  }
}
