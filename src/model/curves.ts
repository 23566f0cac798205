import * as v from "valibot";
import {
  finite,
  fraction,
  increasing,
  listOf,
  node,
  nonNegative,
  orFunction,
  positive,
  withRule,
  type Schema,
} from "./fields.js";
import { once } from "./lazy.js";
import { LIMITS } from "./limits.js";
import { modelSchema } from "./models.js";
import type { Curve, Delayed, Fields, Seasonal, Steps } from "./types.js";
import { byType, construct, frozen, validate, withType } from "./validate.js";

function stepsOf(value: Schema<number>): Schema<Steps> {
  const times = v.pipe(listOf(nonNegative, 0, LIMITS.steps), v.check(increasing, "times in increasing order"));
  return withRule<Steps>(
    node("steps", { times, values: listOf(value, 1, LIMITS.steps + 1) }),
    "values",
    ({ times, values }) => values.length === times.length + 1,
    "one more value than there are times",
  );
}

function seasonalOf(mean: Schema<number>, amplitude: Schema<number>): Schema<Seasonal> {
  return node("seasonal", { mean, amplitude, period: positive, peak: finite });
}

const signedSteps = stepsOf(finite);
const signedSeasonal = seasonalOf(finite, nonNegative);

function curveOf(value: Schema<number>, steps: Schema<Steps>, seasonal: Schema<Seasonal>): Schema<Curve> {
  return orFunction(byType<Curve>("a number or a curve", () => ({ steps, seasonal, delayed: delayedSchema() }), value));
}

/** A curve that may be negative. */
export const interestSchema: Schema<Curve> = curveOf(finite, signedSteps, signedSeasonal);
/** A curve that is never negative. */
export const rateSchema: Schema<Curve> = curveOf(nonNegative, stepsOf(nonNegative), seasonalOf(nonNegative, fraction));
const delayedSchema = once((): Schema<Delayed> => node("delayed", { rate: rateSchema, delay: modelSchema }));

// These two are not marked as validated, since their range depends on where they are used: a rate may not be negative.

/**
 * A curve that holds `values[0]` until `times[0]`, then `values[1]`, and so on.
 * @throws {ModelError} Unless the times increase and there is one more value than times.
 */
export const steps = (fields: Fields<Steps>): Steps => frozen(validate(signedSteps, withType("steps", fields)));

/**
 * The curve mean·(1 + amplitude·cos(2π(s − peak)/period)).
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const seasonal = (fields: Fields<Seasonal>): Seasonal =>
  frozen(validate(signedSeasonal, withType("seasonal", fields)));

/**
 * The rate at which points are seen, when they occur at `rate` from time 0 and each is seen after a `delay`.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const delayed = (fields: Fields<Delayed>): Delayed => construct("delayed", delayedSchema(), fields);

/** The curve's value, if it never changes. */
export function constantOf(curve: Curve): number | undefined {
  if (typeof curve !== "object") return typeof curve === "number" ? curve : undefined;
  if (curve.type === "seasonal") return curve.amplitude === 0 || curve.mean === 0 ? curve.mean : undefined;
  if (curve.type === "steps" && curve.values.every((value) => value === curve.values[0])) return curve.values[0];
  return undefined;
}

/** The curve's average in the long run, where its form tells. */
export function longRunOf(curve: Curve): number | undefined {
  if (typeof curve !== "object") return constantOf(curve);
  if (curve.type === "steps") return curve.values.at(-1);
  return curve.type === "seasonal" ? curve.mean : longRunOf(curve.rate);
}

/** The times at which the curve steps. */
export const stepsIn = (curve?: Curve): readonly number[] =>
  typeof curve === "object" && curve.type === "steps" ? curve.times : [];

/** Whether `whole` is a whole number of parts, but for rounding. */
export const divides = (part: number, whole: number): boolean =>
  Math.abs(whole / part - Math.round(whole / part)) <= (1e-9 * whole) / part;

/** Whether it is the same in each period of this length. */
export const repeatsEvery = (curve: Curve, period: number): boolean =>
  constantOf(curve) !== undefined ||
  (typeof curve === "object" && curve.type === "seasonal" && divides(curve.period, period));
