// The jumps of any source: N(w) = ∫ rate(s)·T_s(w / factor(s)) ds, spell by spell.
import { ORDER, smearTails, weighNodes, type Schedule, type Table } from "../../wasm/panels.js";
import { cumulated, NO_POINTS, type Points } from "../../wasm/points.js";
import { affine } from "../../wasm/vectors.js";
import { cached, total } from "../arithmetic.js";
import { merged, type Jumps, type Term } from "../measure/jumps.js";
import { atomsAbove } from "../measure/atoms.js";
import {
  atomsOnly,
  continuousOnly,
  highestOf,
  tableError,
  tailTable,
  typicalSize,
  type Measure,
} from "../measure/measure.js";
import { unresolvedError, type Panel } from "../mesh.js";
import { measuresAtNodes, probesOf, slicesOf, type Slice } from "./slices.js";
import { FEW_ATOMS, type Source } from "./source.js";
import { FACTOR, isFlat, RATE, spellsOf } from "./spells.js";

// A table of a table is no better than this.
const SMEARING_ERROR = 3e-11;
// More kinks than this are each so slight that the tabulation may find those that matter.
const MOST_KINKS = 600;

function stepTable({ values, masses }: Points): Table {
  const coefficients = new Float64Array(values.length * ORDER);
  cumulated(masses, true).forEach((above, i) => (coefficients[i * ORDER] = above));
  return { edges: Float64Array.of(0, ...values), coefficients };
}

const weightsOf = ({ low, high }: Panel, rates: Float64Array): Float64Array => weighNodes([low, high], rates);

/** The measure of slices whose factor moves. Atoms move with it, and so become continuous. */
function smeared(pieces: readonly (Slice & { spell: Panel })[]): Measure {
  const pairs: [Table, Schedule][] = [];
  const kinks = new Set<number>();
  const measure = { mass: 0, scale: 0, highest: 0, tailIndex: Infinity, error: SMEARING_ERROR, noise: 0 };
  let heaviest = 0;
  for (const { measure: slice, rates, spell } of pieces) {
    const schedule = { rates: affine(rates, spell.width / 2), factors: spell.values(FACTOR) };
    const table = tailTable(slice, Infinity);
    if (table) pairs.push([table, schedule]);
    if (slice.atoms.values.length > 0) pairs.push([stepTable(slice.atoms), schedule]);
    const [weight, top] = [total(weightsOf(spell, rates)), spell.peak(FACTOR)];
    measure.mass += weight * (slice.mass + atomsAbove(slice.atoms, 0));
    if (weight * top > heaviest) [heaviest, measure.scale] = [weight * top, top * typicalSize(slice)];
    measure.highest = Math.max(measure.highest, top * highestOf(slice));
    measure.tailIndex = Math.min(measure.tailIndex, slice.tailIndex);
    measure.error = Math.max(measure.error, tableError(slice));
    measure.noise += Math.abs(weight) * (slice.noise ?? 0);
    for (const size of [...slice.kinks, ...slice.atoms.values]) kinks.add(size * top).add(size * spell.least(FACTOR));
  }
  return {
    ...measure,
    tail: (sizes) => smearTails(pairs, sizes).map((tail) => Math.max(tail, 0)),
    atoms: NO_POINTS,
    kinks: [...kinks].sort((first, second) => second - first).slice(0, MOST_KINKS),
  };
}

/** One term for each measure and factor. */
function collected(terms: readonly Term[]): Term[] {
  const weights = new Map<Measure, Map<number, number>>();
  for (const { measure, factor, weight } of terms) {
    const byFactor = cached(weights, measure, () => new Map<number, number>());
    byFactor.set(factor, (byFactor.get(factor) ?? 0) + weight);
  }
  return [...weights].flatMap(([measure, byFactor]) =>
    Array.from(byFactor, ([factor, weight]) => ({ measure, factor, weight })),
  );
}

export function generalJumps(source: Source, level: number): Jumps {
  const spells = spellsOf(source, probesOf(source), level);
  const fixed: Term[] = [];
  const blurred: Term[] = [];
  const moving: (Slice & { spell: Panel })[] = [];
  for (const spell of spells) {
    const slices = slicesOf(source, spell);
    if (slices && isFlat(spell)) {
      const factor = 0.5 * (spell.least(FACTOR) + spell.peak(FACTOR));
      fixed.push(...slices.map(({ measure, rates }) => ({ measure, factor, weight: total(weightsOf(spell, rates)) })));
    } else if (slices && slices[0].measure.atoms.values.length <= FEW_ATOMS) {
      moving.push(...slices.map((slice) => ({ ...slice, spell })));
    } else {
      // What cannot be followed through the spell is frozen at the nodes of the rule.
      const [weights, factors] = [weightsOf(spell, spell.values(RATE)), spell.values(FACTOR)];
      measuresAtNodes(source, spell).forEach((measure, node) => {
        const term = { factor: factors[node], weight: weights[node] };
        if (!(term.factor > 0 && term.weight > 0)) return;
        if (measure.atoms.values.length > 0) blurred.push({ ...term, measure: atomsOnly(measure), blurred: true });
        if (measure.mass > 0 && !slices) fixed.push({ ...term, measure: continuousOnly(measure) });
      });
      for (const { measure, rates } of slices ?? [])
        if (measure.mass > 0) moving.push({ measure: continuousOnly(measure), rates, spell });
    }
  }
  const terms = collected(fixed);
  if (moving.length > 0) terms.push({ measure: smeared(moving), factor: 1, weight: 1 });
  const error = unresolvedError(spells);
  return [
    ...(terms.length > 1 || error > 0 ? [{ measure: merged(terms, error), factor: 1, weight: 1 }] : terms),
    ...blurred,
  ];
}
