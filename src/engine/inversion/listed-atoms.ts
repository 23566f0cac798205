// Atoms of a sum, listed one by one where they lie on no lattice of a workable size.
import { exp, log } from "../../wasm/elementary.js";
import { convolvePoints, NO_POINTS, sortedPoints, type Points } from "../../wasm/points.js";
import { logGamma } from "../../wasm/special.js";
import { affine } from "../../wasm/vectors.js";
import { total } from "../arithmetic.js";
import { continuousMass, totalMass, trueAtoms } from "../measure/jumps.js";
import type { Compound, Factor } from "./compound.js";

const MOST_ATOMS = 150_000;
// Each size of a Poisson part is convolved by itself.
const MOST_SIZES = 64;
const MOST_PAIRS = 3e7;
// Masses below the first of these that lets the list fit are dropped.
const NEGLIGIBLE = [1e-32, 1e-20, 1e-14];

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

/** Independent lists whose sum is the factor's atoms. */
function listsOf({ kind, jumps: [jumps], zero }: Factor, negligible: number): Points[] | undefined {
  const { values, masses } = trueAtoms(jumps);
  if (kind === "single")
    return [{ values: Float64Array.from([0, ...values]), masses: Float64Array.from([zero?.() ?? 0, ...masses]) }];
  // The masses of large counts are differences of large logarithms.
  if (kind !== "poisson" || values.length > MOST_SIZES || masses.some((mean) => mean > 1e4)) return undefined;
  const noOtherJump = { values: Float64Array.of(0), masses: Float64Array.of(exp(-continuousMass(jumps))) };
  return [noOtherJump, ...Array.from(values, (size, i) => multiples(size, masses[i], negligible))];
}

function convolveAll({ factors }: Compound, negligible: number): Points | undefined {
  let sum: Points | undefined = { values: Float64Array.of(0), masses: Float64Array.of(1) };
  for (const factor of factors) {
    const lists = listsOf(factor, negligible);
    if (!lists) return undefined;
    for (const list of lists) {
      const [long, short]: Points[] = list.values.length > sum.values.length ? [list, sum] : [sum, list];
      if (Math.min(long.values.length * short.values.length, MOST_ATOMS) * short.values.length > MOST_PAIRS)
        return undefined;
      sum = convolvePoints(long, short, Infinity, negligible, Math.max(MOST_ATOMS, long.values.length));
      if (!sum) return undefined;
    }
  }
  return sortedPoints(sum.values, sum.masses);
}

/** Every atom above 0 by convolution, and a bound on the mass that was dropped. Undefined if there are too many. */
export function convolvedAtoms(compound: Compound): { atoms: Points; lost: number } | undefined {
  for (const negligible of NEGLIGIBLE) {
    const atoms = convolveAll(compound, negligible);
    if (!atoms) continue;
    const missing = Math.abs(exp(compound.logAtomic()) - exp(compound.logZero()) - total(atoms.masses));
    return { atoms, lost: Math.min(missing + 1e-14, 1e9 * negligible) };
  }
  return undefined;
}

/** The atoms that exactly one jump makes. Their weight is a slope of the transform, taken by a complex step. */
export function oneJumpAtoms(compound: Compound): Points {
  const { groups } = compound;
  const zero = exp(compound.logZero());
  if (zero === 0) return NO_POINTS;
  const STEP = 1e-30;
  const { im } = compound.logTransform((jumps) => ({
    re: new Float64Array(groups.length).fill(totalMass(jumps)),
    im: Float64Array.from(groups, (group) => (group === jumps ? STEP : 0)),
  }));
  const slopes = affine(im, -zero / STEP);
  return trueAtoms(groups.flatMap((jumps, i) => jumps.map((term) => ({ ...term, weight: term.weight * slopes[i] }))));
}
