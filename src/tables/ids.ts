import { NO_VALUE, type CellReader } from "./cells.js";
import type { Column } from "./header.js";

const WHOLE_NUMBER = /^(?:0|[1-9]\d{0,14})$/;

/** Ids as numbers, since a million strings take much memory. One that is not a whole number gets a negative code. */
export class IdColumn implements CellReader {
  readonly codes: number[] = [];
  private readonly texts = new Map<string, number>();

  constructor(readonly column: Column) {}

  read(cell: string, index: number): string | undefined {
    if (cell === "") return NO_VALUE;
    let code = WHOLE_NUMBER.test(cell) ? Number(cell) : this.texts.get(cell);
    if (code === undefined) this.texts.set(cell, (code = -1 - this.texts.size));
    this.codes[index] = code;
    return undefined;
  }

  textOf(code: number): string {
    return code >= 0 ? String(code) : [...this.texts.keys()][-1 - code];
  }

  /** The codes that more than one of the items have. */
  repeatedAmong(items: Int32Array): Set<number> {
    const sorted = new Float64Array(items.length).map((_, i) => this.codes[items[i]]).sort();
    const repeated = new Set<number>();
    for (let i = 1; i < sorted.length; i++) if (sorted[i] === sorted[i - 1]) repeated.add(sorted[i]);
    return repeated;
  }
}
