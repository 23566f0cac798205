// The cumulants of laws that have no formula for them.
import { power } from "../arithmetic.js";
import { cumulantFromMoments } from "../drivers/cumulants.js";
import { better, combine, exact, meets, SMALLEST_TAIL, type Effort, type Estimate } from "../estimate.js";
import { sampled } from "../measure/sampled.js";
import { integrateTail } from "../measure/tail-integral.js";
import { tighter, type Law } from "./law.js";

// Declared as the tail's error, this stops the quadrature at 1e-9. The error that is reported is the one met.
const ROUGH = 1e-7;

/** E[(centre − S)₊^order], from the lower tail. */
function shortfallMoment(law: Law, centre: number, order: number, effort: Effort): Estimate {
  let worst = 0;
  const { values: tail, errorOn } = sampled((distance) => {
    const result = law.probability(Math.max(centre - distance, 0), false, effort);
    worst = Math.max(worst, result.error / Math.max(result.value, 1e-6));
    return result;
  });
  const kinks = [...law.kinks, ...law.atoms(centre, effort).sorted.values].map((kink) => centre - kink);
  const width = centre - law.lowest;
  const result = integrateTail({ tail, errorOn, kinks, scale: width / 1000, error: ROUGH }, order, 0, width);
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
  const plain = scaled(cumulantFromMoments((n) => rawMoment(n, fine), order));
  if (plain.value === Infinity || meets(plain, effort.aim)) return plain;
  const raw = rawMoment(order, fine);
  if (Math.max(Math.abs(plain.value), plain.scale ?? 0) > 0.05 * raw.value) return plain;
  const centre = rawMoment(1, fine).value;
  const central = (n: number): Estimate =>
    combine([
      [1, law.layerMoment(n, centre, Infinity, fine)],
      [n % 2 ? -1 : 1, shortfallMoment(law, centre, n, fine)],
    ]);
  return better(plain, scaled(cumulantFromMoments(central, order)));
}
