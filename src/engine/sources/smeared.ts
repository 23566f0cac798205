// Sizes scaled by a factor that moves with time.
import { ORDER, smearTails, weighNodes, type Smear, type Table } from "../../wasm/panels.js";
import { cumulated, NO_POINTS, type Points } from "../../wasm/points.js";
import { affine } from "../../wasm/vectors.js";
import { total } from "../arithmetic.js";
import { atomsAbove } from "../measure/atoms.js";
import type { Term } from "../measure/jumps.js";
import { highestOf, tableError, tailTable, typicalSize, type Measure } from "../measure/measure.js";
import type { Panel } from "../mesh.js";
import type { Slice } from "./slices.js";
import { FACTOR } from "./spells.js";

// A table of a table is no better than this.
const SMEARING_ERROR = 3e-11;
// More kinks than this are each so slight that the tabulation may find those that matter.
const MOST_KINKS = 600;
const MOST_REMEMBERED = 4000;

function stepTable({ values, masses }: Points): Table {
  const coefficients = new Float64Array(values.length * ORDER);
  cumulated(masses, true).forEach((above, i) => (coefficients[i * ORDER] = above));
  return { edges: Float64Array.of(0, ...values), coefficients };
}

/** Where a tail falls to 0, what is left of it is the error of the table's last panel. */
function noiseAtEnd({ coefficients }: Table): number {
  const last = coefficients.subarray(-ORDER).map(Math.abs);
  return last.length === 0 ? 0 : 1e-15 * last[0] + last[ORDER - 2] + last[ORDER - 1];
}

const rangeOf = (sizes: readonly number[]): [number, number] =>
  sizes.reduce(([least, most], size) => [Math.min(least, size), Math.max(most, size)], [Infinity, 0]);

/** A table of a longer reach repeats the panels of a shorter one, and a smeared value costs tens of microseconds. */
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
export function smeared(pieces: readonly (Slice & { spell: Panel })[]): Measure {
  const smears: Smear[] = [];
  const kinks = new Set<number>();
  const measure = { mass: 0, scale: 0, highest: 0, tailIndex: Infinity, error: SMEARING_ERROR, noise: 0 };
  let heaviest = 0;
  // The largest sizes come first, so that the kernel can pass over what adds nothing to them.
  for (const { measure: slice, rates, spell } of pieces.toSorted(
    (a, b) => b.spell.peak(FACTOR) - a.spell.peak(FACTOR),
  )) {
    const schedule = { rates: affine(rates, spell.width / 2), factors: spell.values(FACTOR) };
    const table = tailTable(slice, Infinity);
    if (table) smears.push([table, schedule, rangeOf(slice.kinks)]);
    if (slice.atoms.values.length > 0) smears.push([stepTable(slice.atoms), schedule, [0, Infinity]]);
    const [weight, top] = [total(weightsOf(spell, rates)), spell.peak(FACTOR)];
    measure.mass += weight * (slice.mass + atomsAbove(slice.atoms, 0));
    if (weight * top > heaviest) [heaviest, measure.scale] = [weight * top, top * typicalSize(slice)];
    measure.highest = Math.max(measure.highest, top * highestOf(slice));
    measure.tailIndex = Math.min(measure.tailIndex, slice.tailIndex);
    measure.error = Math.max(measure.error, tableError(slice));
    measure.noise += Math.abs(weight) * ((slice.noise ?? 0) + (table ? noiseAtEnd(table) : 0));
    for (const size of [...slice.kinks, ...slice.atoms.values]) kinks.add(size * top).add(size * spell.least(FACTOR));
  }
  return {
    ...measure,
    tail: remembering((sizes) => smearTails(smears, sizes)),
    atoms: NO_POINTS,
    kinks: [...kinks].sort((first, second) => second - first).slice(0, MOST_KINKS),
  };
}

/**
 * For each node of a spell, the sizes smeared under that node's Lagrange polynomial. On smooth functions of time these act
 * as the sizes at the nodes do, but they leave no false atom or kink at each node. They may have negative parts.
 */
export function smearedOnNodes(measure: Measure, spell: Panel): Term[] {
  const noise = 1e-13 * atomsAbove(measure.atoms, 0) + (measure.highest < Infinity ? 1e-16 * measure.mass : 0);
  return Array.from(weightsOf(spell, new Float64Array(ORDER).fill(1)), (weight, node) => {
    const rates = new Float64Array(ORDER);
    rates[node] = 1 / weight;
    const own = smeared([{ measure, rates, spell }]);
    return { measure: { ...own, noise: Math.max(own.noise ?? 0, noise) }, factor: 1, weight: 1 };
  });
}
