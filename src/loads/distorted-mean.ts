// The price of a model under a distortion.
import { combine, exact, type Effort, type Estimate } from "../engine/estimate.js";
import { lawOf, lawOfValid } from "../engine/laws/index.js";
import type { Law } from "../engine/laws/law.js";
import { accepted, checkOptions, effortFor, type QueryOptions } from "../engine/queries/accuracy.js";
import { POINT_QUERIES } from "../engine/queries/measures.js";
import { byStepsOrInversion } from "../engine/staircase/readings.js";
import { ModelError } from "../model/errors.js";
import { checkModel } from "../model/models.js";
import { layerPayout } from "../model/payout.js";
import { mapped, type Resolved } from "../model/resolved.js";
import type { Shape } from "../model/severities/family.js";
import { shapeOf, shapeOfResolved } from "../model/shape.js";
import type { Layer, Model } from "../model/types.js";
import { validate } from "../model/validate.js";
import { distortionSchema, isNeutral, jumpAtZero, powerAtZero, type Distortion } from "./distortion.js";
import { steppedMean } from "./stepped-mean.js";
import { integrateDistorted } from "./tail-quadrature.js";

function integrated(law: Law, shape: Shape, distortion: Distortion, effort: Effort): Estimate {
  const sum = law.eventSum?.();
  const bySteps = (): Estimate[] | undefined =>
    sum && steppedMean(sum, distortion)?.map((estimate) => ({ ...estimate, scale: effort.scale }));
  const byInversion = (): Estimate[] => [
    distortion.type === "tvar"
      ? POINT_QUERIES.tvar.estimate(law, distortion.parameter, effort)
      : integrateDistorted(law, shape, distortion, effort),
  ];
  return byStepsOrInversion(sum?.events, effort, bySteps, byInversion)[0];
}

/** ∫ g(P(X > x)) dx, for a law and the shape of its tail. */
export function distortedMeanOfLaw(law: Law, shape: Shape, distortion: Distortion, effort: Effort): Estimate {
  const { type, parameter } = distortion;
  if (isNeutral(distortion)) return law.cumulant(1, effort);
  if (type === "tvar") return integrated(law, shape, distortion, effort);
  if (type === "costOfCapital") {
    return combine([
      [jumpAtZero(distortion), exact(law.highest)],
      [1 / (1 + parameter), law.cumulant(1, effort)],
    ]);
  }
  if (law.highest === law.lowest) return exact(law.lowest);
  const power = powerAtZero(distortion);
  if (law.highest < Infinity) return integrated(law, shape, distortion, effort);
  // At an index of exactly 1, a negative Wang parameter is enough to make the integral converge.
  const index = shape.tailIndex * power;
  if (index < 1 || (index <= 1 + Number.EPSILON && parameter > 0)) return exact(Infinity);
  if (power > 0 || shape.decayRate > 0) return integrated(law, shape, distortion, effort);
  // Student's t gives a tail s the weight |log s|^(−degrees/2), under which every lognormal diverges. Some Weibulls do
  // not, but no tail that a double can hold tells the two apart.
  throw new ModelError(
    "model",
    "unbounded",
    "a model with a limit: Wang's two-factor form is for bonds and layers, and seldom converges on a heavy tail",
  );
}

/** The same for a layer on the total of a model. @param nominal Whether to leave claims undiscounted. */
export function distortedLayer(
  model: Resolved,
  layer: Layer,
  distortion: Distortion,
  effort: Effort,
  nominal = false,
): Estimate {
  const paid = mapped(model, layerPayout(layer));
  return distortedMeanOfLaw(lawOf(paid, nominal), shapeOfResolved(paid), distortion, effort);
}

/** The model and the distortion are validated. */
export function estimateDistortedMean(model: Model, distortion: Distortion, options: QueryOptions): Estimate {
  const estimate = distortedMeanOfLaw(lawOfValid(model), shapeOf(model), distortion, effortFor(options));
  return accepted(estimate, () => "the distorted mean", options);
}

/**
 * The price ∫ g(P(X > x)) dx of a model X under a distortion g, or `Infinity` where it diverges.
 * @example distortedMean(stopLoss({ model: claims, retention: 100, limit: 50 }), { type: "wang", parameter: 0.3 })
 * @throws {ModelError} If the distortion is out of range.
 * @throws {AccuracyError} If the error is past the tolerance.
 */
export function distortedMean(model: Model, distortion: Distortion, options?: QueryOptions): number {
  const [valid, load] = [checkModel(model), validate(distortionSchema, distortion, "distortion")];
  return estimateDistortedMean(valid, load, checkOptions(options)).value;
}
