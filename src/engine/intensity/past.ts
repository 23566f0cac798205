// What Cox arrivals bring with them to time 0: their excitation, and their history as the filter takes it.
import { beforeZero, decayOf } from "../../model/dynamics.js";
import { constantOf } from "../../model/curves.js";
import { ModelError, pathTo } from "../../model/errors.js";
import type { Loading } from "../../model/resolved.js";
import type { Cox, Curve, History, Model } from "../../model/types.js";
import type { Counts } from "../../wasm/pending.js";
import { remembered } from "../cache.js";
import type { Resolution } from "../drivers/driver.js";
import { sizeOfModel } from "../laws/index.js";
import { tiltedMeasure } from "../laws/tilted.js";
import { massOf, momentOf, type Measure } from "../measure/measure.js";
import { filter, type Past } from "./filter.js";

/** Cox arrivals, with their changes of measure and what to call them in an error. */
export interface Dynamics {
  readonly arrivals: Cox;
  readonly loading: Loading;
  readonly resolution: Resolution;
  readonly path: string;
}

/** What multiplies the effect of each catastrophe. */
export const scaleOf = (arrivals: Cox): number => arrivals.scale ?? 1;

/**
 * The law of the shot that a claim adds, unless that is always 0.
 * @param isEndless Whether claims are counted for ever.
 * @throws {ModelError} If the process explodes where it must not.
 */
export function excitationOf(
  { arrivals, loading, resolution, path }: Dynamics,
  isEndless = false,
): Measure | undefined {
  const { excitation, initial } = arrivals;
  const own = pathTo(path, "excitation");
  const measure = excitation && sizeOfModel(excitation, resolution, own).measure();
  if (!measure || massOf(measure) === 0) return undefined;
  const mean = momentOf(measure, 1).value;
  if (mean === Infinity)
    throw new ModelError(own, excitation, "a size with a finite mean, or claims may become endless in a finite time");
  const ratio = (loading.theta * mean) / (decayOf(arrivals) ?? 0);
  const stated = `the branching ratio is ${+ratio.toPrecision(6)} (the claims that each claim sets off), and must be below 1`;
  if (initial === "stationary" && !(ratio < 1))
    throw new ModelError(
      pathTo(path, "initial"),
      initial,
      `a number: this process has no stationary state, since ${stated}`,
    );
  if (isEndless && !(ratio < 1))
    throw new ModelError(own, excitation, `a constant decay that outweighs it, for a perpetual total: ${stated}`);
  return measure;
}

const steadyOrSeasonal = (curve?: Curve): Curve => constantOf(beforeZero(curve)) ?? beforeZero(curve);

/** The history under the measure. A tilt that grows with time, and a weight, begin at time 0. */
export function pastOf(dynamics: Dynamics, history: History): Past {
  const { arrivals, loading, resolution, path } = dynamics;
  const { psi, theta, constantGamma } = loading;
  const { initial = 0 } = arrivals;
  const shots = sizeOfModel(arrivals.shots as Model, resolution, pathTo(path, "shots"));
  return {
    ...history,
    decay: decayOf(arrivals) ?? NaN,
    rate: steadyOrSeasonal(arrivals.rate),
    baseline: steadyOrSeasonal(arrivals.baseline),
    psi,
    theta,
    scale: scaleOf(arrivals),
    shots: constantGamma === 0 ? shots.measure() : tiltedMeasure(shots, constantGamma),
    excitation: excitationOf(dynamics),
    initial: initial === "stationary" ? 0 : scaleOf(arrivals) * initial,
    isStationary: initial === "stationary",
    path,
  };
}

/** The claims pending at time 0. The dates of a bond, and the layers on one model, share one pass of the filter. */
export function pendingOf(dynamics: Dynamics, history: History): Counts {
  const { arrivals, loading, resolution } = dynamics;
  return remembered(
    remembered(arrivals, resolution, () => ({})),
    `${loading.psi} ${loading.theta} ${loading.constantGamma}`,
    () => filter(pastOf(dynamics, history), [history.years], resolution.level, ({ pending }) => pending)[0],
    ({ masses }) => masses.length,
  );
}
