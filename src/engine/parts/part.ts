// An independent part of a sum: its log transform is a function of the deficits of some measures of jumps.
import type { Complexes } from "../../wasm/vectors.js";
import { binomial } from "../arithmetic.js";
import { combine, exact, product, type Estimate } from "../estimate.js";
import type { Jumps } from "../measure/jumps.js";

export interface Transform {
  readonly jumps: readonly Jumps[];
  /** From the deficit ∫(1 − exp(−z·w)) ν(dw) of each of `jumps`. */
  logTransform(deficits: readonly Complexes[]): Complexes;
  /** Roughly the nanoseconds that `logTransform` takes for each point. */
  readonly cost: number;
  /** Measures that `logTransform` reads itself. */
  readonly inner?: readonly Jumps[];
}

export interface Part {
  /** How many jumps there are: a Poisson number, at most one, or a Poisson number with a random mean. */
  readonly kind: "poisson" | "single" | "mixed";
  /** Made on first use, since moments do not need it. */
  transform(): Transform;
  cumulant(order: number): Estimate;
  /** The probability that it is 0, where the transform cannot tell. */
  readonly zero?: () => number;
  /** Whether its error in time can be seen only by making it again at a higher level. */
  readonly refinable: boolean;
}

/**
 * The cumulant of f(g(t)), from the derivatives at 0 of f and of g, where g(0) = 0: Faà di Bruno's formula.
 * Derivatives are asked for only where they count, so one that is infinite does no harm elsewhere.
 */
export function composed(
  outer: (order: number) => Estimate,
  inner: (order: number) => Estimate,
  order: number,
): Estimate {
  const inners = Array.from({ length: order }, (_, i) => inner(i + 1));
  if (inners[0].value === 0) return inners[0];
  if (inners[order - 1].value === Infinity) return outer(1).value > 0 ? inners[order - 1] : exact(0);
  // bell[n] is the Bell polynomial B(n, blocks).
  let bell = [exact(1), ...inners.map(() => exact(0))];
  const terms: [number, Estimate][] = [];
  for (let blocks = 1; blocks <= order; blocks++) {
    const before = bell;
    bell = before.map((_, n) =>
      combine(inners.slice(0, n).map((term, i) => [binomial(n - 1, i), product(term, before[n - 1 - i])])),
    );
    terms.push([1, product(outer(blocks), bell[order])]);
  }
  return combine(terms);
}

/** A function of the order that computes each value once. */
export function byOrder(compute: (order: number) => Estimate): (order: number) => Estimate {
  const known: Estimate[] = [];
  return (order) => (known[order] ??= compute(order));
}
