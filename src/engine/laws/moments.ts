// Between moments and cumulants, and the moments of laws that have no formula for them.
import { binomial, power } from "../arithmetic.js";
import { better, combine, exact, meets, product, SMALLEST_TAIL, type Effort, type Estimate } from "../estimate.js";
import { sampled } from "../measure/sampled.js";
import { integrateTail } from "../measure/tail-integral.js";
import { tighter, type Law } from "./law.js";

// Declared as the tail's error, this stops the quadrature at 1e-9. The error that is reported is the one met.
const ROUGH = 1e-7;

type Sequence = (order: number) => Estimate;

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

/** E[(S − centre)^order] */
export function momentAbout(cumulant: Sequence, centre: number, order: number): Estimate {
  const mean = cumulant(1);
  return convert((n) => (n === 1 ? { ...mean, value: mean.value - centre } : cumulant(n)), order, false);
}

/** E[(centre − S)₊^order], from the lower tail. */
function shortfallMoment(law: Law, centre: number, order: number, effort: Effort): Estimate {
  let worst = 0;
  const { values: tail, doubtOn } = sampled((distance) => {
    const result = law.probability(Math.max(centre - distance, 0), false, effort);
    worst = Math.max(worst, result.error / Math.max(result.value, 1e-6));
    return result;
  });
  const kinks = [...law.kinks, ...law.atoms(centre, effort).values].map((kink) => centre - kink);
  const width = centre - law.lowest;
  const result = integrateTail({ tail, doubtOn, kinks, scale: width / 1000, error: ROUGH }, order, 0, width);
  return { ...result, error: result.error - (ROUGH - worst) * result.value };
}

/** A cumulant from moments about 0 or, where those cancel, about the mean. */
export function cumulantOf(
  law: Law,
  rawMoment: (order: number, effort: Effort) => Estimate,
  order: number,
  effort: Effort,
): Estimate {
  if (order === 1) return rawMoment(1, effort);
  if (law.lowest === law.highest) return exact(0);
  const fine = tighter(effort, 0.1);
  // An odd cumulant may be 0, so it is judged against the spread.
  const scaled = (cumulant: Estimate): Estimate => {
    if (cumulant.value === Infinity) return cumulant;
    // A layer may be all but certain to pay nothing, or everything.
    const least = law.highest < Infinity ? SMALLEST_TAIL * power(law.highest - law.lowest, order) : 0;
    if (order === 2) return { ...cumulant, scale: Math.max(cumulant.scale ?? 0, least) };
    const spread = Math.sqrt(Math.max(cumulantOf(law, rawMoment, 2, effort).value, 0));
    return { ...cumulant, scale: Math.max(0.01 * power(spread, order), least) };
  };
  const plain = scaled(convert((n) => rawMoment(n, fine), order, true));
  if (plain.value === Infinity || meets(plain, effort.aim)) return plain;
  const raw = rawMoment(order, fine);
  if (Math.max(Math.abs(plain.value), plain.scale ?? 0) > 0.05 * raw.value) return plain;
  const centre = rawMoment(1, fine).value;
  const central = (n: number): Estimate =>
    combine([
      [1, law.layerMoment(n, centre, Infinity, fine)],
      [n % 2 ? -1 : 1, shortfallMoment(law, centre, n, fine)],
    ]);
  return better(plain, scaled(convert(central, order, true)));
}
