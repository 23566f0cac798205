// On each path: the most by which the claims have exceeded the premiums, both at their worth at time 0.
import { ModelError } from "../model/errors.js";
import { exp } from "../wasm/elementary.js";
import { runPaths, type Reporter } from "../wasm/simulation.js";
import type { Sampler } from "./far-tail.js";
import { planOf } from "./plan.js";
import type { SimulationOptions } from "./prepare.js";

export interface Account {
  /** The worth of the premiums that have come by each time. */
  premiums(times: Float64Array): Float64Array;
  /** Whether the discount only falls or only rises. */
  readonly isMonotone: boolean;
  /** Missing if there is no interest. */
  discounts?(times: Float64Array): Float64Array;
}

/** A stretch of time. Its paths run from time 0 to its end. */
export interface Stratum {
  readonly from: number;
  readonly to: number;
  readonly sampler: Sampler;
}

/** For each path: its deepest loss by the start of a stratum and by its end, and its likelihood ratio. */
export type Depths = Readonly<Record<"before" | "after" | "weights", Float64Array>>;

/** The indices of the times in order. They are spread over a known span, so buckets leave little for insertion to do. */
function orderOf(times: readonly number[], end: number, order: number[], starts: number[]): void {
  const count = times.length;
  const bucketOf = (time: number): number => Math.min(Math.max(Math.floor((time / end) * count), 0), count - 1);
  for (let i = 0; i <= count; i++) order[i] = starts[i] = 0;
  for (let i = 0; i < count; i++) starts[bucketOf(times[i]) + 1]++;
  for (let i = 0; i < count; i++) starts[i + 1] += starts[i];
  for (let i = 0; i < count; i++) order[starts[bucketOf(times[i])]++] = i;
  for (let i = 1; i < count; i++) {
    const index = order[i];
    let place = i;
    for (; place > 0 && times[order[place - 1]] > times[index]; place--) order[place] = order[place - 1];
    order[place] = index;
  }
}

/** @param cuts Times inside the stratum, in order. There is a result for each stretch that they leave, on the same paths. */
export function depthsOf(
  { from, to, sampler }: Stratum,
  account: Account,
  { seed, firstPath, paths: count }: Required<SimulationOptions>,
  cuts: readonly number[] = [],
): Depths[] {
  const marks = [from, ...cuts, Infinity];
  const [weights, ...depths] = [0, ...marks].map(() => new Float64Array(count));
  const [times, sizes, order, starts]: number[][] = [[], [], [], []];
  const reporter: Reporter = {
    points(kind, _, ownTimes, ownSizes) {
      if (kind !== "claims") return;
      for (let i = 0; i < ownTimes.length; i++) {
        times.push(ownTimes[i]);
        sizes.push(ownSizes[i]);
      }
    },
    mixing() {},
  };
  const run = { ...planOf(sampler.tree), reporter };
  const columns = { totals: new Float64Array(1), logRatios: new Float64Array(1) };
  for (let path = 0; path < count; path++) {
    times.length = sizes.length = 0;
    runPaths(run, { seed, firstPath: firstPath + path, count: 1 }, columns, 0);
    weights[path] = sampler.tilt === 0 ? 1 : exp(sampler.logRatio + columns.logRatios[0]);
    orderOf(times, to, order, starts);
    const when = new Float64Array(times);
    const [premiums, discounts] = [account.premiums(when), account.discounts?.(when)];
    let [paid, deepest, mark] = [0, 0, 0];
    for (let i = 0; i < times.length; i++) {
      const index = order[i];
      for (; times[index] >= marks[mark]; mark++) depths[mark][path] = deepest;
      paid += discounts ? discounts[index] * sizes[index] : sizes[index];
      deepest = Math.max(deepest, paid - premiums[index]);
    }
    for (; mark < marks.length; mark++) depths[mark][path] = deepest;
    if (Math.abs(paid - columns.totals[0]) > 1e-6 * paid)
      throw new ModelError("model", "a total", "a model whose total is the sum of claims that each have a date");
  }
  return depths.slice(1).map((after, i) => ({ before: depths[i], after, weights }));
}
