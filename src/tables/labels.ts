// Columns that may sort the rows into a few kinds: lines, perils, catalogues, views of risk.
import { describe } from "../model/errors.js";
import type { Field } from "../wasm/plain-rows.js";
import type { CellReader } from "./cells.js";
import type { Column } from "./header.js";

export const LISTED_VALUES = 10;
/** With more, a column is no longer followed. */
export const MOST_LABELS = 256;
const NUMBER = /^[-+]?\d{1,15}(?:\.\d*)?(?:e[-+]?\d+)?$/i;

/** The same for "Gross" and "GROSS", and for "1" and "1.0". */
export function valueKey(cell: string): string {
  const text = cell
    .normalize("NFKC")
    .replace(/[\p{Cc}\p{Cf}\s]+/gu, " ")
    .trim();
  return NUMBER.test(text) ? String(Number(text)) : text.toLowerCase();
}

export function listValues(values: readonly string[]): string {
  return values.slice(0, LISTED_VALUES).map(describe).join(", ") + (values.length > LISTED_VALUES ? ", …" : "");
}

/** How to pick the rows with one of a column's values, phrased to follow "set where". */
export function pickAdvice({ name }: Column, values: readonly string[]): string {
  return `to pick one, as in ${describe(`${name}=${values.find(Boolean)}`)}`;
}

export class LabelColumn implements CellReader {
  /** Each item's place in `labels`. */
  readonly codes: Uint8Array;
  readonly labels: string[] = [];
  /** Whether it has too many values to follow, so that the codes mean nothing. */
  isFull = false;
  private readonly byCell = new Map<string, number>();
  private readonly byKey = new Map<string, number>();

  constructor(
    readonly column: Column,
    capacity: number,
  ) {
    this.codes = new Uint8Array(capacity);
  }

  plainField(): Field {
    const column = this.column.index;
    return this.isFull ? { mode: "off", column } : { mode: "label", column, target: this.codes };
  }

  /** The code of a cell that has been read. */
  codeOf(cell: string): number | undefined {
    return this.byCell.get(cell);
  }

  read(cell: string, index: number): undefined {
    if (!this.isFull) this.codes[index] = this.byCell.get(cell) ?? this.learn(cell);
  }

  private learn(cell: string): number {
    const key = valueKey(cell);
    this.isFull ||= this.byCell.size === MOST_LABELS;
    if (this.isFull) return 0;
    const code = this.byKey.get(key) ?? this.labels.push(cell) - 1;
    this.byKey.set(key, code);
    this.byCell.set(cell, code);
    return code;
  }

  /** The values that the items have, in the order of the file. Of a full column, the first that any row has. */
  valuesAmong(items: Int32Array): string[] {
    if (this.isFull || this.labels.length < 2) return this.labels;
    const { codes } = this;
    const isPresent = new Uint8Array(MOST_LABELS);
    for (let i = 0; i < items.length; i++) isPresent[codes[items[i]]] = 1;
    return this.labels.filter((_, code) => isPresent[code]);
  }
}
