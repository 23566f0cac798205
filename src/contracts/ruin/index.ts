// The ruin problem (Schmidt, "Catastrophe insurance modelled with shot-noise processes").
import * as v from "valibot";
import { countUpTo, once } from "../../engine/arithmetic.js";
import { remembered } from "../../engine/cache.js";
import { roughest, type Estimate, type Method } from "../../engine/estimate.js";
import { accepted, checkOptions, effortFor, type QueryOptions } from "../../engine/queries/accuracy.js";
import { capitalFor } from "../../engine/ruin/capital.js";
import { between, nonNegative, oneOrMore, record, type Schema } from "../../model/fields.js";
import { LIMITS } from "../../model/limits.js";
import { checkModel } from "../../model/models.js";
import { resolve } from "../../model/resolve.js";
import type { Model } from "../../model/types.js";
import { validate } from "../../model/validate.js";
import { routeOf, type Premiums, type Route } from "./route.js";

type Levels = number | ArrayLike<number>;

export interface RuinTerms<Capital extends Levels = number | readonly number[]> extends Premiums {
  /** The surplus at time 0, or a list of them. */
  readonly capital: Capital;
}

export interface CapitalTerms<Probability extends Levels = number | readonly number[]> extends Premiums {
  /** The probability of ruin that is accepted, or a list of them. */
  readonly probability: Probability;
}

interface Found<Value> {
  /** The estimate of the absolute error. */
  readonly error: Value;
  readonly method: Method;
  /** Lundberg's R, for Poisson claims with a light tail: ruin has a probability of at most exp(−R·capital). */
  readonly adjustmentCoefficient?: number;
}

export interface Ruin<Value = number> extends Found<Value> {
  readonly probability: Value;
}

export interface RequiredCapital<Value = number> extends Found<Value> {
  /** `Infinity` if ruin is certain. */
  readonly capital: Value;
}

const PREMIUM_FIELDS = { premiumRate: nonNegative, horizon: v.optional(between(0, LIMITS.horizon)) };

/** Makes the schema of a level, or of a list of them. */
type Listed = typeof oneOrMore;

export const ruinFields = (listed: Listed): v.ObjectEntries => ({ capital: listed(nonNegative), ...PREMIUM_FIELDS });
export const capitalFields = (listed: Listed): v.ObjectEntries => ({
  probability: listed(between(1e-12, 1, "a probability from 1e-12 to 1")),
  ...PREMIUM_FIELDS,
});
const ruinSchema = record(ruinFields(oneOrMore)) as Schema<unknown> as Schema<RuinTerms>;
const capitalSchema = record(capitalFields(oneOrMore)) as Schema<unknown> as Schema<CapitalTerms>;

/** The answer for each level of some terms. What the levels share is computed once, on first use. */
type Answers = (level: number) => Found<number> & { readonly value: number };

function answerOf(estimate: Estimate, route: Route, what: string, options: QueryOptions): ReturnType<Answers> {
  const { value, error, method } = accepted(estimate, () => what, options);
  const { adjustmentCoefficient } = route;
  return { value, error, method, ...(adjustmentCoefficient !== undefined && { adjustmentCoefficient }) };
}

/** Both the model and the terms are validated. */
function ruinAnswers(model: Model, terms: RuinTerms, options: QueryOptions, path: string): Answers {
  const [capitals, effort] = [[terms.capital].flat(), effortFor(options)];
  const sorted = Float64Array.from(new Set(capitals)).sort();
  const route = once(() => routeOf(resolve(model), terms, effort, path));
  const ruins = once(() => route().curve(sorted, effort));
  return (capital) => {
    const ruin = ruins()[countUpTo(sorted, capital) - 1];
    return answerOf(ruin, route(), `the probability of ruin with a capital of ${capital}`, options);
  };
}

