// How many claims one shot sets off in all: a Poisson number, whose mean is the shot times a factor.
import { log } from "../../wasm/elementary.js";
import { weighNodes } from "../../wasm/panels.js";
import { poissonMixtures, poissonReach, type Counts } from "../../wasm/pending.js";
import { affine } from "../../wasm/vectors.js";
import { edgesBetween, geometric, total } from "../arithmetic.js";
import { massBelow, tailTable, VANISHING, type Measure } from "../measure/measure.js";
import { nodesOf } from "../mesh.js";

export interface Batch {
  /** The measure of the shots that set off 0, 1, 2… claims, and of those that set off more than that. */
  readonly masses: Float64Array;
  readonly tails: Float64Array;
}

/** P(N > k) is the Poisson probability of k integrated against the shots' tail, and P(N ≤ k) against their head. */
function ofContinuous(measure: Measure, factor: number, length: number, floor: number): Batch {
  const reach = length + 12 * Math.sqrt(length) + 40;
  const known = Array.from(affine(tailTable(measure, reach / factor)?.edges ?? [0], factor));
  const last = known[known.length - 1];
  // A table ends where the tail vanishes. A light tail falls to the floor about in proportion.
  const end = Math.min(reach, Math.max(last * (log(floor) / log(VANISHING)), last + 12 * Math.sqrt(last) + 40));
  // Each panel is about three deviations of a Poisson law wide.
  const even = Array.from({ length: Math.ceil(Math.sqrt(end) / 1.5) }, (_, i) => 2.25 * i * i);
  const edges = edgesBetween(0, end, [...known, ...even, ...geometric(last, 1.1, 18)]);
  const means = nodesOf(edges);
  const sizes = affine(means, 1 / factor);
  const weights = [weighNodes(edges, measure.tail(sizes)), weighNodes(edges, massBelow(measure, sizes))] as const;
  const [tails, heads] = poissonMixtures(means, weights, length, floor);
  const median = tails.findIndex((tail) => tail < 0.5 * measure.mass);
  const masses = tails.map((tail, k) =>
    Math.max(k === 0 ? heads[0] : median < 0 || k <= median ? heads[k] - heads[k - 1] : tails[k - 1] - tail, 0),
  );
  return { masses, tails };
}

/** @param length Counts from this on are left out, and so may masses below the share `floor`. */
export function batchOf(measure: Measure, factor: number, length: number, floor: number): Batch {
  const { masses, tails } =
    measure.mass > 0
      ? ofContinuous(measure, factor, length, floor)
      : { masses: new Float64Array(length), tails: new Float64Array(length) };
  if (measure.atoms.count === 0) return { masses, tails };
  const { values, masses: weights } = measure.atoms.listed;
  const means = values.map((value) => Math.min(value * factor, 2 * poissonReach(length)));
  const [own] = poissonMixtures(means, [weights, weights], length, floor);
  const beyond = measure.atoms.mass - total(own);
  for (let k = length - 1, tail = beyond > 1e-14 * measure.atoms.mass ? beyond : 0; k >= 0; tail += own[k--]) {
    masses[k] += own[k];
    tails[k] += tail;
  }
  return { masses, tails };
}

/** unit^order·E[N·(N − 1)···(N − order + 1)]: the moment of unit times the mean of a mixed Poisson count. */
export function factorialMoment({ least, masses }: Counts, order: number, unit: number): number {
  return masses.reduce((sum, mass, k) => {
    for (let i = 0; i < order; i++) mass *= unit * (least + k - i);
    return sum + mass;
  }, 0);
}

/** Without the terms at the end that are below this share of the greatest. */
export function trimmed(masses: Float64Array, floor: number): Float64Array {
  const least = floor * masses.reduce((most, mass, k) => (k > 0 ? Math.max(most, mass) : most), 0);
  return masses.subarray(
    0,
    Math.max(
      masses.findLastIndex((mass) => mass > least),
      0,
    ) + 1,
  );
}
