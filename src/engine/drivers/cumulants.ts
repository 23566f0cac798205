// Cumulants of composed processes, and the way between moments and cumulants.
import { binomial } from "../arithmetic.js";
import { combine, exact, product, type Estimate } from "../estimate.js";

export type Sequence = (order: number) => Estimate;

/** A function of the order that computes each value once. */
export function byOrder(compute: Sequence): Sequence {
  const known: Estimate[] = [];
  return (order) => (known[order] ??= compute(order));
}

/**
 * The cumulant of f(g(t)), from the derivatives at 0 of f and of g, where g(0) = 0: Faà di Bruno's formula.
 * Derivatives are asked for only where they count, so one that is infinite does no harm elsewhere.
 */
export function composed(outer: Sequence, inner: Sequence, order: number): Estimate {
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

/** m(n) = Σ C(n − 1, i)·κ(i + 1)·m(n − 1 − i), solved for whichever is not `known`. */
function convert(known: Sequence, order: number, toCumulant: boolean): Estimate {
  const highest = known(order);
  if (highest.value === Infinity) return highest;
  const moments = [exact(1)];
  const cumulants = [exact(0)];
  for (let n = 1; n <= order; n++) {
    const given = n === order ? highest : known(n);
    const lower = Array.from(
      { length: n - 1 },
      (_, i) => [(toCumulant ? -1 : 1) * binomial(n - 1, i), product(cumulants[i + 1], moments[n - 1 - i])] as const,
    );
    const other = combine([[1, given], ...lower]);
    moments.push(toCumulant ? given : other);
    cumulants.push(toCumulant ? other : given);
  }
  return (toCumulant ? cumulants : moments)[order];
}

export const cumulantFromMoments = (moment: Sequence, order: number): Estimate => convert(moment, order, true);

/** E[(S − centre)^order] */
export function momentAbout(cumulant: Sequence, centre: number, order: number): Estimate {
  const mean = cumulant(1);
  return convert((n) => (n === 1 ? { ...mean, value: mean.value - centre } : cumulant(n)), order, false);
}
