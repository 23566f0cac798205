// Claims as weighted points, each with an amount and a use, fine enough for one pair of lattices.
import { linearPayout, type Payout } from "../../model/payout.js";
import type { JointClaims } from "../../wasm/joint.js";
import { evaluateTable } from "../../wasm/panels.js";
import { clamp, edgesBetween } from "../arithmetic.js";
import { remembered } from "../cache.js";
import type { Jumps, Term } from "../measure/jumps.js";
import { tailTable } from "../measure/measure.js";

/** A payout, and the lattice on which what it pays is to lie. Past `reach`, every amount is as good as another. */
export interface Axis {
  readonly payout: Payout;
  readonly step: number;
  readonly reach: number;
  /** Whether to leave out of sight the amounts that are not atoms. */
  readonly atomsOnly?: boolean;
}

function paidOn(sizes: Float64Array, factor: number, payout: Payout): Float64Array {
  const paid = new Float64Array(sizes.length);
  for (let i = 0; i < sizes.length; i++) paid[i] = payout.of(factor * sizes[i]);
  return paid;
}

/** The claims at which the payout has a corner or passes a lattice point. */
function addCuts({ payout, step, reach }: Axis, cuts: number[]): void {
  for (const { from, start, end, slope } of payout.pieces) {
    cuts.push(from);
    if (slope === 0) continue;
    const last = Math.min(Math.max(start, end), reach + step);
    for (let k = Math.floor(Math.min(start, end) / step) + 1; k * step < last; k++)
      cuts.push(from + (k * step - start) / slope);
  }
}

// Gauss's rule of three points, on [0, 1].
const [OUTER_NODE, OUTER_WEIGHT] = [0.11270166537925831, 5 / 18];
/** A panel of a tail is cut into this many parts, on each of which that rule has ten digits. */
const PARTS = 4;

/** Two points in each stretch between cuts, with its mass, mean and variance, and then one for all that lies beyond. */
function continuousClaims({ measure, factor, weight }: Term, amount: Axis, use: Axis): JointClaims {
  const cuts: number[] = [];
  for (const axis of [amount, use]) addCuts(axis, cuts);
  const end = cuts.reduce((most, cut) => Math.max(most, cut));
  const table = tailTable(measure, end / factor || measure.scale);
  const panels = table?.edges ?? [0];
  for (let p = 1; p < panels.length; p++)
    for (let i = 1; i <= PARTS; i++) cuts.push(factor * (panels[p - 1] + ((panels[p] - panels[p - 1]) * i) / PARTS));
  const edges = edgesBetween(0, end, cuts);
  const count = edges.length - 1;
  const nodes = new Float64Array(4 * count + 1).fill(end / factor);
  for (let i = 0; i < count; i++) {
    const [low, width] = [edges[i] / factor, (edges[i + 1] - edges[i]) / factor];
    nodes[4 * i] = low;
    nodes[4 * i + 1] = low + OUTER_NODE * width;
    nodes[4 * i + 2] = low + 0.5 * width;
    nodes[4 * i + 3] = low + (1 - OUTER_NODE) * width;
  }
  const tails = table && panels.length > 1 ? evaluateTable(table, nodes) : new Float64Array(nodes.length);
  for (let i = nodes.length - 1; nodes[i] > panels[panels.length - 1]; i--) tails[i] = 0;
  tails[0] = measure.mass;
  const [sizes, masses] = [new Float64Array(2 * count + 1), new Float64Array(2 * count + 1)];
  for (let i = 0; i < count; i++) {
    const [after, width] = [tails[4 * i + 4], edges[i + 1] - edges[i]];
    const mass = tails[4 * i] - after;
    const first = (OUTER_WEIGHT * (tails[4 * i + 1] - after)) / mass;
    const middle = ((1 - 2 * OUTER_WEIGHT) * (tails[4 * i + 2] - after)) / mass;
    const last = (OUTER_WEIGHT * (tails[4 * i + 3] - after)) / mass;
    const mean = clamp(first + middle + last || 0, 1e-6, 1 - 1e-6);
    const variance = 2 * (OUTER_NODE * first + 0.5 * middle + (1 - OUTER_NODE) * last) - mean * mean;
    const spread = Math.min(Math.sqrt(variance) || 0, 0.999 * Math.min(mean, 1 - mean));
    sizes[2 * i] = edges[i] + width * (mean - spread);
    sizes[2 * i + 1] = edges[i] + width * (mean + spread);
    masses[2 * i] = masses[2 * i + 1] = mass / 2;
  }
  const farthest = Math.max(
    ...[amount, use].map(({ payout, reach }) => reach / (payout.pieces.at(-1)?.slope || Infinity)),
  );
  [sizes[2 * count], masses[2 * count]] = [2 * (end + farthest) || 1, tails[4 * count]];
  const amounts = paidOn(sizes, 1, amount.payout);
  const isSloping = (size: number): boolean =>
    amount.payout.pieces.some(({ from, to, slope }) => slope !== 0 && size > from && size <= to);
  if (amount.atomsOnly) sizes.forEach((size, i) => isSloping(size) && (amounts[i] = -1));
  return { amounts, uses: paidOn(sizes, 1, use.payout), masses, weight };
}

/** What a payout pays on each atom of a term. */
export function paidOnAtoms({ measure: { atoms }, factor }: Term, payout: Payout): Float64Array {
  const byFactor = remembered(payout, atoms, () => ({}));
  return remembered(
    byFactor,
    factor,
    () => paidOn(atoms.listed.values, factor, payout),
    ({ length }) => length,
  );
}

/** The atoms of a term come first, and the last point of all is the one that stands for the far tail. */
export function jointClaims(jumps: Jumps, amount: Axis, use: Axis): JointClaims[] {
  return jumps.flatMap((term) => {
    const { measure, weight } = term;
    const [amounts, uses] = [amount, use].map(({ payout }) => paidOnAtoms(term, payout));
    return [
      ...(measure.atoms.count > 0 ? [{ amounts, uses, masses: measure.atoms.listed.masses, weight }] : []),
      ...(measure.mass > 0 ? [continuousClaims(term, amount, use)] : []),
    ];
  });
}

/** The amounts at which what is paid on one claim may have an atom or a kink. A table's atoms are too many to count. */
export function cornersOf(jumps: Jumps, payout: Payout, withAtoms: boolean): number[] {
  const own = jumps.flatMap((term) => [
    ...(withAtoms ? paidOnAtoms(term, payout) : []),
    ...(term.measure.mass > 0 ? term.measure.kinks.map((kink) => payout.of(kink * term.factor)) : []),
  ]);
  const corners = [...payout.pieces.flatMap(({ start, end }) => [start, end]), ...own];
  return [...new Set(corners)].filter((corner) => corner > 0 && corner < Infinity);
}

/** The payout of a term's own sizes. */
export const onSizesOf = ({ factor }: Term, payout: Payout): Payout => linearPayout(factor).followedBy(payout);
