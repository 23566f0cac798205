// An intensity of sizes that can be drawn exactly, and that lies above the one which a change of measure asks for.
import { clamp, geometric, power } from "../engine/arithmetic.js";
import { ModelError } from "../model/errors.js";
import { checkTilt } from "../model/loading.js";
import { familyOf } from "../model/severities/index.js";
import { shapeOf } from "../model/shape.js";
import type { ParametricSeverity } from "../model/types.js";
import { exp, log1p } from "../wasm/elementary.js";
import {
  componentsOf,
  isContinuous,
  isNested,
  survivalAt,
  upperQuantileAt,
  type Component,
  type Nested,
  type Size,
} from "./components.js";
import type { Measure } from "./measure.js";
import { massOf, refine, wholeSlice, type Slice } from "./slices.js";
import { typical } from "./typical.js";

/** The survivals at which an unbounded law may be ended. The last is about the least that a number can hold. */
const ENDS = [1e-20, 1e-40, 1e-80, 1e-150, 1e-300];
const NEGLIGIBLE = 1e-15;
const SLACK = 0.15;
/** A nested size has no quantiles, so a weight is probed at each doubling this far either side of its typical size. */
const DOUBLINGS = 40;
/** Past this ratio of its value far out to its usual value, a weight is taken to have no bound. */
const WIDEST_WEIGHTS = 1e3;
const SIZE_PROBES = [0, 0.3, 0.65, 1];
/** The least number of slices on which a weight is probed. */
const FEWEST_PROBED = 48;

export interface Envelope {
  readonly slices: Slice[];
  readonly mass: number;
  /** About the mass of the intensity itself. */
  readonly kept: number;
}

/** A tilt of a sum tilts each term alike. */
function tiltedSum(law: Nested, weight: number, tilt: number, measure: Measure): Slice[] {
  const { model } = law;
  if (model.kind !== "portfolio") return [wholeSlice(law, weight)];
  const terms = model.parts.map((part) =>
    envelopeOf(part, { ...measure, weighted: false }, tilt, [], SLACK / model.parts.length),
  );
  const mass = terms.reduce((product, term) => product * term.mass, weight);
  return [wholeSlice({ ...law, tilted: { tilt, terms: terms.map(({ slices }) => slices) } }, mass, tilt)];
}

/** The law times exp(−tilt·y), for as much of it as has a closed form. The rest is left with a `tilt` of 0. */
function tilted(law: Component, weight: number, tilt: number, measure: Measure): Slice[] {
  if (tilt === 0) return [wholeSlice(law, weight)];
  if (typeof law === "number") return [wholeSlice(law, weight * exp(-tilt * law), tilt)];
  if (law.type === "nested") return tiltedSum(law, weight, tilt, measure);
  if (law.type === "stretch") return [wholeSlice(law, weight)];
  const shiftedExponential = (location: number, scale: number, share: number): Slice => {
    const shrink = 1 / (1 + tilt * scale);
    const result: ParametricSeverity = { type: "generalizedPareto", location, scale: scale * shrink, shape: 0 };
    return wholeSlice(result, weight * share * shrink * exp(-tilt * location), tilt);
  };
  const tail = familyOf(law).exponentialTail?.(law);
  if (tail) {
    if (tail.from <= shapeOf(law).lowest) return [shiftedExponential(tail.from, tail.scale, 1)];
    const beyond = survivalAt(law, tail.from);
    return [{ ...wholeSlice(law, weight), high: tail.from, beyond }, shiftedExponential(tail.from, tail.scale, beyond)];
  }
  const gamma = familyOf(law).asGamma?.(law);
  if (!gamma) return [wholeSlice(law, weight)];
  const { shape, rate } = gamma;
  return [wholeSlice({ type: "gamma", shape, rate: rate + tilt }, weight * exp(-shape * log1p(tilt / rate)), tilt)];
}

/** The sizes at which to probe a weight on a slice. */
function probesOf({ law, low, high }: Slice): number[] {
  if (low === high) return [low];
  // The end of a support is never drawn, and a weight such as 1/√y is infinite there.
  if (!isNested(law)) return SIZE_PROBES.map((fraction) => low + Math.max(fraction, 1e-15) * (high - low));
  const middle = typical(law) || 1;
  return geometric(middle / power(2, DOUBLINGS), 2, 2 * DOUBLINGS + 1).map((size) => clamp(size, low, high));
}

