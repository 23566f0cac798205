// Changes of measure: how they combine, and when they exist.
import { ModelError, pathTo } from "./errors.js";
import type { Scope } from "./nodes/definition.js";
import { isSingle, NO_LOADING, type Loading, type Resolved } from "./resolved.js";
import type { Shape } from "./severities/family.js";
import { loosened, shapeOf, shapeOfResolved, tiltedShape } from "./shape.js";
import type { Kernel, Model, SeverityInTime } from "./types.js";

/**
 * Resolves the `model` of a change of measure.
 * @param changes The fields of the loading that it changes, and `written` the names under which it was given them.
 */
export function underMeasure(
  measure: Model,
  scope: Scope,
  changes: Partial<Loading>,
  written: readonly (keyof Loading["paths"])[],
): Resolved {
  const { loading, path } = scope;
  if (loading.premiumRate !== undefined) {
    const allowed = "a model with no change of measure: the minimal martingale measure starts from the real one";
    throw new ModelError(path, measure, allowed);
  }
  const paths = { ...loading.paths, ...Object.fromEntries(written.map((field) => [field, pathTo(path, field)])) };
  return scope.inner({ ...loading, ...changes, paths });
}

export const tiltOf = ({ gamma, constantGamma }: Loading): number => gamma + constantGamma;

/** Refuses a `tilt`, the value of γ(s) at some time, at which E[exp(−tilt·Y)] is infinite. */
export function checkTilt(loading: Loading, tilt: number, severity: Model, shape?: Shape): void {
  if (tilt >= 0) return;
  const { decayRate } = shape ?? shapeOf(severity);
  if (tilt > -decayRate) return;
  const gamma = tiltOf(loading);
  const allowed =
    decayRate === 0
      ? `0 or more: this ${severity.type} severity has a heavy tail, so no Esscher measure has γ < 0. Load psi instead`
      : `a number above ${(-decayRate * gamma) / tilt}, or the tilted ${severity.type} severity has infinite mass`;
  throw new ModelError(loading.paths.gamma ?? "gamma", gamma, allowed);
}

/** The tilt of one claim, which takes no other change of measure. */
export function tiltOfClaim(loading: Loading, claim: Model, path: string, shape?: Shape): number {
  if (loading.psi !== 1 || loading.theta !== 1 || loading.weights.length > 0 || loading.premiumRate !== undefined) {
    const allowed = "a model with arrivals: a single claim has no rate to load, and takes only an Esscher gamma";
    throw new ModelError(path, claim, allowed);
  }
  checkTilt(loading, tiltOf(loading), claim, shape);
  return tiltOf(loading);
}

/**
 * Resolves a node that reweights what it holds, as a mixture or a condition does. A measure tilts one such claim as a
 * whole, so that the pieces of a splice gain and lose weight. In a total it passes on to the points.
 */
export function tiltedWhole(model: Model, scope: Scope, resolveUnder: (loading: Loading) => Resolved): Resolved {
  const { loading, path } = scope;
  const inner = resolveUnder(NO_LOADING);
  if (loading === NO_LOADING) return inner;
  if (!isSingle(inner)) return resolveUnder(loading);
  const gamma = tiltOfClaim(loading, model, path, shapeOfResolved(inner));
  return gamma === 0 ? inner : { kind: "tilted", inner, gamma };
}

/** The Poisson points of a process, on which a change of measure acts. */
export interface Points {
  /** None in a count of claims. */
  readonly sizes?: SeverityInTime;
  /** Set if they are shots. */
  readonly kernel?: Kernel;
  /** Whether they set off claims, whose intensity θ multiplies. */
  readonly setOffClaims?: boolean;
  /** Whether they are claims at a known rate, which have a minimal martingale measure. */
  readonly arePoissonClaims?: boolean;
}

/** A count law has no points to weight. */
export function checkUnloaded(
  loading: Loading,
  allowed = "no change of measure: a count law has no rate to load. Change the counts themselves, or put esscher on the severity",
): void {
  const { psi, theta, premiumRate, weights, paths } = loading;
  const values = { psi, theta, gamma: tiltOf(loading), premiumRate, weight: weights[0] };
  const [written] = Object.entries(paths) as [keyof typeof values, string][];
  if (!written) return;
  throw new ModelError(written[1], values[written[0]], allowed);
}

/** The checks that need no arithmetic on curves. The engine checks the tilt at later times. */
export function checkLoading({ loading, path }: Scope, model: Model, points: Points | undefined): void {
  if (!points) return checkUnloaded(loading);
  const { gamma = "", theta, weight, premiumRate } = loading.paths;
  const { sizes, kernel } = points;
  const tilt = tiltOf(loading);
  if (theta !== undefined && !points.setOffClaims) {
    const allowed =
      "1: theta multiplies the claim intensity of Cox arrivals, and this model has none. Load psi instead";
    throw new ModelError(theta, loading.theta, allowed);
  }
  if (premiumRate !== undefined) {
    if (!points.arePoissonClaims || sizes === undefined) {
      const allowed =
        "aggregateClaims with poisson arrivals, the only model that has a minimal martingale measure here";
      throw new ModelError(path, model, allowed);
    }
    if (typeof sizes === "object" && shapeOf(sizes).tailIndex <= 2) {
      const allowed = "claims with a finite variance, which the minimal martingale measure needs";
      throw new ModelError(pathTo(path, "severity"), sizes, allowed);
    }
  }
  if (sizes === undefined) {
    if (gamma !== "") throw new ModelError(gamma, tilt, "0: a Poisson count has no sizes to tilt. Load psi instead");
    if (weight !== undefined)
      throw new ModelError(path, model, "a model whose points have sizes, for the weight to depend on");
  }
  if (loading.gamma !== 0 && kernel && kernel.type !== "decay") {
    const allowed = `"constant": only a decay kernel gives γ a time scale, and this is ${kernel.type}`;
    throw new ModelError(gamma.replace(/gamma$/, "tilt"), undefined, allowed);
  }
  if (typeof sizes === "object") checkTilt(loading, tilt, sizes);
}

/** The shape of the sizes of points, under a change of measure. */
export function loadedShape(sizes: Shape, loading: Loading): Shape {
  const { weights, premiumRate } = loading;
  const shape = tiltedShape(sizes, tiltOf(loading));
  // The minimal martingale weight grows like the size.
  const tailIndex = shape.tailIndex - (premiumRate === undefined ? 0 : 1);
  return loosened({ ...shape, tailIndex }, weights.length > 0 || premiumRate !== undefined);
}
