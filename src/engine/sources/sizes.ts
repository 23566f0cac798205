// The sizes of the points that arrive at each time, after every change of measure and every layer.
import { ModelError } from "../../model/errors.js";
import { checkTilt } from "../../model/loading.js";
import { sizeAt } from "../../model/models.js";
import type { Payout } from "../../model/payout.js";
import type { Loading } from "../../model/resolved.js";
import { shapeOf } from "../../model/severity.js";
import type { Model, SeverityInTime } from "../../model/types.js";
import { affine } from "../../wasm/vectors.js";
import { cached } from "../arithmetic.js";
import type { Resolution } from "../drivers/driver.js";
import { sizeOfModel } from "../laws/index.js";
import type { Size } from "../laws/law.js";
import { tiltedMeasure } from "../laws/tilted.js";
import { biasedBySize } from "../measure/biased.js";
import { merged } from "../measure/jumps.js";
import { massOf, momentOf, typicalSize, type Measure } from "../measure/measure.js";
import { paidMeasure } from "../measure/payout.js";
import { reweighted } from "../measure/reweight.js";
import { breaksOfSizes } from "../time/size-changes.js";
import { valueAt, type TimeCurve } from "../time/curves.js";

export interface Sizes {
  /** The measure for a rate of 1. Its mass is what a change of measure does to the rate, ψ apart. */
  at(time: number): Measure;
  /** Set if the measure is always this one, times exp(−tilt(time)·size) where there is a `tilt`. */
  readonly base?: Measure;
  /** @throws {ModelError} If the measure does not exist at one of the times. */
  readonly tilt?: (times: Float64Array) => Float64Array;
  /** The exponential rate at which the tail of `base` falls. */
  readonly decayRate?: number;
  /** Whether a user's function shapes it, so that nothing is known of its smoothness. */
  readonly byFunction: boolean;
  /** The times at which such a function changes. */
  readonly breaks: readonly number[];
  /** As for a process: they are set if the size is a total of that kind. */
  readonly refinable: boolean;
  readonly tabulated: boolean;
}

export interface SizesSpec {
  readonly severity: SeverityInTime;
  readonly loading: Loading;
  readonly payout: Payout;
  /** What multiplies γ at each time, unless that is 1. */
  readonly timeScale?: (times: Float64Array) => Float64Array;
  /** The real rate, which the minimal martingale measure needs. */
  readonly rate: TimeCurve;
  readonly end: number;
  readonly resolution: Resolution;
  readonly path: string;
}

/** The weight 1 + y·(premiumRate − ρ·m₁)/(ρ·m₂). */
function minimalMartingale(measure: Measure, size: Size, rate: number, { premiumRate = 0, paths }: Loading): Measure {
  const [first, second] = [1, 2].map((order) => rate * momentOf(size.measure(), order).value);
  const refuse = (allowed: string): ModelError =>
    new ModelError(paths.premiumRate ?? "premiumRate", premiumRate, allowed);
  if (!(second > 0 && second < Infinity)) {
    throw refuse(
      "claims with a rate above 0 and a finite variance at all times, or no measure makes them match the premiums",
    );
  }
  const slope = Math.abs(premiumRate - first) < 1e-14 * first ? 0 : (premiumRate - first) / second;
  const { highest } = size;
  if (slope * highest < -1)
    throw refuse(`at least ${first - second / highest}, or the largest claims would get a negative weight`);
  if (slope === 0) return measure;
  return merged([
    { measure, factor: 1, weight: 1 },
    { measure: biasedBySize(measure), factor: 1, weight: slope },
  ]);
}

function userWeighted(measure: Measure, time: number, { weights, paths }: Loading): Measure {
  const path = paths.weight ?? "weight";
  const weightAt = (size: number): number =>
    weights.reduce((product, weight) => {
      const value = weight(time, size);
      if (typeof value === "number" && value >= 0) return product * value;
      throw new ModelError(`${path}(${time}, ${size})`, value, "a number, 0 or more");
    }, 1);
  const result = reweighted(measure, (sizes) => sizes.map(weightAt));
  if (result.mass < Infinity && result.atoms.mass < Infinity) return result;
  throw new ModelError(path, weights[0], `a weight whose mean over the sizes is finite, but at time ${time} it is not`);
}

/** Sizes that never change, and rest on nothing. */
export const steadySizes = (base: Measure): Sizes => ({
  at: () => base,
  base,
  byFunction: false,
  breaks: [],
  refinable: false,
  tabulated: false,
});

export function sizesOf(spec: SizesSpec): Sizes {
  const { severity, loading, payout, timeScale, rate, resolution, path } = spec;
  const { gamma, constantGamma, weights, premiumRate } = loading;
  const tilts =
    gamma !== 0 && timeScale ? (times: Float64Array) => affine(timeScale(times), gamma, constantGamma) : undefined;
  const byFunction = typeof severity === "function" || weights.length > 0;
  const reweighs = premiumRate !== undefined;
  const make = (law: Model, time: number): Measure => {
    const [tilt, size] = [tilts ? valueAt(tilts, time) : gamma + constantGamma, sizeOfModel(law, resolution, path)];
    checkTilt(loading, tilt, law);
    let measure = tilt === 0 ? size.measure() : tiltedMeasure(size, tilt);
    if (!(massOf(measure) < Infinity)) {
      throw new ModelError(
        loading.paths.gamma ?? "gamma",
        gamma + constantGamma,
        "a number nearer to 0: the tilted rate overflows",
      );
    }
    if (reweighs) measure = minimalMartingale(measure, size, valueAt(rate.at, time), loading);
    return paidMeasure(weights.length > 0 ? userWeighted(measure, time, loading) : measure, payout);
  };
  const first = sizeOfModel(sizeAt(severity, 0, path), resolution, path);
  const traits = {
    byFunction,
    breaks: byFunction ? breaksOfSizes(spec, typicalSize(first.measure())) : [],
    refinable: byFunction || first.refinable,
    tabulated: first.inverted,
  };
  const timeless = !tilts && weights.length === 0 && (!reweighs || rate.constant !== undefined);
  if (timeless && typeof severity !== "function") {
    const base = make(severity, 0);
    return { at: () => base, base, ...traits };
  }

  // A function that returns equal severities gets the same measure, so that its steady stretches are seen as such.
  const [byTime, byText] = [new Map<number, Measure>(), new Map<string, Measure>()];
  const textOf = (law: Model, time: number): string =>
    JSON.stringify(law, (_, value: unknown) => (typeof value === "function" ? time : value));
  const at = (time: number): Measure =>
    cached(byTime, time, () => {
      const law = sizeAt(severity, time, path);
      return timeless ? cached(byText, textOf(law, time), () => make(law, time)) : make(law, time);
    });
  if (!tilts || typeof severity === "function" || byFunction || reweighs || !payout.isIdentity || constantGamma !== 0)
    return { at, ...traits };
  const tilt = (times: Float64Array): Float64Array => {
    const values = tilts(times);
    checkTilt(
      loading,
      values.reduce((least, value) => Math.min(least, value), 0),
      severity,
    );
    return values;
  };
  return { at, base: first.measure(), tilt, decayRate: shapeOf(severity).decayRate, ...traits };
}
