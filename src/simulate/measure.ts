// The part of a change of measure that depends on a point's time and size.
import { mean, variance } from "../engine/queries/index.js";
import { ModelError, pathTo } from "../model/errors.js";
import { sizeAt } from "../model/models.js";
import type { Loading } from "../model/resolved.js";
import { shapeOf } from "../model/shape.js";
import type { Model, ParametricSeverity, SeverityInTime, Weight } from "../model/types.js";
import { exp } from "../wasm/elementary.js";
import { momentOf } from "../wasm/severity.js";
import { componentsOf, isPlain, type Size } from "./components.js";
import type { Timeline } from "./curves.js";

export interface Measure {
  readonly loading: Loading;
  /** γ(s) is gamma·exp(sign·∫scale up to s) + constantGamma. */
  readonly scale?: Timeline;
  readonly sign: 1 | -1;
  tiltAt(time: number): number;
  /** The least and the greatest γ(s) between two times. */
  tiltRange(from: number, to: number): [number, number];
  /** Whether there is a weight besides the tilt. */
  readonly weighted: boolean;
  /** That weight. For the minimal martingale measure it includes the rate, which keeps it bounded. */
  readonly weightAt: Weight;
  /** The same, but it may be infinite or NaN, as for a size far beyond any that will be drawn. */
  readonly rawWeight: Weight;
  /** What to blame in an error. */
  readonly path: string;
  readonly value: unknown;
}

/** The severity at each time, checked. */
export function severityAt<S extends Size>(
  severity: S | ((time: number) => Model),
  path: string,
): (time: number) => S | Model {
  return (time) => (typeof severity === "function" ? sizeAt(severity, time, path, false) : severity);
}

/** E[Y] and E[Y²]. Those of a composed size have no closed form, so they come from the engine. */
function twoMoments(size: Model): number[] {
  if (!isPlain(size)) return [mean(size), variance(size) + mean(size) * mean(size)];
  const { laws, weights } = componentsOf(size);
  const moment = (law: number | ParametricSeverity, order: number): number =>
    typeof law === "number" ? (order === 1 ? law : law * law) : momentOf(law, order);
  return [1, 2].map((order) =>
    (laws as (number | ParametricSeverity)[]).reduce<number>(
      (total, law, i) => total + weights[i] * moment(law, order),
      0,
    ),
  );
}

/** The intensity ρ(s)·(1 + y·(premiumRate − ρ(s)·m₁)/(ρ(s)·m₂)) of the minimal martingale measure. */
export function martingaleWeight(loading: Loading, rate: Timeline, severity: SeverityInTime, path: string): Weight {
  const { premiumRate = 0, paths } = loading;
  const lawAt = severityAt<Model>(severity, pathTo(path, "severity"));
  const momentsAt = (time: number): number[] => {
    const law = lawAt(time);
    const [mean, second] = twoMoments(law);
    if (second > 0 && second < Infinity) return [mean, second, shapeOf(law).highest];
    throw new ModelError(pathTo(path, "severity"), law, "claims with a finite variance, and not all of size 0");
  };
  const fixed = typeof severity === "function" ? undefined : momentsAt(0);
  let last = { time: NaN, rho: 0, slope: 0 };
  return (time, size) => {
    if (time !== last.time) {
      const [mean, second, highest] = fixed ?? momentsAt(time);
      const rho = rate.at(time);
      const slope = (premiumRate - rho * mean) / second;
      const shortfall = rho * mean - premiumRate > 1e-12 * premiumRate;
      if (shortfall && rho + slope * highest < -1e-12 * rho) {
        const least = rho * (mean - second / highest);
        const allowed = `at least ${least}, or the minimal martingale weight of large claims is negative at time ${time}`;
        throw new ModelError(paths.premiumRate ?? "", premiumRate, allowed);
      }
      last = { time, rho, slope: shortfall ? slope : Math.max(slope, 0) };
    }
    return Math.max(last.rho + last.slope * size, 0);
  };
}

/** @param martingale The weight of the minimal martingale measure, if that is among the changes. */
export function measureOf(
  loading: Loading,
  scale?: Timeline,
  sign: 1 | -1 = 1,
  martingale?: Weight,
): Measure | undefined {
  const { gamma, constantGamma, weights, paths } = loading;
  const weighted = weights.length > 0 || martingale !== undefined;
  if (!weighted && gamma === 0 && constantGamma === 0) return undefined;
  const tiltFor = (integral: number): number => gamma * exp(Math.min(sign * integral, 600)) + constantGamma;
  const product = (time: number, size: number, isValid: (weight: number) => boolean): number => {
    let result = martingale?.(time, size) ?? 1;
    for (const weight of weights) {
      const factor = weight(time, size);
      if (typeof factor !== "number" || !isValid(factor)) {
        throw new ModelError(`${paths.weight}(${time}, ${size})`, factor, "a finite number, 0 or more");
      }
      result *= factor;
    }
    return result;
  };
  const isFinite = (weight: number): boolean => weight >= 0 && weight < Infinity;
  return {
    loading,
    scale,
    sign,
    weighted,
    tiltAt: (time) => tiltFor(scale?.integral(time) ?? 0),
    tiltRange(from, to) {
      const ends = (gamma !== 0 && scale ? scale.integralRange(from, to) : [0, 0]).map(tiltFor);
      return [Math.min(...ends), Math.max(...ends)];
    },
    weightAt: (time, size) => product(time, size, isFinite),
    rawWeight: (time, size) => product(time, size, () => true),
    path: paths.weight ?? paths.gamma ?? paths.premiumRate ?? "",
    value: weights[0] ?? (paths.gamma === undefined ? loading.premiumRate : gamma + constantGamma),
  };
}
