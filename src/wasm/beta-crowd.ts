// The weighted sum of the tails of very many betas: an event table with secondary uncertainty.
import type { Beta } from "../model/types.js";
import { survivalOf } from "./severity.js";

export interface Crowd {
  /** Σ weight·P(component > y) at each y. */
  readonly tail: (ys: Float64Array) => Float64Array;
  /** The ends of the components that bend the tail most, in order. */
  readonly kinks: readonly number[];
  /** A bound on the tail's relative error. */
  readonly error: number;
}

export function betaCrowd(components: readonly Beta[], weights: ArrayLike<number>): Crowd {
  const tail = (ys: Float64Array): Float64Array => {
    const sum = new Float64Array(ys.length);
    components.forEach((beta, i) => survivalOf(beta, ys).forEach((p, j) => (sum[j] += weights[i] * p)));
    return sum;
  };
  const ends = [...new Set(components.map(({ scale }) => scale))].sort((a, b) => a - b);
  return { tail, kinks: ends.slice(-256), error: 0 };
}
