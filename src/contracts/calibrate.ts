// Several Esscher parameters from several quotes.
import * as v from "valibot";
import { checkOptions, type QueryOptions } from "../engine/queries/accuracy.js";
import { listOf, record } from "../model/fields.js";
import { validateModel } from "../model/models.js";
import type { Esscher, Model } from "../model/types.js";
import { validate } from "../model/validate.js";
import { priceOf } from "./contract.js";
import { fitQuotes, quotesSchema, type Fit, type Loads, type WeightedQuote } from "./quotes.js";
import { loadingsOf, parameterSchema, tiltSchema, type LoadingParameter } from "./loadings.js";

export interface CalibrationTerms {
  readonly parameters: readonly LoadingParameter[];
  readonly quotes: readonly WeightedQuote[];
  readonly tilt?: Esscher["tilt"];
}

export interface Calibration extends Fit {
  /** A parameter that was not fitted has its neutral value. */
  readonly psi: number;
  readonly theta: number;
  readonly gamma: number;
  /** The model under the measure found. */
  readonly model: Esscher;
}

export const CALIBRATION_FIELDS = {
  parameters: v.pipe(
    listOf(parameterSchema, 1, 3),
    v.check((names) => new Set(names).size === names.length, "each parameter once"),
  ),
  quotes: quotesSchema,
  tilt: tiltSchema,
};
const termsSchema = record(CALIBRATION_FIELDS);

/** @param terms Validated, as is the model. */
export function solveCalibration(
  model: Model,
  { parameters, quotes, tilt }: CalibrationTerms,
  options: QueryOptions,
  path: string,
): Calibration {
  const loads: Loads<Esscher> = {
    names: parameters,
    at: loadingsOf(model, parameters, tilt),
    price: (loaded, contract, place) => priceOf(loaded, contract, options, place),
  };
  const { fit, point } = fitQuotes(loads, quotes, path);
  const loaded = loads.at(point);
  const { psi = 1, theta = 1, gamma = 0 } = loaded;
  return { psi, theta, gamma, model: loaded, ...fit };
}

/**
 * The Esscher parameters whose prices come nearest to several quotes.
 * @example calibrateLoading(claims, { parameters: ["psi", "gamma"], quotes: [{ price: 60 }, { price: 9, contract }] })
 * @throws {ModelError} If the quotes cannot tell the parameters apart.
 */
export function calibrateLoading(model: Model, terms: CalibrationTerms, options?: QueryOptions): Calibration {
  return solveCalibration(validateModel(model), validate(termsSchema, terms, "terms"), checkOptions(options), "terms");
}
