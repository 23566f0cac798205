// The queries.
import { AccuracyError, ModelError, pathTo } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import { checkModel } from "../../model/models.js";
import type { Model } from "../../model/types.js";
import { DEFAULT_EFFORT, type Estimate } from "../estimate.js";
import type { ComplexEstimate, Law } from "../laws/law.js";
import { accepted, checkOptions, effortFor, toleranceOf, type QueryOptions } from "./accuracy.js";
import { MOMENT_QUERIES, POINT_QUERIES } from "./measures.js";
import { lawOfModel, lawOfValid, netLawOf } from "./subject.js";

/** A query at one point, or at each point of a list. */
export interface AtPoints {
  (model: Model, point: number, options?: QueryOptions): number;
  (model: Model, points: ArrayLike<number>, options?: QueryOptions): Float64Array;
}

/** @param path What to call the point in an error. */
export function estimateAt(
  name: keyof typeof POINT_QUERIES,
  law: Law,
  point: unknown,
  options: QueryOptions,
  path: string,
): Estimate {
  const query = POINT_QUERIES[name];
  if (typeof point !== "number" || !query.accepts(point)) throw new ModelError(path, point, query.allowed);
  return accepted(query.estimate(law, point, effortFor(options)), () => `${name} at ${point}`, options);
}

export function estimateMoment(name: keyof typeof MOMENT_QUERIES, law: Law, options: QueryOptions): Estimate {
  return accepted(MOMENT_QUERIES[name](law, effortFor(options)), () => name, options);
}

function atPoints(name: keyof typeof POINT_QUERIES): AtPoints {
  return ((model: Model, points: unknown, written?: QueryOptions) => {
    const [law, options, { argument }] = [lawOfModel(model), checkOptions(written), POINT_QUERIES[name]];
    if (!Array.isArray(points) && !ArrayBuffer.isView(points))
      return estimateAt(name, law, points, options, argument).value + 0;
    const list = points as ArrayLike<unknown>;
    if (!(list.length <= LIMITS.values))
      throw new ModelError(argument, points, `a list of at most ${LIMITS.values} numbers`);
    return Float64Array.from(list, (point, i) => estimateAt(name, law, point, options, pathTo(argument, i)).value + 0);
  }) as AtPoints;
}

const moment = (name: keyof typeof MOMENT_QUERIES, model: Model, options?: QueryOptions): number =>
  estimateMoment(name, lawOfModel(model), checkOptions(options)).value;

/** The mean, or `Infinity` where it diverges. */
export const mean = (model: Model, options?: QueryOptions): number => moment("mean", model, options);
/** The variance, or `Infinity` where it diverges. */
export const variance = (model: Model, options?: QueryOptions): number => moment("variance", model, options);
/** The standard deviation, or `Infinity` where it diverges. */
export const standardDeviation = (model: Model, options?: QueryOptions): number =>
  moment("standardDeviation", model, options);
/**
 * The skewness, or `Infinity` where the third moment diverges.
 * @throws {ModelError} If the model is a constant.
 */
export const skewness = (model: Model, options?: QueryOptions): number => moment("skewness", model, options);
/** The cumulant of order `k`, from 1 to 12, or `Infinity` where it diverges. */
export const cumulant = (model: Model, k: number, options?: QueryOptions): number =>
  estimateAt("cumulant", lawOfModel(model), k, checkOptions(options), "k").value;

export interface Premium {
  /** The mean without the model's changes of measure. */
  readonly net: number;
  /** The mean with them. */
  readonly gross: number;
}

/**
 * The mean without and with the model's changes of measure.
 * @example premium(esscher({ model: claims, psi: 1.1 }))
 */
export function premium(model: Model, options?: QueryOptions): Premium {
  const [valid, checked] = [checkModel(model), checkOptions(options)];
  const gross = estimateMoment("mean", lawOfValid(valid), checked).value;
  return { net: estimateMoment("mean", netLawOf(valid), checked).value, gross };
}

/** P(S ≤ x). @throws {AccuracyError} If the error is past the tolerance. */
export const cdf = atPoints("cdf");
/** P(S > x), with the digits of a small tail. @throws {AccuracyError} If the error is past the tolerance. */
export const survival = atPoints("survival");
/** The density of the continuous part. @throws {ModelError} If all the mass is in atoms. */
export const density = atPoints("density");
/** P(S = x): the probability of a count, or the mass of an atom. */
export const pmf = atPoints("pmf");
/** E[min(S, x)] */
export const limitedMean = atPoints("limitedMean");
/** E[exp(−u·S)], for u of 0 or more. */
export const laplace = atPoints("laplace");
/**
 * The least x with P(S ≤ x) ≥ p: the value at risk.
 * @example quantile(claims, 0.995)
 * @throws {AccuracyError} If the error is past the tolerance.
 */
export const quantile = atPoints("quantile");
/** The mean of the quantiles above p: the tail value at risk. */
export const tvar = atPoints("tvar");

export function estimateCharacteristic(law: Law, u: number, options: QueryOptions): ComplexEstimate {
  const [tolerance, { sampling }] = [toleranceOf(options), effortFor(options)];
  if (!Number.isFinite(u)) throw new ModelError("u", u, "a finite number");
  const { re, im, error } =
    u === 0 ? { re: 1, im: 0, error: 0 } : law.transform(0, -u, { ...DEFAULT_EFFORT, sampling });
  if (!(error <= tolerance)) throw new AccuracyError(`characteristic at ${u}`, re, error, tolerance);
  return { re, im: im + 0, error };
}

/** E[exp(i·u·S)]. Its error is absolute. */
export function characteristic(model: Model, u: number, options?: QueryOptions): { re: number; im: number } {
  const { re, im } = estimateCharacteristic(lawOfModel(model), u, checkOptions(options));
  return { re, im };
}
