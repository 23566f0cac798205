// The largest jump. No jump is above x with the probability that the transform gives where the deficit is the tail at x.
import { exp } from "../../wasm/elementary.js";
import { affine, expm1Of } from "../../wasm/vectors.js";
import { realOnly, type Compound } from "../inversion/compound.js";
import { atomsAbove } from "../measure/atoms.js";
import { kinksOfJumps, tailOfJumps, type Jumps } from "../measure/jumps.js";
import { highestOf, type Measure } from "../measure/measure.js";
import { TailLaw } from "./tail-law.js";

const tailIndexOf = (jumps: Jumps): number =>
  jumps.reduce((index, { measure }) => Math.min(index, measure.mass > 0 ? measure.tailIndex : Infinity), Infinity);

/** @param lowest The least that the largest jump can be. */
export function largestLaw(compound: Compound, lowest: number): TailLaw {
  const { factors, jumps } = compound;
  const logBelow = (xs: Float64Array, inclusive = false): Float64Array =>
    compound.logTransform((group) => realOnly(tailOfJumps(group, xs, inclusive))).re;
  const above = (xs: Float64Array, inclusive = false): Float64Array => affine(expm1Of(logBelow(xs, inclusive)), -1);

  const { values } = compound.atoms();
  const [upTo, before] = values.length > 0 ? [logBelow(values), logBelow(values, true)] : [values, values];
  const steps = expm1Of(before.map((log, i) => log - upTo[i]));
  const atoms = { values, masses: upTo.map((log, i) => (values[i] < lowest ? 0 : -exp(log) * steps[i])) };
  const tail = (xs: Float64Array): Float64Array =>
    above(xs).map((total, i) => Math.max(total - atomsAbove(atoms, xs[i]), 0));
  // Where the number of claims has no mean, the largest has a heavier tail than any one of them.
  const tailIndex = Math.min(
    ...factors.map(
      ({ jumps: groups, inner = [] }) => tailIndexOf(groups.flat()) * Math.min(1, tailIndexOf(inner.flat())),
    ),
  );
  const measure: Measure = {
    mass: compound.isDiscrete() ? 0 : tail(Float64Array.of(0))[0],
    tail,
    atoms,
    kinks: [...kinksOfJumps(jumps), ...(values.length <= 2000 ? values : [])],
    scale: compound.size(),
    highest: jumps.reduce((highest, term) => Math.max(highest, term.factor * highestOf(term.measure)), 0),
    tailIndex,
    error: compound.error,
    noise: 4e-16 * atomsAbove(atoms, 0),
  };
  const lower = (x: number): number => (x < lowest ? 0 : exp(logBelow(Float64Array.of(x))[0]));
  return new TailLaw({ measure, zero: exp(compound.logZero()), lowest, method: "closedForm", lower });
}
