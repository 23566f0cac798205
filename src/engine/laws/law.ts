import type { Points } from "../../wasm/points.js";
import type { Factor } from "../drivers/driver.js";
import { exact, type Effort, type Estimate } from "../estimate.js";
import type { Curve } from "../inversion/curve.js";
import type { Atoms } from "../measure/atoms.js";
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

/** What is paid on a Poisson sum of fixed losses. */
export interface EventSum {
  /** The losses, each with its rate. */
  readonly events: Points;
  readonly paid: (total: number) => number;
  /** No more is paid past this total. */
  readonly flatFrom: number;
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
  /** Whether it is a sum over a table of events, and so a staircase whose last digits are costly. */
  readonly isTable: boolean;
  /** The law as such a sum, if it is one. */
  eventSum?(): EventSum | undefined;
  /** No atom lies above this. */
  readonly atomsEnd: number;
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
  atoms(end: number, effort: Effort): Atoms;
  /** At increasing points, with the atoms' mass included. The error aimed at is absolute, unless `relative`. */
  curve(xs: Float64Array, effort: Effort, relative?: boolean): Curve;
}

/** What a size passes on to whatever is made of it. */
export interface Traits {
  /** Whether its values come from an inversion, so that its measure is a table of them. */
  readonly inverted: boolean;
  /** Whether it rests on a quadrature in time, whose error shows only when it is made again at a higher level. */
  readonly refinable: boolean;
}

/** A law at one resolution, which can also be a claim, a shot or a part of another. Data moves only from here outwards. */
export interface Size extends Law, Traits {
  /** The law above 0, made on first use. It carries the law's atoms, its tail index and its error. */
  measure(): Measure;
  /** The law as a term of a sum. */
  factors(): readonly Factor[];
  /** Whether those factors are its own transform, and need no table of its values. */
  readonly isSum: boolean;
  /** Whether they hold a table of some inverted law. */
  readonly tabulated: boolean;
  /** The measure times exp(−gamma·y), where that has a closed form. */
  tilted?(gamma: number): Measure;
}

export const traitsOf = (sizes: readonly Traits[]): Traits => ({
  inverted: sizes.some(({ inverted }) => inverted),
  refinable: sizes.some(({ refinable }) => refinable),
});

export const certain = (value: number): Probability => ({ ...exact(value), error: 0, density: 0 });

/** An effort for a result that is this share of what it is computed from. */
export function tighter(effort: Effort, share: number): Effort {
  return { ...effort, aim: effort.aim * share, enough: effort.enough * share };
}

/** An effort that only steers. */
export const roughly = (effort: Effort, aim: number): Effort => ({ ...effort, aim, enough: 1, scale: undefined });

export function complexProduct(first: ComplexEstimate, second: ComplexEstimate): ComplexEstimate {
  const size = ({ re, im }: ComplexEstimate): number => Math.abs(re) + Math.abs(im);
  return {
    re: first.re * second.re - first.im * second.im,
    im: first.re * second.im + first.im * second.re,
    error: size(first) * second.error + size(second) * first.error,
  };
}
