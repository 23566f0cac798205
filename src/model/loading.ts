// Changes of measure: how they combine, and when they exist.
import { ModelError, pathTo } from "./errors.js";
import type { Loading, Process } from "./resolved.js";
import { shapeOf } from "./severity.js";
import type { ChangeOfMeasure, Esscher, MinimalMartingale, Severity } from "./types.js";

/** Adds a measure that is written inside those of `outer`. */
export function withMeasure(
  outer: Loading,
  measure: Esscher | MinimalMartingale | ChangeOfMeasure,
  path: string,
): Loading {
  if (outer.premiumRate !== undefined) {
    throw new ModelError(
      path,
      measure,
      "a model with no change of measure: the minimal martingale measure starts from the real one",
    );
  }
  const written = (field: keyof Loading["paths"]): Loading["paths"] => ({ [field]: pathTo(path, field) });
  if (measure.type === "minimalMartingale") {
    return { ...outer, premiumRate: measure.premiumRate, paths: { ...outer.paths, ...written("premiumRate") } };
  }
  if (measure.type === "changeOfMeasure") {
    return { ...outer, weights: [...outer.weights, measure.weight], paths: { ...outer.paths, ...written("weight") } };
  }
  const { psi = 1, theta = 1, gamma = 0, tilt } = measure;
  return {
    ...outer,
    psi: outer.psi * psi,
    theta: outer.theta * theta,
    gamma: outer.gamma + (tilt === "constant" ? 0 : gamma),
    constantGamma: outer.constantGamma + (tilt === "constant" ? gamma : 0),
    paths: { ...outer.paths, ...(gamma !== 0 && written("gamma")), ...(theta !== 1 && written("theta")) },
  };
}

/** Refuses a `tilt`, the value of γ(s) at some time, at which E[exp(−tilt·Y)] is infinite. */
export function checkTilt(loading: Loading, tilt: number, severity: Severity): void {
  if (tilt >= 0) return;
  const { decayRate } = shapeOf(severity);
  if (tilt > -decayRate) return;
  const gamma = loading.gamma + loading.constantGamma;
  const allowed =
    decayRate === 0
      ? `0 or more: this ${severity.type} severity has a heavy tail, so no Esscher measure has γ < 0. Load psi instead`
      : `a number above ${(-decayRate * gamma) / tilt}, or the tilted ${severity.type} severity has infinite mass`;
  throw new ModelError(loading.paths.gamma ?? "gamma", gamma, allowed);
}

/** The checks that need no arithmetic on curves. The engine checks the tilt at later times. */
export function checkLoading(loading: Loading, model: Process["model"], path: string): void {
  const { gamma = "", theta, weight, premiumRate } = loading.paths;
  const source = model.type === "shotNoise" ? model : model.arrivals;
  const tilt = loading.gamma + loading.constantGamma;
  const sizes = "shots" in source ? source.shots : model.type === "aggregateClaims" ? model.severity : undefined;
  if (theta !== undefined && source.type !== "cox") {
    throw new ModelError(
      theta,
      loading.theta,
      "1: theta multiplies the claim intensity of Cox arrivals, and this model has none. Load psi instead",
    );
  }
  if (premiumRate !== undefined) {
    if (source.type !== "poisson" || model.type !== "aggregateClaims") {
      throw new ModelError(
        path,
        model,
        "aggregateClaims with poisson arrivals, the only model that has a minimal martingale measure here",
      );
    }
    if (typeof sizes === "object" && shapeOf(sizes).tailIndex <= 2) {
      throw new ModelError(
        pathTo(path, "severity"),
        sizes,
        "claims with a finite variance, which the minimal martingale measure needs",
      );
    }
  }
  if (sizes === undefined) {
    if (gamma !== "") throw new ModelError(gamma, tilt, "0: a Poisson count has no sizes to tilt. Load psi instead");
    if (weight !== undefined)
      throw new ModelError(path, model, "a model whose points have sizes, for the weight to depend on");
  }
  if (loading.gamma !== 0 && "kernel" in source && source.kernel.type !== "decay") {
    throw new ModelError(
      gamma.replace(/gamma$/, "tilt"),
      undefined,
      `"constant": only a decay kernel gives γ a time scale, and this is ${source.kernel.type}`,
    );
  }
  if (typeof sizes === "object") checkTilt(loading, tilt, sizes);
}
