// What the readers need to add the tables of several files.
import { describe } from "../model/errors.js";
import { TableError } from "./errors.js";
import { valuesAt } from "./items.js";
import type { Table } from "./table.js";

/** The rows that one file contributes. */
export interface Part {
  readonly table: Table;
  readonly items: Int32Array;
}

/** A part, with what to call its file in a message. */
export type Named<T extends Part> = T & { readonly name: string };

/** One column of all the parts, end to end. A part without it has `absent` there. */
export function stacked<T extends Part>(
  parts: readonly T[],
  valuesOf: (part: T) => Float64Array | undefined,
  absent = 0,
): Float64Array {
  const all = new Float64Array(parts.reduce((count, { items }) => count + items.length, 0)).fill(absent);
  let start = 0;
  for (const part of parts) {
    const values = valuesOf(part);
    if (values) all.set(valuesAt(values, part.items), start);
    start += part.items.length;
  }
  return all;
}

/** The part and the item at a position of a stacked column. */
export function originOf<T extends Part>(parts: readonly T[], position: number): [part: T, item: number] {
  let index = 0;
  while (position >= parts[index].items.length) position -= parts[index++].items.length;
  return [parts[index], parts[index].items[position]];
}

export function placeOf(parts: readonly Named<Part>[], position: number): string {
  const [{ table, name }, item] = originOf(parts, position);
  return `row ${table.rows[item]} of ${describe(name)}`;
}

/** @param fact What the two files share, as a clause. */
export function askIfSameEvents(fact: string, mayBeSame: boolean): TableError {
  const separate = '"separate" if the tables only number different events alike';
  const setting = mayBeSame
    ? `to "add" if these are the same events, whose losses add, or to ${separate}`
    : `to ${separate}`;
  return new TableError(fact, { option: "duplicates", setting });
}
