import type { Points } from "../../wasm/points.js";
import { exact, type Effort, type Estimate } from "../estimate.js";
import type { Curve } from "../inversion/curve.js";
import type { Measure } from "../measure/measure.js";

export type { Curve };

export interface Probability extends Estimate {
  /** Good enough to steer a search. */
  readonly density: number;
}

export interface ComplexEstimate {
  readonly re: number;
  readonly im: number;
  readonly error: number;
}

/** The law of an amount that is never negative. Arguments are valid: none is NaN, and points are finite and 0 or more. */
export interface Law {
  /** The ends of its range. */
  readonly lowest: number;
  readonly highest: number;
  /** Whether atoms hold all its mass. */
  readonly discrete: boolean;
  /** Amounts at which the tail is known not to be smooth. */
  readonly kinks: readonly number[];
  /** The law above 0, if it is known without inversion. */
  readonly measure?: Measure;
  /** P(S > x) if `upper`, or else P(S ≤ x). */
  probability(x: number, upper: boolean, effort: Effort): Probability;
  /** P(S = x) */
  mass(x: number, effort: Effort): Estimate;
  /** Of the continuous part. */
  density(x: number, effort: Effort): Estimate;
  /** The least x at which the upper tail is at most `tail`, or the lower at least `tail`, for 0 < tail < 1. */
  quantile(tail: number, upper: boolean, effort: Effort): Estimate;
  /** E[(min(S, to) − from)₊^order], where `to` may be infinite. */
  layerMoment(order: number, from: number, to: number, effort: Effort): Estimate;
  cumulant(order: number, effort: Effort): Estimate;
  /** E[exp(−z·S)], for a z whose real part is 0 or more. */
  transform(re: number, im: number, effort: Effort): ComplexEstimate;
  /** The known atoms above 0, at least up to `end`. */
  atoms(end: number, effort: Effort): Points;
  /** At increasing points, with the atoms' mass included, to an absolute error. */
  curve(xs: Float64Array, effort: Effort): Curve;
}

export const certain = (value: number): Probability => ({ ...exact(value), error: 0, density: 0 });

/** An effort for a result that is this share of what it is computed from. */
export function tighter(effort: Effort, share: number): Effort {
  return { ...effort, aim: effort.aim * share, enough: effort.enough * share };
}
