// The atoms of a sum in a window, listed one by one where they lie on no lattice of a workable size.
import { exp, log } from "../../wasm/elementary.js";
import { convolvePoints, NO_POINTS, sortedPoints, type Points, type Pruning } from "../../wasm/points.js";
import { logGamma } from "../../wasm/special.js";
import { affine } from "../../wasm/vectors.js";
import { remembered } from "../cache.js";
import { POISSON, type Factor } from "../drivers/driver.js";
import { Atoms } from "../measure/atoms.js";
import { continuousMass, trueAtoms } from "../measure/jumps.js";
import { massOfAtoms } from "./component.js";
import type { Compound } from "./compound.js";
import { countsOfAtoms } from "./counts.js";
import type { Window } from "./window.js";

// Nanoseconds for one point in one merge of two lists.
const MERGING_COST = 6;
const MOST_ATOMS = 400_000;
// The times that a list may take: each is tried once the planner affords it.
const ALLOWANCES = [1e6, 1e7, 1e8, 4e8];
// Masses below the first of these that lets the list fit are dropped.
const NEGLIGIBLE = [1e-32, 1e-20, 1e-14];
// Past this mean, the masses of a Poisson count are differences of logarithms that lose ten times the aim.
const LARGEST_MEAN = 1e4;

const point = (value: number, mass: number): Points => ({
  values: Float64Array.of(value),
  masses: Float64Array.of(mass),
});

/** Convolves lists until its time runs out. */
class Convolver {
  constructor(
    readonly pruning: Pruning,
    private nanoseconds: number,
  ) {}

  convolve(first: Points, second: Points, start = NO_POINTS): Points | undefined {
    const [long, short] = first.values.length > second.values.length ? [first, second] : [second, first];
    const most = Math.min(this.pruning.most, this.nanoseconds / (MERGING_COST * short.values.length));
    const sum =
      most >= long.values.length
        ? convolvePoints(long, short, start, { ...this.pruning, most: Math.floor(most) })
        : undefined;
    this.nanoseconds -= 2000 + MERGING_COST * short.values.length * (sum?.values.length ?? 0);
    return sum;
  }
}

/** The law of `size` times a Poisson count. */
function multiples(size: number, mean: number, negligible: number): Points {
  const reach = 12 * Math.sqrt(mean) + 40;
  const [values, masses]: number[][] = [[], []];
  for (let count = Math.max(0, Math.floor(mean - reach)); count < mean + reach; count++) {
    const mass = exp(count * log(mean) - mean - logGamma(count + 1));
    if (mass < negligible) continue;
    values.push(count * size);
    masses.push(mass);
  }
  return { values: Float64Array.from(values), masses: Float64Array.from(masses) };
}

/** Adds a factor's atoms to those of `sum`. */
function withFactor(sum: Points, factor: Factor, convolver: Convolver): Points | undefined {
  const { cap, negligible } = convolver.pruning;
  const { sorted, mass } = trueAtoms(factor.jumps.flat());
  let result: Points | undefined;
  if (factor.driver === POISSON) {
    // Each size comes an independent number of times.
    if (sorted.masses.some((mean) => mean > LARGEST_MEAN)) return undefined;
    result = { values: sum.values, masses: affine(sum.masses, exp(-continuousMass(factor.jumps[0]))) };
    for (let i = 0; result && i < sorted.values.length; i++)
      result = convolver.convolve(result, multiples(sorted.values[i], sorted.masses[i], negligible));
    return result;
  }
  const counts = countsOfAtoms(factor, Math.ceil(cap / (sorted.values[0] ?? Infinity)));
  if (!counts) return undefined;
  // Horner's scheme for Σ P(count)·(the law of one atom, convolved that many times).
  const one = { values: sorted.values, masses: affine(sorted.masses, 1 / mass) };
  result = point(0, counts[counts.length - 1]);
  for (let count = counts.length - 2; result && count >= 0; count--)
    result = convolver.convolve(result, one, point(0, counts[count]));
  return result && convolver.convolve(sum, result);
}

function convolveAll({ factors }: Compound, convolver: Convolver): Atoms | undefined {
  let sum: Points | undefined = point(0, 1);
  for (const factor of factors) sum &&= withFactor(sum, factor, convolver);
  return sum && new Atoms(sortedPoints(sum.values, sum.masses));
}

/** The atoms above 0, with one past the window for all that lie there, and a bound on the mass that was dropped. */
export function listedAtoms(
  compound: Compound,
  window: Window,
  nanoseconds: number,
): { atoms: () => Atoms; lost: number } | undefined {
  const cap = window.high + window.span / 8;
  for (const negligible of NEGLIGIBLE) {
    for (const allowance of ALLOWANCES) {
      if (allowance > nanoseconds) break;
      const attempt = (): Atoms | undefined =>
        remembered(
          window,
          `list ${negligible} ${allowance}`,
          () => convolveAll(compound, new Convolver({ cap, negligible, most: MOST_ATOMS }, allowance)),
          (list) => 2 * (list?.count ?? 0),
        );
      const atoms = attempt();
      if (!atoms) continue;
      const lost = Math.min(Math.abs(massOfAtoms(compound) - atoms.mass) + 1e-14, 1e9 * negligible);
      // The masses of a count other than Poisson's come from a lattice, whose error is absolute below 1e-12.
      const floor = compound.factors.every(({ driver }) => driver === POISSON) ? 0 : 1e-22;
      return { atoms: () => attempt() as Atoms, lost: lost + floor };
    }
  }
  return undefined;
}
