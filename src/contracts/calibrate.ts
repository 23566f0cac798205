// Several Esscher parameters from several quotes, by least squares.
import * as v from "valibot";
import { total } from "../engine/arithmetic.js";
import { roughest, type Method } from "../engine/estimate.js";
import { leastSquares } from "../engine/least-squares.js";
import { norm, type Vector } from "../engine/matrix.js";
import { checkOptions, type QueryOptions } from "../engine/queries/accuracy.js";
import { ModelError, pathTo } from "../model/errors.js";
import { listOf, positive, record } from "../model/fields.js";
import { LIMITS } from "../model/limits.js";
import { validateModel } from "../model/models.js";
import type { Esscher, Model } from "../model/types.js";
import { validate } from "../model/validate.js";
import { log } from "../wasm/elementary.js";
import { priceOf } from "./contract.js";
import { QUOTE_FIELDS, type Quote } from "./implied-loading.js";
import { FURTHEST, ifPossible, loadingsOf, parameterSchema, tiltSchema, type LoadingParameter } from "./loadings.js";
import type { Priced } from "./priced.js";

export interface CalibrationTerms {
  readonly parameters: readonly LoadingParameter[];
  /** A `weight` multiplies a quote's squared miss. The default is 1. */
  readonly quotes: readonly (Quote & { readonly weight?: number })[];
  readonly tilt?: Esscher["tilt"];
}

export interface Calibration {
  /** A parameter that was not fitted has its neutral value. */
  readonly psi: number;
  readonly theta: number;
  readonly gamma: number;
  /** The model under the measure found. */
  readonly model: Esscher;
  /** Its price for each quote. */
  readonly prices: readonly number[];
  /** What was minimised: the weighted root mean square of log(price / quote). */
  readonly miss: number;
  /** The largest relative error of a price, which bounds that of `miss`. */
  readonly error: number;
  readonly method: Method;
  /** False if the search ended at the edge of the measures that exist, or ran out of steps. */
  readonly converged: boolean;
}

export const CALIBRATION_FIELDS = {
  parameters: v.pipe(
    listOf(parameterSchema, 1, 3),
    v.check((names) => new Set(names).size === names.length, "each parameter once"),
  ),
  quotes: listOf(record({ ...QUOTE_FIELDS, weight: v.optional(positive) }), 1, LIMITS.payments),
  tilt: tiltSchema,
};
const termsSchema = record(CALIBRATION_FIELDS);

interface Trial {
  readonly model: Esscher;
  readonly prices: readonly Priced[];
  readonly misses: Vector;
}

/** @param terms Validated, as is the model. */
export function solveCalibration(
  model: Model,
  { parameters, quotes, tilt }: CalibrationTerms,
  options: QueryOptions,
  path: string,
): Calibration {
  const loaded = loadingsOf(model, parameters, tilt);
  const weights = total(quotes.map(({ weight = 1 }) => weight));
  const quotePath = (index: number): string => pathTo(pathTo(path, "quotes"), index);
  const trial = (point: Vector): Trial => {
    const candidate = loaded(point);
    const prices = quotes.map(({ contract }, i) =>
      priceOf(candidate, contract, options, pathTo(quotePath(i), "contract")),
    );
    const misses = quotes.map(({ price, weight = 1 }, i) => Math.sqrt(weight / weights) * log(prices[i].price / price));
    const lost = misses.findIndex((miss) => !Number.isFinite(miss));
    if (lost >= 0)
      throw new ModelError(
        quotePath(lost),
        quotes[lost],
        `a contract with a finite price above 0, but the model's is ${prices[lost].price}`,
      );
    return { model: candidate, prices, misses };
  };
  const trialAt = (point: Vector): Trial | undefined =>
    norm(point) > FURTHEST ? undefined : ifPossible(() => trial(point));

  const start = parameters.map(() => 0);
  const solution = leastSquares(start, trial(start), trialAt);
  if (!solution) {
    const why =
      parameters.length > 1
        ? `tell ${parameters.join(" from ")}: add a quote for another layer`
        : `depend on ${parameters[0]}`;
    throw new ModelError(pathTo(path, "quotes"), quotes, `quotes that ${why}`);
  }
  const { best, converged } = solution;
  const { psi = 1, theta = 1, gamma = 0 } = best.model;
  return {
    psi,
    theta,
    gamma,
    model: best.model,
    prices: best.prices.map(({ price }) => price),
    miss: norm(best.misses),
    error: Math.max(...best.prices.map(({ price, error }) => error / price)),
    method: best.prices.map(({ method }) => method).reduce(roughest),
    converged,
  };
}

/**
 * The Esscher parameters whose prices come nearest to several quotes.
 * @example calibrateLoading(claims, { parameters: ["psi", "gamma"], quotes: [{ price: 60 }, { price: 9, contract }] })
 * @throws {ModelError} If the quotes cannot tell the parameters apart.
 */
export function calibrateLoading(model: Model, terms: CalibrationTerms, options?: QueryOptions): Calibration {
  return solveCalibration(validateModel(model), validate(termsSchema, terms, "terms"), checkOptions(options), "terms");
}