/** Ends an unbounded slice as far out as the weight allows, which must be past all but a negligible mass. */
function ended(slice: Slice, weightAt: (size: number) => number, refuse: (allowed?: string) => Error): Slice {
  const { law } = slice;
  if (slice.high < Infinity || typeof law === "number") return slice;
  if (!isContinuous(law)) {
    const high = probesOf(slice).at(-1) as number;
    if (weightAt(high) <= WIDEST_WEIGHTS * Math.max(1, weightAt(typical(law)))) return { ...slice, high };
    throw refuse(
      "a weight with a bound, or sizes with a limit: otherwise a size that is a total or has a random factor cannot be simulated under it",
    );
  }
  const usual = Math.max(1, weightAt(upperQuantileAt(law, 0.5)), weightAt(upperQuantileAt(law, 1e-3)));
  let result: Slice | undefined;
  for (const beyond of ENDS) {
    const high = Math.min(upperQuantileAt(law, beyond), Number.MAX_VALUE);
    const weight = weightAt(high);
    if (!(weight < Infinity)) break;
    if (weight * beyond < NEGLIGIBLE * usual) result = { ...slice, high, beyond };
  }
  if (result) return result;
  throw refuse();
}

/** The range of the weight over a slice at these times, and its widest range at any one of them. */
function probe(slice: Slice, measure: Measure, times: readonly number[]): [number, number, number] {
  let [least, most, spread] = [Infinity, 0, 0];
  const sizes = probesOf(slice);
  for (const time of times) {
    let [lowest, highest] = [Infinity, 0];
    for (const size of sizes) {
      const weight = measure.weightAt(time, size);
      lowest = Math.min(lowest, weight);
      highest = Math.max(highest, weight);
    }
    [least, most, spread] = [Math.min(least, lowest), Math.max(most, highest), Math.max(spread, highest - lowest)];
  }
  return [least, most, spread];
}

/**
 * @param tilt The least γ(s) at the times that it must serve.
 * @param times Where to probe the measure's weight.
 * @param slack The share of its mass that may be wasted because slices are wide.
 */
export function envelopeOf(
  severity: Size,
  measure: Measure,
  tilt: number,
  times: readonly number[],
  slack = SLACK,
): Envelope {
  const { loading, weighted } = measure;
  if (!("kind" in severity)) checkTilt(loading, tilt, severity);
  const { laws, weights } = componentsOf(severity);
  const tiltAt = (slice: Slice, size: number): number => (slice.tilt === tilt ? 1 : exp(-tilt * size));
  const refuse = (allowed = "a change of measure that leaves sizes with a finite mass to simulate"): Error =>
    new ModelError(measure.path, measure.value, allowed);
  const slices = laws
    .flatMap((law, index) => tilted(law, weights[index], tilt, measure))
    .map((slice) => {
      if (!weighted && (slice.tilt === tilt || tilt > 0)) return slice;
      const factor = (size: number): number =>
        weighted ? Math.max(...times.map((s) => measure.rawWeight(s, size))) : 1;
      return ended(slice, (size) => tiltAt(slice, size) * factor(size), refuse);
    });

  const judge = (slice: Slice): { slice: Slice; waste: number; kept: number; tiltBound: number } => {
    const ends = [tiltAt(slice, slice.low), tiltAt(slice, slice.high)];
    const [tiltFloor, tiltBound] = [Math.min(...ends), Math.max(...ends)];
    const [least, most, spread] = weighted ? probe(slice, measure, times) : [1, 1, 0];
    // Between its probes a weight may rise higher.
    const bound = tiltBound * (weighted ? 1.02 * most + 0.5 * (most - least) : 1);
    const share = massOf({ ...slice, bound: 1 });
    const wide = weighted && slice.low < slice.high && laws.length < FEWEST_PROBED;
    const unprobed = wide && (slice.above - slice.beyond) * FEWEST_PROBED > laws.length;
    const waste = share * ((tiltBound - tiltFloor) * most + tiltBound * spread) || 0;
    const kept = (share * (tiltFloor * least + tiltBound * most)) / 2 || 0;
    return { slice: { ...slice, bound }, waste: unprobed ? Infinity : waste, kept, tiltBound };
  };
  const keptOf = (all: readonly { kept: number }[]): number => all.reduce((total, item) => total + item.kept, 0);
  const judged = refine(slices, judge, (waste, all) => waste < Infinity && waste <= slack * keptOf(all));

  // Where no probe found any weight, some points are still drawn, so that a missed peak is noticed.
  const kept = keptOf(judged);
  const floor = weighted
    ? kept / judged.reduce((total, { slice, tiltBound }) => total + massOf({ ...slice, bound: tiltBound }), 0)
    : 0;
  const bounded = judged
    .map(({ slice, tiltBound }) => (slice.bound < floor * tiltBound ? { ...slice, bound: floor * tiltBound } : slice))
    .filter((slice) => massOf(slice) !== 0);
  const mass = bounded.reduce((total, slice) => total + massOf(slice), 0);
  if (!(mass < Infinity)) throw refuse();
  return { slices: bounded, mass, kept };
}
