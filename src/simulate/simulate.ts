import type { Model } from "../model/types.js";
import { validate } from "../model/validate.js";
import { optionsSchema, prepareSimulation, type SimulationOptions } from "./prepare.js";
import { checkPaths } from "./work.js";

export interface Simulation {
  /** The model's value on each path. */
  readonly totals: Float64Array;
  readonly mean: number;
  /** Of `mean`. It is `Infinity` where it has no meaning, and `warning` then says why. */
  readonly standardError: number;
  readonly warning?: string;
}

/** The sample mean and its standard error, scaled so that no square overflows or underflows. */
export function meanAndError(values: Float64Array): { mean: number; standardError: number } {
  const count = values.length;
  let [largest, sum, squares] = [0, 0, 0];
  for (let i = 0; i < count; i++) if (values[i] > largest) largest = values[i];
  if (largest === Infinity) return { mean: Infinity, standardError: Infinity };
  const scale = largest > 1e100 || (largest > 0 && largest < 1e-100) ? largest : 1;
  const scaled = scale === 1 ? values : values.map((value) => value / scale);
  for (let i = 0; i < count; i++) sum += scaled[i];
  const mean = sum / count;
  for (let i = 0; i < count; i++) squares += (scaled[i] - mean) * (scaled[i] - mean);
  return { mean: scale * mean, standardError: count > 1 ? scale * Math.sqrt(squares / (count - 1) / count) : Infinity };
}

function warningOf(tailIndex: number, paths: number, mean: number): string | undefined {
  if (tailIndex <= 1)
    return "The total has an infinite mean, so the sample mean estimates nothing. Use quantiles, or a layer.";
  if (tailIndex <= 2)
    return "The total has an infinite variance, so its sample mean has no standard error and converges slowly.";
  if (mean === Infinity) return "Some totals are too large for a number to hold.";
  return paths === 1 ? "One path gives no standard error." : undefined;
}

/** The summary of totals, however they were gathered. */
export function summarize(totals: Float64Array, tailIndex: number): Simulation {
  const { mean, standardError } = meanAndError(totals);
  const warning = warningOf(tailIndex, totals.length, mean);
  return warning ? { totals, mean, standardError: Infinity, warning } : { totals, mean, standardError };
}

/**
 * Simulates a model's value on independent paths, under its changes of measure. A seed gives the same bits on every
 * machine, however the paths are split between calls.
 * @example const { mean, standardError, totals } = simulate(model, { paths: 100_000, seed: 1 });
 * @throws {ModelError} If the model or an option is wrong, or the work is past the limits.
 */
export function simulate(model: Model, options: SimulationOptions): Simulation {
  const { paths, seed, firstPath = 0 } = validate(optionsSchema, options, "options");
  const prepared = prepareSimulation(model);
  checkPaths(prepared.work, paths);
  const totals = new Float64Array(paths);
  prepared.run(seed, firstPath, { totals });
  return summarize(totals, prepared.tailIndex);
}
