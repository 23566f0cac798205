// What the quantiles of all laws share.
import { clamp } from "../arithmetic.js";
import { exact, type Effort, type Estimate } from "../estimate.js";
import { searchQuantile, TIE, type Tail } from "../search.js";
import type { Atoms } from "../measure/atoms.js";
import { roughly, type Law, type Probability } from "./law.js";

/** The end of the law's range, if an atom there holds the quantile. */
export function quantileAtEnd(
  law: Law,
  highest: number,
  tail: number,
  upper: boolean,
  effort: Effort,
): Estimate | undefined {
  const { value, error } = law.probability(law.lowest, upper, effort);
  if ((upper ? tail - value : value - tail) >= -(error + TIE * tail) && (upper || value > 0)) return exact(law.lowest);
  if (highest === Infinity) return undefined;
  const last = law.mass(highest, effort);
  return last.value - last.error > (upper ? tail : 1 - tail) * (1 + TIE) ? exact(highest) : undefined;
}

// Far from the level, a tail needs only its side.
const LOOSE = 1e-3;

/** A search over the law's own tail, for a law that has no quicker way. */
export function quantileBySearch(
  law: Law,
  tail: number,
  upper: boolean,
  guess: number,
  effort: Effort,
  placesOfAtoms = (end: number): Atoms => law.atoms(end, effort),
): Estimate {
  const atEnd = quantileAtEnd(law, law.highest, tail, upper, effort);
  if (atEnd) return atEnd;
  const at = (x: number): Probability => {
    const loose = law.probability(x, upper, roughly(effort, LOOSE));
    // What a relative change of x does to the tail.
    const leverage = loose.density > 0 ? clamp((x * loose.density) / tail, 0.01, 2) : 1;
    const aim = 0.5 * effort.aim * leverage;
    if (loose.error <= aim * tail || Math.abs(loose.value - tail) > 20 * loose.error + LOOSE * tail) return loose;
    return law.probability(x, upper, { ...effort, aim, enough: Math.min(effort.enough * leverage, effort.enough) });
  };
  let atoms: Atoms | undefined;
  const atomNear: Tail["atomNear"] = (x, low, high) =>
    // A list of atoms may be costly, so it waits until the search has closed in.
    high - low > 0.01 * high || high === Infinity || low >= law.atomsEnd
      ? undefined
      : (atoms ??= placesOfAtoms(1.02 * high)).near(x, low, high);
  const search = { tail, upper, aim: effort.aim, guess, low: law.lowest, high: law.highest, verifiedBelow: 1 };
  return searchQuantile({ at, massAt: (x) => law.mass(x, effort), atomNear }, search) as Estimate;
}
