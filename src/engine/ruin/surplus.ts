// The classical surplus: capital, plus premiums at a constant rate, less Poisson claims.
import { combine, exact, type Effort, type Estimate } from "../estimate.js";
import type { Factor } from "../drivers/driver.js";
import { SumLaw } from "../laws/sum.js";
import type { Jumps } from "../measure/jumps.js";
import type { Measure } from "../measure/measure.js";
import { integrateTail } from "../measure/tail-integral.js";

export interface Surplus {
  /** The expected number of claims of each size in a year. */
  readonly jumps: Jumps;
  /** The same, as one measure. */
  readonly claims: Measure;
  /** The exponential rate at which the claims' tail falls. */
  readonly decayRate: number;
  /** Above 0. */
  readonly premiumRate: number;
}

/** The probabilities of ruin at increasing levels of capital. */
export type RuinCurve = (capitals: Float64Array, effort: Effort) => Estimate[];

/** A law of which only the tail, the density and the limited mean are asked. They need no moment. */
export function lawOfFactor(factor: Factor, effort: Effort): SumLaw {
  const process = { factors: () => [factor], cumulant: () => exact(Infinity), refinable: false };
  return new SumLaw([process], [], () => 0, effort);
}

/** The expected claims of a year in the layer between two sizes. */
export function claimsInLayer(claims: Measure, from: number, to: number): Estimate {
  const end = Math.min(to, claims.highest);
  return combine([
    [1, exact(claims.atoms.count > 0 ? claims.atoms.inLayer(1, from, to) : 0)],
    [1, claims.mass > 0 && end > from ? integrateTail(claims, 1, from, end) : exact(0)],
  ]);
}
