import * as v from "valibot";
import { constantOf, rateSchema } from "./curves.js";
import { node, nonNegative, positive, withRule, type Schema } from "./fields.js";
import { kernelSchema } from "./kernels.js";
import { severityInTimeSchema } from "./severity.js";
import type { Arrivals, Cox, Fields, Initial, MixedPoisson, Poisson, ShotNoise } from "./types.js";
import { byType, construct } from "./validate.js";

const initial: Schema<Initial> = v.union(
  [nonNegative, v.literal("stationary")],
  'a number, 0 or more, or "stationary"',
);

/** The fields that shot noise and Cox arrivals share. */
export const SHOT_FIELDS = {
  rate: rateSchema,
  shots: severityInTimeSchema,
  kernel: kernelSchema,
  initial: v.optional(initial),
};

/** Whether shots that began at −∞ have a steady state. */
export function canBeStationary({ rate, shots, kernel }: Cox | ShotNoise): boolean {
  const fades = kernel.type === "decay" && (constantOf(kernel.rate) ?? 0) > 0;
  return fades && constantOf(rate) !== undefined && typeof shots !== "function";
}

export function withStationaryRule<T extends Cox | ShotNoise>(schema: Schema<T>): Schema<T> {
  return withRule(
    schema,
    "initial",
    (shots) => shots.initial !== "stationary" || canBeStationary(shots),
    "a number: a stationary start needs a decay kernel with a constant rate above 0, and shots whose rate and law are constant",
  );
}

const SCHEMAS: { readonly [A in Arrivals as A["type"]]: Schema<A> } = {
  poisson: node("poisson", { rate: rateSchema }),
  mixedPoisson: node("mixedPoisson", { rate: rateSchema, shape: positive }),
  cox: withStationaryRule<Cox>(node("cox", { ...SHOT_FIELDS, baseline: v.optional(rateSchema) })),
};

export const arrivalsSchema: Schema<Arrivals> = byType<Arrivals>("arrivals", () => SCHEMAS);

/**
 * Claims that arrive independently, `rate` a year.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const poisson = (fields: Fields<Poisson>): Poisson => construct("poisson", SCHEMAS.poisson, fields);

/**
 * Poisson arrivals whose rate is multiplied by one gamma variable of mean 1, so that counts are negative binomial.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const mixedPoisson = (fields: Fields<MixedPoisson>): MixedPoisson =>
  construct("mixedPoisson", SCHEMAS.mixedPoisson, fields);

/**
 * Claims set off by catastrophes, which occur at `rate`: the cumulated intensity is ∫baseline + Σ shot·G(t − τ).
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const cox = (fields: Fields<Cox>): Cox => construct("cox", SCHEMAS.cox, fields);
