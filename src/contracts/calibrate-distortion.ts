// The distortion whose prices come nearest to some quotes.
import { checkOptions, type QueryOptions } from "../engine/queries/accuracy.js";
import { DEGREES, distortionSchema, PARAMETER_AT, type Distortion } from "../loads/distortion.js";
import { ModelError, pathTo } from "../model/errors.js";
import { oneOf, record } from "../model/fields.js";
import { checkModel } from "../model/models.js";
import type { Model } from "../model/types.js";
import { validate } from "../model/validate.js";
import { DISTORTION_TYPES } from "../wasm/distortions.js";
import { priceOf, type Contract } from "./contract.js";
import { fitQuotes, quotesSchema, type Fit, type Loads, type WeightedQuote } from "./quotes.js";
import { meanPrice } from "./views.js";

export interface DistortionTerms {
  readonly type: Distortion["type"];
  /** For Wang's two-factor form. They stay as they are given. */
  readonly degrees?: number;
  readonly quotes: readonly WeightedQuote[];
}

/** Its `value` and `error` are those of the parameter. */
export interface DistortionFit extends Fit {
  readonly value: number;
  readonly distortion: Distortion;
  /** The largest relative error of a price. */
  readonly priceError: number;
}

export const DISTORTION_FIELDS = { type: oneOf(...DISTORTION_TYPES), degrees: DEGREES, quotes: quotesSchema };
const termsSchema = record(DISTORTION_FIELDS);

/** @param formPath What to call `form` in an error, as `path` is for the holder of the quotes. */
export function solveDistortion(
  model: Model,
  { type, degrees }: Omit<DistortionTerms, "quotes">,
  quotes: readonly WeightedQuote[],
  options: QueryOptions,
  path: string,
  formPath = path,
): DistortionFit {
  const loaded = quotes.findIndex(({ contract }) => contract && "load" in contract && contract.load);
  if (loaded >= 0) {
    const place = pathTo(pathTo(pathTo(path, "quotes"), loaded), "contract");
    throw new ModelError(place, quotes[loaded].contract, "a contract with no load, since that is what is fitted");
  }
  const parameterAt = PARAMETER_AT[type];
  const loads: Loads<Distortion> = {
    names: [`a ${type} load, and have a finite price under one`],
    at: ([strength]) =>
      validate(distortionSchema, { type, parameter: parameterAt(strength), ...(degrees && { degrees }) }, formPath),
    price: (load, contract, place) =>
      contract ? priceOf(model, { ...contract, load } as Contract, options, place) : meanPrice(model, options, load),
  };
  const { fit, point, play } = fitQuotes(loads, quotes, path);
  const distortion = loads.at(point);
  const error = Math.abs(parameterAt(point[0] + Math.min(play(), 1)) - distortion.parameter);
  return { ...fit, value: distortion.parameter, error, distortion, priceError: fit.error };
}

/**
 * The distortion of a type whose prices come nearest to the quotes, which are as for `calibrateLoading`.
 * @example calibrateDistortion(claims, { type: "wang", quotes: [{ price: 9, contract: { type: "stopLoss", retention: 90 } }] })
 * @throws {ModelError} If the quotes lie beyond every distortion of the type, as a premium below the expected loss may.
 */
export function calibrateDistortion(model: Model, terms: DistortionTerms, options?: QueryOptions): Distortion {
  const [valid, { quotes, ...form }] = [checkModel(model), validate(termsSchema, terms, "terms")];
  const { distortion, converged, prices } = solveDistortion(valid, form, quotes, checkOptions(options), "terms");
  if (converged) return distortion;
  const nearest = prices.slice(0, 6).map((price) => +price.toPrecision(7));
  const allowed = `quotes that a ${form.type} load can reach: the search ended at ${+distortion.parameter.toPrecision(7)}`;
  throw new ModelError("terms.quotes", quotes, `${allowed}, with the prices ${nearest.join(", ")}`);
}
