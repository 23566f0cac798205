// Ids as numbers, since millions of strings take too much memory.
import type { Field } from "../wasm/plain-rows.js";
import { NO_VALUE, type CellReader } from "./cells.js";
import type { Column } from "./header.js";
import { isMissing } from "./numbers.js";

// pandas writes 7.0 for a whole number in a column with gaps.
const WHOLE_NUMBER = /^(?:0|[1-9]\d{0,14})(?:\.0)?$/;
const BITS = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** The code of a row that names no event. It equals no other, nor itself. */
export const NO_ID = NaN;

/** A negative number with 62 bits that depend on the text. Among 2,000,000 texts, two share one with a chance of 4e-7. */
export function fingerprint(text: string): number {
  let high = 0x811c9dc5;
  let low = text.length;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    high = Math.imul(high ^ code, 0x9e3779b1);
    high ^= high >>> 15;
    low = Math.imul(low + code + high, 0x85ebca77);
    low ^= low >>> 13;
  }
  // With the exponent's first bit clear, the number is finite.
  BITS.setInt32(0, (high | 0x80000000) & ~0x40000000);
  BITS.setInt32(4, low);
  return BITS.getFloat64(0);
}

/** An id has the same code in every file: a whole number is its own, and any other text has its fingerprint. */
export class IdColumn implements CellReader {
  readonly codes: Float64Array;

  /** @param mayBeMissing Whether a row may name no event. */
  constructor(
    readonly column: Column,
    capacity: number,
    private readonly mayBeMissing: boolean,
  ) {
    this.codes = new Float64Array(capacity);
  }

  plainField(): Field {
    return { mode: "id", column: this.column.index, target: this.codes };
  }

  read(cell: string, index: number): string | undefined {
    if (cell === "" && !this.mayBeMissing) return NO_VALUE;
    if (WHOLE_NUMBER.test(cell)) this.codes[index] = Number(cell);
    else this.codes[index] = this.mayBeMissing && isMissing(cell) ? NO_ID : fingerprint(cell);
    return undefined;
  }
}
