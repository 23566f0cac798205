// The largest jump. No jump is above x with the probability that the transform gives where the exponent is the tail at x.
import { Complexes } from "../../wasm/complex.js";
import { exp } from "../../wasm/elementary.js";
import { affine, expm1Of } from "../../wasm/vectors.js";
import { SNAP } from "../arithmetic.js";
import type { Compound } from "../inversion/compound.js";
import { Atoms } from "../measure/atoms.js";
import { errorsOfJumps, kinksOfJumps, tailOfJumps, type Jumps } from "../measure/jumps.js";
import { highestOf, type Measure } from "../measure/measure.js";
import type { Traits } from "./law.js";
import { TailLaw } from "./tail-law.js";

// More atoms than this are each so slight that a table may find those that matter.
const MOST_KINKS = 2000;

const tailIndexOf = (jumps: Jumps): number =>
  jumps.reduce((index, { measure }) => Math.min(index, measure.mass > 0 ? measure.tailIndex : Infinity), Infinity);

/** @param lowest The least that the largest jump can be. */
export function largestLaw(compound: Compound, lowest: number, traits: Traits): TailLaw {
  const { factors, jumps } = compound;
  const logBelow = (xs: Float64Array, inclusive = false): Float64Array =>
    compound.logTransformAt(xs.length, (group) => Complexes.of(tailOfJumps(group, xs, inclusive))).re;
  const above = (xs: Float64Array, inclusive = false): Float64Array => affine(expm1Of(logBelow(xs, inclusive)), -1);

  const { values } = compound.atoms().sorted;
  const [upTo, before] = values.length > 0 ? [logBelow(values), logBelow(values, true)] : [values, values];
  const steps = expm1Of(before.map((log, i) => log - upTo[i]));
  const atoms = new Atoms({
    values,
    masses: upTo.map((log, i) => (values[i] < lowest * (1 - SNAP) ? 0 : -exp(log) * steps[i])),
  });
  const tail = (xs: Float64Array): Float64Array => above(xs).map((total, i) => Math.max(total - atoms.above(xs[i]), 0));
  // Where the number of claims has no mean, the largest has a heavier tail than any one of them.
  const tailIndex = Math.min(
    ...factors.map(
      ({ jumps: groups, driver }) => tailIndexOf(groups.flat()) * Math.min(1, tailIndexOf(driver.inner ?? [])),
    ),
  );
  const measure: Measure = {
    mass: compound.isDiscrete() ? 0 : tail(Float64Array.of(0))[0],
    tail,
    atoms,
    kinks: [...kinksOfJumps(jumps), ...(values.length <= MOST_KINKS ? values : [])],
    scale: compound.size(),
    highest: jumps.reduce((highest, term) => Math.max(highest, term.factor * highestOf(term.measure)), 0),
    tailIndex,
    error: errorsOfJumps([...jumps, ...factors.flatMap(({ driver }) => driver.inner ?? [])], 0)[0],
    absoluteError: compound.isDiscrete() ? 0 : 4e-16 * atoms.mass,
  };
  const lower = (x: number): number => (x < lowest * (1 - SNAP) ? 0 : exp(logBelow(Float64Array.of(x))[0]));
  return new TailLaw({ ...traits, measure, zero: exp(compound.logZero()), lowest, method: "closedForm", lower });
}
