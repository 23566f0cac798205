// Sizes scaled by a factor that moves with time.
import { ORDER, scaleMixtureTails, weighNodes, type ScaledTail, type Rule, type Table } from "../../wasm/panels.js";
import { affine } from "../../wasm/vectors.js";
import { total } from "../arithmetic.js";
import { NO_ATOMS, type Atoms } from "../measure/atoms.js";
import type { Term } from "../measure/jumps.js";
import { highestOf, tailTable, typicalSize, type Measure } from "../measure/measure.js";
import type { Panel } from "../mesh.js";
import type { Slice } from "./slices.js";
import { FACTOR } from "./time-panels.js";

// A table of a table is no better than this.
const TABLE_OF_TABLE_ERROR = 3e-11;
// More kinks than this are each so slight that the tabulation may find those that matter.
const MOST_KINKS = 4096;
const MOST_REMEMBERED = 4000;

function stepTable({ sorted: { values }, tails }: Atoms): Table {
  const coefficients = new Float64Array(values.length * ORDER);
  tails.forEach((above, i) => (coefficients[i * ORDER] = above));
  return { edges: Float64Array.of(0, ...values), coefficients };
}

/** Where a tail falls to 0, what is left of it is the error of the table's last panel. */
function errorAtEnd({ coefficients }: Table): number {
  const last = coefficients.subarray(-ORDER).map(Math.abs);
  return last.length === 0 ? 0 : 1e-15 * last[0] + last[ORDER - 2] + last[ORDER - 1];
}

const rangeOf = (sizes: readonly number[]): [number, number] =>
  sizes.reduce(([least, most], size) => [Math.min(least, size), Math.max(most, size)], [Infinity, 0]);

/** A table of a longer reach repeats the panels of a shorter one, and each value costs tens of microseconds. */
function remembering(tail: Measure["tail"]): Measure["tail"] {
  const known = new Map<number, number>();
  return (sizes) => {
    if (known.size + sizes.length > MOST_REMEMBERED) return tail(sizes);
    const fresh = sizes.filter((size) => !known.has(size));
    tail(fresh).forEach((value, i) => known.set(fresh[i], value));
    return sizes.map((size) => known.get(size) ?? NaN);
  };
}

export const weightsOf = ({ low, high }: Panel, rates: Float64Array): Float64Array => weighNodes([low, high], rates);

/** The measure of slices whose factor moves. Atoms move with it, and so become continuous. */
export function scaleMixture(pieces: readonly (Slice & { panel: Panel })[]): Measure {
  const scaledTails: ScaledTail[] = [];
  const kinks = new Set<number>();
  const measure = { mass: 0, scale: 0, highest: 0, tailIndex: Infinity, error: TABLE_OF_TABLE_ERROR, absoluteError: 0 };
  let heaviest = 0;
  // The largest sizes come first, so that the kernel can pass over what adds nothing to them.
  for (const { measure: slice, rates, panel } of pieces.toSorted(
    (a, b) => b.panel.peak(FACTOR) - a.panel.peak(FACTOR),
  )) {
    const schedule = { rates: affine(rates, panel.width / 2), factors: panel.values(FACTOR) };
    const table = tailTable(slice, Infinity);
    if (table) scaledTails.push([table, schedule, rangeOf(slice.kinks)]);
    if (slice.atoms.count > 0) scaledTails.push([stepTable(slice.atoms), schedule, [0, Infinity]]);
    const [weight, top] = [total(weightsOf(panel, rates)), panel.peak(FACTOR)];
    measure.mass += weight * (slice.mass + slice.atoms.mass);
    if (weight * top > heaviest) [heaviest, measure.scale] = [weight * top, top * typicalSize(slice)];
    measure.highest = Math.max(measure.highest, top * highestOf(slice));
    measure.tailIndex = Math.min(measure.tailIndex, slice.tailIndex);
    measure.error = Math.max(measure.error, slice.error ?? 0, table?.error ?? 0);
    measure.absoluteError += Math.abs(weight) * ((slice.absoluteError ?? 0) + (table ? errorAtEnd(table) : 0));
    for (const size of [...slice.kinks, ...slice.atoms.sorted.values])
      kinks.add(size * top).add(size * panel.least(FACTOR));
  }
  return {
    ...measure,
    tail: remembering((sizes) => scaleMixtureTails(scaledTails, sizes)),
    atoms: NO_ATOMS,
    kinks: [...kinks].sort((first, second) => second - first).slice(0, MOST_KINKS),
  };
}

/**
 * For each node of a panel, the scale mixture under that node's Lagrange polynomial. On smooth functions of time these act
 * as the sizes at the nodes do, but they leave no false atom or kink at each node. They may have negative parts.
 */
export function scaleMixtureOnNodes(measure: Measure, panel: Panel, { weights, bases }: Rule): Term[] {
  const rounding = 1e-13 * measure.atoms.mass + (measure.highest < Infinity ? 1e-16 * measure.mass : 0);
  return bases.map((basis, node) => {
    const own = scaleMixture([{ measure, rates: affine(basis, 2 / (weights[node] * panel.width)), panel }]);
    return { measure: { ...own, absoluteError: Math.max(own.absoluteError ?? 0, rounding) }, factor: 1, weight: 1 };
  });
}
