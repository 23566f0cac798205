/** How a value was found. */
export type Method = "closedForm" | "quadrature" | "transform" | "lattice" | "simulation";
export type Route = "transform" | "lattice";

export interface Estimate {
  readonly value: number;
  /** Absolute. */
  readonly error: number;
  readonly method: Method;
  /** The error is judged against the value, or against this if it is larger. */
  readonly scale?: number;
}

/** Which paths to simulate. With no `paths`, their number follows from what one costs. */
export interface Sampling {
  readonly paths?: number;
  readonly seed: number;
}

/** How hard to try. */
export interface Effort {
  /** The relative error to aim at. */
  readonly aim: number;
  /** The relative error past which the slowest resolutions are worth their time. */
  readonly enough: number;
  readonly route?: Route;
  /** What the caller was promised. It sets how finely a law is made, so that all the readings of a query share one. */
  readonly tolerance?: number;
  /** The result is to be added to about this much, so its error may be judged against that. */
  readonly scale?: number;
  /** In place of SMALLEST_TAIL. */
  readonly leastTail?: number;
  /** The largest amount that a contract asks about. Its dates and reinstatements then share one window. */
  readonly reach?: number;
  /** If set, the law is simulated. */
  readonly sampling?: Sampling;
}

/** Probabilities below this keep an absolute error, not a relative one. */
export const SMALLEST_TAIL = 1e-12;
export const DEFAULT_EFFORT: Effort = { aim: 1e-8, enough: 2e-6 };
/** The error past which a result is refused, unless a tolerance was given. */
export const ACCEPTED = 1e-4;
/** The relative error of a short formula in double precision. */
export const ROUNDING = 1e-14;

/** An effort that gives up sooner, unless its aim is a promise. */
export function eased(effort: Effort, factor: number): Effort {
  return effort.enough > effort.aim
    ? { ...effort, enough: Math.max(effort.enough, Math.min(effort.enough * factor, 5e-5)) }
    : effort;
}

export function exact(value: number, method: Method = "closedForm"): Estimate {
  return { value, error: Number.isFinite(value) ? Math.abs(value) * ROUNDING : 0, method };
}

export function meets(
  { value, error, scale = 0 }: Pick<Estimate, "value" | "error" | "scale">,
  tolerance: number,
): boolean {
  return error <= tolerance * Math.max(Math.abs(value), scale) && error < Infinity;
}

/** The estimate with the smaller error. NaN loses. */
export function better<T extends { error: number }>(first: T | undefined, second: T): T {
  return first && (first.error <= second.error || Number.isNaN(second.error)) ? first : second;
}

const BY_ROUGHNESS: readonly Method[] = ["closedForm", "quadrature", "transform", "lattice", "simulation"];

export function roughest(first: Method, second: Method): Method {
  return BY_ROUGHNESS.indexOf(first) > BY_ROUGHNESS.indexOf(second) ? first : second;
}

/** Σ weight·estimate. Terms of weight 0 are left out, so they may be infinite. */
export function combine(terms: Iterable<readonly [number, Estimate]>): Estimate {
  let [value, error, scale] = [0, 0, 0];
  let method: Method = "closedForm";
  for (const [weight, term] of terms) {
    if (weight === 0) continue;
    if (term.value === Infinity) return term;
    value += weight * term.value;
    error += Math.abs(weight) * (term.error + Number.EPSILON * Math.abs(term.value));
    scale += Math.abs(weight) * (term.scale ?? 0);
    method = roughest(method, term.method);
  }
  return { value, error, method, scale };
}

export function product(first: Estimate, second: Estimate): Estimate {
  if (first.value === Infinity || second.value === Infinity) return exact(first.value && second.value ? Infinity : 0);
  return {
    value: first.value * second.value,
    error: Math.abs(first.value) * second.error + (Math.abs(second.value) + second.error) * first.error,
    method: roughest(first.method, second.method),
  };
}
