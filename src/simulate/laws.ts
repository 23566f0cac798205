// The records of laws of sizes.
import { sum } from "../model/severity.js";
import type { Model } from "../model/types.js";
import { log } from "../wasm/elementary.js";
import { encode } from "../wasm/severity.js";
import type { Records } from "./records.js";
import { componentsOf, massOf, wholeSlice, type Component, type Slice } from "./slices.js";

const [ATOM, CHOICE, SLICE] = [-1, -2, -3];
export const OF_TIME = -4;

export type FixedLaw = Model | readonly Slice[];
export type Law = FixedLaw | ((time: number) => FixedLaw);

/** Every claim of a count has this size. */
export const UNIT: Model = { type: "discrete", values: [1] };

export const isSliced = (law: Law): law is readonly Slice[] => Array.isArray(law);

/** Vose's construction of Walker's alias table. */
function writeChoice(records: Records, laws: readonly number[], weights: readonly number[]): number {
  const count = laws.length;
  if (count === 1) return laws[0];
  const whole = sum(weights);
  const heights = Float64Array.from(weights, (weight) => (weight / whole) * count);
  const table = new Float64Array(2 + 3 * count);
  table.set([CHOICE, count]);
  const [short, tall]: number[][] = [[], []];
  for (let i = 0; i < count; i++) {
    table[2 + 3 * i] = 1;
    table[3 + 3 * i] = table[4 + 3 * i] = laws[i];
    (heights[i] < 1 ? short : tall).push(i);
  }
  while (short.length > 0 && tall.length > 0) {
    const [column, donor] = [short.pop() as number, tall[tall.length - 1]];
    table[2 + 3 * column] = heights[column];
    table[4 + 3 * column] = laws[donor];
    heights[donor] -= 1 - heights[column];
    if (heights[donor] < 1) short.push(tall.pop() as number);
  }
  return records.add(table);
}

function writeComponent(records: Records, law: Component): number {
  return records.add(typeof law === "number" ? [ATOM, law] : encode(law));
}

function writeSlice(records: Records, slice: Slice): number {
  const { law, low, high, above, beyond, bound, tilt, logBoost } = slice;
  const component = writeComponent(records, law);
  return records.add([SLICE, component, low, high, beyond, above - beyond, log(bound), tilt, logBoost]);
}

/** A law with no mass: its bound is so high that every draw is thinned away. */
const NEVER: readonly Slice[] = [{ ...wholeSlice(0, 1), bound: Infinity }];

export function writeLaw(records: Records, law: FixedLaw): number {
  if (isSliced(law)) {
    const slices = law.length > 0 ? law : NEVER;
    return writeChoice(
      records,
      slices.map((slice) => writeSlice(records, slice)),
      slices.map(massOf),
    );
  }
  const { laws, weights } = componentsOf(law);
  return writeChoice(
    records,
    laws.map((component) => writeComponent(records, component)),
    weights,
  );
}
