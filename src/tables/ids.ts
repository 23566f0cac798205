import { NO_VALUE, type CellReader } from "./cells.js";
import type { Column } from "./header.js";

const WHOLE_NUMBER = /^(?:0|[1-9]\d{0,14})$/;

/** Ids as numbers, since a million strings take much memory. One that is not a whole number gets a negative code. */
export class IdColumn implements CellReader {
  readonly codes: number[] = [];
  private readonly texts = new Map<string, number>();

  /** @param form Makes the cells of one id alike. With it, an empty cell is an id like any other. */
  constructor(
    readonly column: Column,
    private readonly form?: (cell: string) => string,
  ) {}

  read(cell: string, index: number): string | undefined {
    if (cell === "" && !this.form) return NO_VALUE;
    this.codes[index] = this.codeOf(cell);
    return undefined;
  }

  codeOf(cell: string): number {
    const text = this.form?.(cell) ?? cell;
    let code = WHOLE_NUMBER.test(text) ? Number(text) : this.texts.get(text);
    if (code === undefined) this.texts.set(text, (code = -1 - this.texts.size));
    return code;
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
