// Esscher parameters on a scale that suits a search: 0 is no loading, and 1 is a large one.
import * as v from "valibot";
import { clamp } from "../engine/arithmetic.js";
import { typicalSize } from "../engine/measure/measure.js";
import { severityMeasure } from "../engine/measure/severity.js";
import { AccuracyError, ModelError } from "../model/errors.js";
import { oneOf } from "../model/fields.js";
import { esscher } from "../model/index.js";
import { sizeAt } from "../model/models.js";
import { resolve } from "../model/resolve.js";
import { partsOf, type Resolved } from "../model/resolved.js";
import { shapeOfResolved } from "../model/shape.js";
import type { Esscher, Model } from "../model/types.js";
import { exp, expm1 } from "../wasm/elementary.js";

export type LoadingParameter = "psi" | "theta" | "gamma";

export const parameterSchema = oneOf("psi", "theta", "gamma");
export const tiltSchema = v.optional(oneOf("timeScaled", "constant"));
/** The search stays within this: ψ and θ from 1e-6 to 1e6. */
export const FURTHEST = Math.LN10 * 6;

/** About the size of one draw of a model. It sets only the scale of the search. */
function roughSize(model: Resolved): number {
  const parts = partsOf(model).map(roughSize);
  const inner = parts.length > 0 ? parts.reduce((a, b) => Math.max(a, b)) : tiltedSize(model);
  const gross = model.kind === "product" ? inner * roughSize(model.factor) : inner;
  const { lowest, highest } = shapeOfResolved(model);
  return clamp(("payout" in model && model.payout.of(gross)) || gross, lowest, highest) || gross;
}

/** The size of the points that γ tilts. */
function tiltedSize(model: Resolved): number {
  if (model.kind === "claim") return typicalSize(severityMeasure(model.severity));
  if (model.kind === "table" && model.events) return tiltedSize(model.events);
  if (model.kind !== "process") return partsOf(model).reduce((most, part) => Math.max(most, tiltedSize(part)), 0);
  const source = "arrivals" in model.model ? model.model.arrivals : model.model;
  const sizes = "shots" in source ? source.shots : "severity" in model.model ? model.model.severity : undefined;
  return sizes ? roughSize(resolve(sizeAt(sizes, 0, model.path))) : 1;
}

/**
 * The loaded model at each point of the search.
 * @throws {ModelError} If the model does not take one of the parameters.
 */
export function loadingsOf(
  model: Model,
  parameters: readonly LoadingParameter[],
  tilt: Esscher["tilt"],
): (point: readonly number[]) => Esscher {
  const size = tiltedSize(resolve(model));
  const valueOf = (parameter: LoadingParameter, t: number): number =>
    parameter === "gamma" ? (-Math.sign(t) * expm1(Math.abs(t))) / (4 * size) + 0 : exp(t);
  const loaded = (point: readonly number[]): Esscher =>
    esscher({
      model,
      ...Object.fromEntries(parameters.map((parameter, i) => [parameter, valueOf(parameter, point[i])])),
      ...(tilt && { tilt }),
    });
  loaded(parameters.map(() => -1));
  return loaded;
}

/** Undefined where the measure does not exist, or its prices are out of numerical reach. */
export function ifPossible<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof ModelError || error instanceof AccuracyError) return undefined;
    throw error;
  }
}
