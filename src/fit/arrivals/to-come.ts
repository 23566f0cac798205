// The claims that a catastrophe has yet to bring.
import * as v from "valibot";
import { ModelError } from "../../model/errors.js";
import { finite, nonNegative, positive, record } from "../../model/fields.js";
import { kernelSchema } from "../../model/kernels.js";
import { validate } from "../../model/validate.js";
import type { Values } from "../estimate.js";
import { sandwich } from "../../engine/matrix.js";
import { FORMS, namesOf } from "./kernels.js";
import type { ArrivalsEstimate } from "./types.js";
import { straddle } from "./uncertainty.js";

/** A catastrophe `age` years ago, with either its `size` or the number of its claims `reported` so far. */
export interface OpenCatastrophe {
  readonly age: number;
  readonly size?: number;
  readonly reported?: number;
  /** How many years to look ahead. By default, for ever. */
  readonly within?: number;
}

export interface ClaimsToCome {
  readonly expected: number;
  /** Of `expected`, as an estimate. Absent if the fit did not converge. */
  readonly standardError?: number;
  /** The root mean square of the gap between `expected` and the number that will come. Absent likewise. */
  readonly predictionError?: number;
}

/**
 * The number of claims still to come from one catastrophe, apart from the baseline.
 * @param estimate One of the two in the result of `fitArrivals`.
 * @example
 * claimsToCome(fit.minimumDistance, { age: 0.25, reported: 140 }).expected;
 * @throws {ModelError} Unless there is either a size or a reported number, or if the claims never end.
 */
export function claimsToCome(estimate: ArrivalsEstimate, catastrophe: OpenCatastrophe): ClaimsToCome {
  const covariances = v.record(v.string(), v.record(v.string(), finite), "the covariance from fitArrivals");
  const fitted = v.object(
    { kernel: kernelSchema, scale: nonNegative, covariance: covariances, converged: v.boolean("true or false") },
    "the minimumDistance or the maximumLikelihood of a result of fitArrivals",
  );
  const { kernel, scale, covariance, converged } = validate(fitted, estimate, "estimate");
  const terms = record({
    age: nonNegative,
    size: v.optional(positive),
    reported: v.optional(nonNegative),
    within: v.optional(nonNegative),
  });
  const { age, size, reported, within = Infinity } = validate(terms, catastrophe, "catastrophe");
  if ((size === undefined) === (reported === undefined)) {
    throw new ModelError("catastrophe.size", size, "either a size or a number reported, but not both");
  }
  const { type, ...fields } = kernel;
  const form = FORMS[type];
  const values = { ...fields, scale } as Values;
  if (!(values[form.timeField] > 0)) {
    throw new ModelError(`estimate.kernel.${form.timeField}`, values[form.timeField], "a number above 0");
  }
  if (within === Infinity && values.level > 0) {
    throw new ModelError("catastrophe.within", undefined, "a number of years, as claims at a level above 0 never end");
  }
  const soFar = (at: Values): number => (at.immediate ?? 0) + form.gradual(at, 0, age);
  if (size === undefined && soFar(values) === 0) {
    throw new ModelError("catastrophe.age", age, "a number above 0, or else a size: no claim can be reported yet");
  }
  const toCome = (at: Values): number =>
    (size === undefined ? reported! / soFar(at) : at.scale * size) * form.gradual(at, age, age + within);

  const expected = toCome(values);
  if (!converged) return { expected };
  const names = namesOf(form).filter((name) => name in covariance && name in values);
  const slopes = names.map((name) => {
    const [up, down, width] = straddle(values, name);
    // For ever, a level of 0 has to be taken as certain.
    return name === "level" && within === Infinity ? 0 : (toCome(up) - toCome(down)) / width;
  });
  const matrix = names.map((a) => names.map((b) => covariance[a][b] ?? 0));
  const ofFit = names.length > 0 ? Math.max(sandwich([slopes], matrix)[0][0], 0) : 0;
  const variance = ofFit + (reported ? (expected * expected) / reported : 0);
  return { expected, standardError: Math.sqrt(variance), predictionError: Math.sqrt(variance + expected) };
}
