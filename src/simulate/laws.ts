// The records of laws of sizes.
import { SNAP, type Payout } from "../model/payout.js";
import type { Resolved } from "../model/resolved.js";
import { sum } from "../model/severity.js";
import type { Severity } from "../model/types.js";
import { log } from "../wasm/elementary.js";
import { encode } from "../wasm/severity.js";
import { componentsOf, isPlain, resolvedSize, type Component, type Size } from "./components.js";
import type { Records } from "./records.js";
import { massOf, wholeSlice, type Slice } from "./slices.js";
import { endsOf, narrowed } from "./stretches.js";

const [ATOM, CHOICE, SLICE, PAID, STRETCH, NESTED, TILTED_SUM] = [-1, -2, -3, -5, -6, -7, -8];
export const OF_TIME = -4;

/** Where laws are written, and how a model is written that has to be run. */
export interface Writer {
  readonly records: Records;
  writeModel(model: Resolved): number;
}

export type FixedLaw = Size | readonly Slice[];
export type Law = FixedLaw | ((time: number) => FixedLaw);

/** Every claim of a count has this size. */
export const UNIT: Severity = { type: "discrete", values: [1] };

export const isSliced = (law: Law): law is readonly Slice[] => Array.isArray(law);

/** Vose's construction of Walker's alias table. */
export function writeChoice(records: Records, laws: readonly number[], weights: readonly number[]): number {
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

export function writePayout(records: Records, payout: Payout): number {
  if (payout.isIdentity) return 0;
  const pieces = payout.pieces.filter(({ slope }, index) => slope !== 0 || payout.jumpsAt(index));
  // 0.1 + 0.2 does not exceed a retention of 0.3.
  const fields = pieces.flatMap(({ from, start, slope, end }) => [
    from * (1 + SNAP),
    from,
    start,
    slope,
    Math.min(start, end),
    Math.max(start, end),
  ]);
  return records.add([payout.atZero, pieces.length, ...fields]);
}

function writeComponent(writer: Writer, law: Component): number {
  const { records } = writer;
  if (typeof law === "number") return records.add([ATOM, law]);
  if (law.type === "stretch") {
    const { from, to, upper, levels, start, slope } = law;
    return records.add([
      STRETCH,
      records.add(encode(law.law)),
      from,
      to,
      +upper,
      ...levels,
      start,
      slope,
      ...endsOf(law),
    ]);
  }
  if (law.type !== "nested") return records.add(encode(law));
  if (!law.tilted) return records.add([NESTED, writer.writeModel(law.model)]);
  const terms = law.tilted.terms.map((term) => writeLaw(writer, term));
  return records.add([TILTED_SUM, law.tilted.tilt, terms.length, ...terms]);
}

function writeSlice(writer: Writer, slice: Slice): number {
  const { law, low, high, above, beyond, bound, tilt, logBoost } = slice;
  const isStretch = typeof law === "object" && law.type === "stretch";
  const component = writeComponent(writer, isStretch ? narrowed(law, low, high) : law);
  return writer.records.add([
    SLICE,
    component,
    low,
    high,
    beyond,
    isStretch ? 1 : above - beyond,
    log(bound),
    tilt,
    logBoost,
  ]);
}

/** A law with no mass: its bound is so high that every draw is thinned away. */
const NEVER: readonly Slice[] = [{ ...wholeSlice(0, 1), bound: Infinity }];

export function writeLaw(writer: Writer, law: FixedLaw): number {
  const { records } = writer;
  if (isSliced(law)) {
    const slices = law.length > 0 ? law : NEVER;
    return writeChoice(
      records,
      slices.map((slice) => writeSlice(writer, slice)),
      slices.map(massOf),
    );
  }
  const model = isPlain(law) ? undefined : resolvedSize(law);
  // A policy's limit or a share is quickest drawn gross and then paid, a batch at a time.
  if (model?.kind === "claim" && model.gamma === 0 && !model.payout.isIdentity)
    return records.add([PAID, writeLaw(writer, model.severity), writePayout(records, model.payout)]);
  const { laws, weights } = componentsOf(law);
  return writeChoice(
    records,
    laws.map((component) => writeComponent(writer, component)),
    weights,
  );
}