/** Both the model and the terms are validated. */
function capitalAnswers(model: Model, terms: CapitalTerms, options: QueryOptions, path: string): Answers {
  const effort = effortFor(options);
  const route = once(() => routeOf(resolve(model), terms, effort, path));
  return (probability) => {
    const { curve, law, scale } = route();
    const capital: Estimate =
      probability === 1
        ? { value: 0, error: 0, method: "closedForm" }
        : (law?.quantile(probability, true, effort) ?? capitalFor(curve, probability, scale, effort));
    return answerOf(capital, route(), `the capital for a probability of ruin of ${probability}`, options);
  };
}

export type RuinQuery =
  ({ readonly type: "ruinProbability" } & RuinTerms) | ({ readonly type: "requiredCapital" } & CapitalTerms);

/** The capitals or probabilities of a job's query, each of which gives one result. */
export const levelsOf = (query: RuinQuery): number[] => ["capital" in query ? query.capital : query.probability].flat();

export const isRuinQuery = (query: { readonly type: string }): query is RuinQuery =>
  query.type === "ruinProbability" || query.type === "requiredCapital";

/** One result of a job's query, with the fields of its call. */
export function ruinOutcome(
  model: Model,
  query: RuinQuery,
  level: number,
  options: QueryOptions,
  path: string,
): ReturnType<Answers> & { probability: number; capital: number } {
  const make = (): Answers =>
    "capital" in query ? ruinAnswers(model, query, options, path) : capitalAnswers(model, query, options, path);
  const answer = remembered(
    remembered(query, model, () => ({})),
    JSON.stringify(options),
    make,
  )(level);
  const [probability, capital] = "capital" in query ? [answer.value, level] : [level, answer.value];
  return { ...answer, probability, capital };
}

function gathered(levels: number | readonly number[], answers: Answers): Found<Levels> & { value: Levels } {
  if (typeof levels === "number") return answers(levels);
  const all = levels.map(answers);
  return {
    ...all[0],
    value: Float64Array.from(all, ({ value }) => value),
    error: Float64Array.from(all, ({ error }) => error),
    method: all.map(({ method }) => method).reduce(roughest),
  };
}

/**
 * The probability that capital, plus premiums and the model's interest, less claims, ever falls below 0, or does so by
 * `horizon`. A list of capitals gives a `Float64Array` of probabilities, and one of their errors.
 * @example ruinProbability(claims, { capital: 60, premiumRate: 8.28 }).probability
 * @throws {ModelError} If a term is wrong, or there is no exact route and `options.method` is not `"simulation"`.
 * @throws {AccuracyError} If the error is past the tolerance.
 */
export function ruinProbability(model: Model, terms: RuinTerms<number>, options?: QueryOptions): Ruin;
export function ruinProbability(
  model: Model,
  terms: RuinTerms<ArrayLike<number>>,
  options?: QueryOptions,
): Ruin<Float64Array>;
export function ruinProbability(model: Model, terms: RuinTerms<Levels>, options?: QueryOptions): Ruin<Levels> {
  const [valid, own] = [checkModel(model), validate(ruinSchema, terms, "terms")];
  const { value, ...rest } = gathered(own.capital, ruinAnswers(valid, own, checkOptions(options), "terms"));
  return { probability: value, ...rest };
}

/**
 * The least capital at which `ruinProbability` is at most `probability`.
 * @example requiredCapital(claims, { probability: 0.005, premiumRate: 8.28, horizon: 1 }).capital
 * @throws {ModelError} If a term is wrong, or there is no exact route and `options.method` is not `"simulation"`.
 * @throws {AccuracyError} If the error is past the tolerance.
 */
export function requiredCapital(model: Model, terms: CapitalTerms<number>, options?: QueryOptions): RequiredCapital;
export function requiredCapital(
  model: Model,
  terms: CapitalTerms<ArrayLike<number>>,
  options?: QueryOptions,
): RequiredCapital<Float64Array>;
export function requiredCapital(
  model: Model,
  terms: CapitalTerms<Levels>,
  options?: QueryOptions,
): RequiredCapital<Levels> {
  const [valid, own] = [checkModel(model), validate(capitalSchema, terms, "terms")];
  const { value, ...rest } = gathered(own.probability, capitalAnswers(valid, own, checkOptions(options), "terms"));
  return { capital: value, ...rest };
}
