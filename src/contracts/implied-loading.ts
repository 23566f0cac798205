// The one Esscher parameter that explains a quoted price.
import * as v from "valibot";
import type { Method } from "../engine/estimate.js";
import { accepted, checkOptions, type QueryOptions } from "../engine/queries/accuracy.js";
import { ModelError, pathTo } from "../model/errors.js";
import { positive, record } from "../model/fields.js";
import { validateModel } from "../model/models.js";
import type { Esscher, Model } from "../model/types.js";
import { validate } from "../model/validate.js";
import { log } from "../wasm/elementary.js";
import { contractOf, contractSchema, priceOf, type Contract } from "./contract.js";
import { FURTHEST, ifPossible, loadingsOf, parameterSchema, tiltSchema, type LoadingParameter } from "./loadings.js";
import type { Priced } from "./priced.js";

export interface Quote {
  readonly price: number;
  /** What the price is for. With none, it is the premium of the model itself. */
  readonly contract?: Contract;
}

export interface ImpliedLoadingTerms extends Quote {
  readonly parameter: LoadingParameter;
  readonly tilt?: Esscher["tilt"];
}

export interface ImpliedLoading {
  /** Of the parameter. */
  readonly value: number;
  readonly error: number;
  readonly method: Method;
  /** The model under the measure found. */
  readonly model: Esscher;
}

export const QUOTE_FIELDS = { price: positive, contract: v.optional(contractSchema) };
export const IMPLIED_LOADING_FIELDS = { parameter: parameterSchema, ...QUOTE_FIELDS, tilt: tiltSchema };
const termsSchema = record(IMPLIED_LOADING_FIELDS);

interface Trial extends Priced {
  readonly t: number;
  readonly model: Esscher;
  /** The log of the price over the quote. */
  readonly miss: number;
}

type TrialAt = (t: number) => Trial | undefined;

/** Steps away from `start` until the price passes the quote, or the measure ends. Returns the last two trials. */
function march(trialAt: TrialAt, start: Trial, direction: number): [Trial, Trial] {
  let [before, last, step, blocked] = [start, start, 0.125, false];
  while (last.miss * start.miss > 0 && Math.abs(last.t) < FURTHEST && step > 1e-9) {
    const next = trialAt(direction * Math.min(Math.abs(last.t) + step, FURTHEST));
    if (next) [before, last] = [last, next];
    blocked ||= !next;
    step *= blocked ? 0.5 : 2;
  }
  return [before, last];
}

/** The Illinois method, between two trials on either side of the quote. */
function close(trialAt: TrialAt, [kept, latest]: [Trial, Trial]): Trial {
  let weight = 1;
  for (
    let step = 0;
    step < 100 && Math.abs(latest.miss) * latest.price > 0.1 * latest.error + 2e-16 * latest.price;
    step++
  ) {
    const share = latest.miss / (latest.miss - weight * kept.miss);
    const t = latest.t + (share > 0 && share < 1 ? share : 0.5) * (kept.t - latest.t);
    const next = t === latest.t || t === kept.t ? undefined : trialAt(t);
    if (!next) break;
    if (next.miss * latest.miss < 0) [kept, weight] = [latest, 1];
    else weight /= 2;
    latest = next;
  }
  return latest;
}

/** @param terms Validated, as is the model. */
export function solveLoading(
  model: Model,
  terms: ImpliedLoadingTerms,
  options: QueryOptions,
  path: string,
): ImpliedLoading {
  const { parameter, price, contract, tilt } = terms;
  const loaded = loadingsOf(model, [parameter], tilt);
  const trial = (t: number): Trial => {
    const candidate = loaded([t]);
    const result = priceOf(candidate, contract, { ...options, tolerance: undefined }, pathTo(path, "contract"));
    return { ...result, t, model: candidate, miss: log(result.price / price) };
  };
  const trialAt: TrialAt = (t) => ifPossible(() => trial(t));
  const start = trial(0);
  // A loading raises a premium and lowers a bond's price.
  const direction = start.miss < 0 !== Boolean(contract && contractOf(contract).fallsWithLoading) ? 1 : -1;
  const passes = ([, last]: [Trial, Trial]): boolean =>
    !(last.miss * start.miss > 0) || Math.abs(last.price - price) <= last.error;
  const ahead = march(trialAt, start, direction);
  const bracket = passes(ahead) ? ahead : march(trialAt, start, -direction);
  if (!passes(bracket)) {
    const prices = [start.price, ahead[1].price, bracket[1].price];
    const range = `${+Math.min(...prices).toPrecision(9)} to ${+Math.max(...prices).toPrecision(9)}`;
    throw new ModelError(
      pathTo(path, "price"),
      price,
      `a price from ${range}, which is all that ${parameter} can reach`,
    );
  }
  const found = close(trialAt, bracket);
  const valueOf = ({ model }: Trial): number => model[parameter] ?? NaN;
  const nearby = trialAt(found.t - 1e-4) ?? trial(found.t + 1e-4);
  const slope = Math.abs((found.price - nearby.price) / (valueOf(found) - valueOf(nearby)));
  const error = (found.error + Math.abs(found.price - price)) / slope;
  // γ may well be 0, so it is judged against a small loading.
  const scale = parameter === "gamma" ? Math.abs(loaded([-0.01]).gamma ?? 0) : 0;
  const estimate = accepted(
    { value: valueOf(found), error, method: found.method, scale },
    () => `the implied ${parameter}`,
    options,
  );
  return { value: estimate.value, error, method: found.method, model: found.model };
}

/**
 * The ψ, θ or γ under which a premium or a contract has the quoted price. It adds to any measure that the model has.
 * @example impliedLoading(claims, { parameter: "psi", price: 97.5 })
 * @throws {ModelError} If the quote is out of reach. The message gives the range that can be reached.
 * @throws {AccuracyError} If the price hardly depends on the parameter.
 */
export function impliedLoading(model: Model, terms: ImpliedLoadingTerms, options?: QueryOptions): ImpliedLoading {
  return solveLoading(validateModel(model), validate(termsSchema, terms, "terms"), checkOptions(options), "terms");
}
