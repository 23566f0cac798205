// Models: what a query can be asked of.
import * as v from "valibot";
import { arrivalsSchema, SHOT_FIELDS, withStationaryRule } from "./arrivals.js";
import { interestSchema } from "./curves.js";
import { between, finite, listOf, node, nonNegative, oneOf, positive, withRule, type Schema } from "./fields.js";
import { LIMITS } from "./limits.js";
import { resolve } from "./resolve.js";
import { severityInTimeSchema, severitySchemas } from "./severity.js";
import type * as T from "./types.js";
import { byType, construct, isValidated, validateNode } from "./validate.js";

type Composite = Exclude<T.Model, T.Severity>;

export const modelSchema: Schema<T.Model> = byType<T.Model>("a model", () => ({ ...SCHEMAS, ...severitySchemas() }));

const HORIZON = `a number of years from 0 to ${LIMITS.horizon}, or "perpetual"`;
const horizon: Schema<T.Horizon> = v.union([between(0, LIMITS.horizon, HORIZON), v.literal("perpetual")], HORIZON);

const LIMIT = `0, or a number from ${LIMITS.smallest} to ${LIMITS.largest}; leave it out for no limit`;
const limit = v.pipe(
  between(0, LIMITS.largest, LIMIT),
  v.check((value) => value === 0 || value >= LIMITS.smallest, LIMIT),
);
export const LAYER_TERMS = {
  retention: nonNegative,
  limit: v.optional(limit),
  side: v.optional(oneOf("ceded", "retained")),
};
const LAYER_FIELDS = { model: modelSchema, ...LAYER_TERMS };

const SCHEMAS: { readonly [M in Composite as M["type"]]: Schema<M> } = {
  aggregateClaims: node("aggregateClaims", {
    arrivals: arrivalsSchema,
    severity: severityInTimeSchema,
    horizon,
    interest: v.optional(interestSchema),
    valuation: v.optional(oneOf("discounted", "accumulated")),
  }),
  claimCount: withRule<T.ClaimCount>(
    node("claimCount", { arrivals: arrivalsSchema, horizon, start: v.optional(nonNegative) }),
    "start",
    ({ start = 0, horizon }) => horizon === "perpetual" || start <= horizon,
    "a time no later than the horizon",
  ),
  shotNoise: withStationaryRule<T.ShotNoise>(node("shotNoise", { ...SHOT_FIELDS, horizon })),
  largestClaim: node("largestClaim", { model: modelSchema }),
  portfolio: node("portfolio", { parts: listOf(modelSchema, 1, LIMITS.parts) }),
  excessOfLoss: node("excessOfLoss", LAYER_FIELDS),
  stopLoss: node("stopLoss", LAYER_FIELDS),
  esscher: node("esscher", {
    model: modelSchema,
    psi: v.optional(positive),
    gamma: v.optional(finite),
    theta: v.optional(positive),
    tilt: v.optional(oneOf("timeScaled", "constant")),
  }),
  minimalMartingale: node("minimalMartingale", { model: modelSchema, premiumRate: positive }),
  changeOfMeasure: node("changeOfMeasure", {
    model: modelSchema,
    weight: v.custom<T.Weight>(
      (input) => typeof input === "function",
      "a function of time and size, which only code can give",
    ),
  }),
};

/** Checks data from anywhere, such as `JSON.parse`, and returns it as a frozen model. */
export function validateModel(input: unknown, path = "model"): T.Model {
  const ready = isValidated(input) && (input as T.Model).type in SCHEMAS;
  return ready ? (input as T.Model) : validateNode(modelSchema, input, path);
}

/** Resolving at once refuses a meaningless combination where it is written. */
function build<M extends Composite>(type: M["type"], fields: T.Fields<M>): M {
  const model = construct(type, SCHEMAS[type] as Schema<M>, fields);
  resolve(model, "");
  return model;
}

/**
 * The total of the claims up to `horizon`, discounted to time 0 or accumulated to the horizon.
 * @example aggregateClaims({ arrivals: poisson({ rate: 4 }), severity: exponential({ rate: 0.1 }), horizon: 1 })
 * @throws {ModelError} If a field is wrong, or a perpetuity has no interest.
 */
export const aggregateClaims = (fields: T.Fields<T.AggregateClaims>): T.AggregateClaims =>
  build("aggregateClaims", fields);

/**
 * The number of claims between `start` and `horizon`.
 * @throws {ModelError} If a field is wrong.
 */
export const claimCount = (fields: T.Fields<T.ClaimCount>): T.ClaimCount => build("claimCount", fields);

/**
 * The value at `horizon` of Σ shot·g(t − τ) or, with a response kernel, of Σ shot·G(t − τ).
 * @throws {ModelError} If a field is wrong.
 */
export const shotNoise = (fields: T.Fields<T.ShotNoise>): T.ShotNoise => build("shotNoise", fields);

/**
 * The largest single claim of `model`, before discounting, or 0 if there is none.
 * @throws {ModelError} If `model` has no single claims.
 */
export const largestClaim = (fields: T.Fields<T.LargestClaim>): T.LargestClaim => build("largestClaim", fields);

/**
 * The sum of independent models.
 * @throws {ModelError} If a part is not a model.
 */
export const portfolio = (fields: T.Fields<T.Portfolio>): T.Portfolio => build("portfolio", fields);

/**
 * A layer on each claim of `model`, before discounting.
 * @example excessOfLoss({ model, retention: 20, limit: 30 }) // 30 xs 20
 * @throws {ModelError} If a field is wrong, or `model` has no single claims.
 */
export const excessOfLoss = (fields: T.Fields<T.ExcessOfLoss>): T.ExcessOfLoss => build("excessOfLoss", fields);

/**
 * A layer on the total of `model`.
 * @throws {ModelError} If a field is wrong.
 */
export const stopLoss = (fields: T.Fields<T.StopLoss>): T.StopLoss => build("stopLoss", fields);

/**
 * `model` under an Esscher measure: the intensity of a point (s, y) is multiplied by ψ·exp(−γ(s)·y), and that of
 * Cox claims by θ. ψ > 1, θ > 1 and γ < 0 load a price.
 * @throws {ModelError} If the measure does not exist, as for γ < 0 on a heavy tail.
 */
export const esscher = (fields: T.Fields<T.Esscher>): T.Esscher => build("esscher", fields);

/**
 * Poisson claims under the minimal martingale measure for a premium income of `premiumRate` a year.
 * @throws {ModelError} If the arrivals are not Poisson, or the claims have no variance.
 */
export const minimalMartingale = (fields: T.Fields<T.MinimalMartingale>): T.MinimalMartingale =>
  build("minimalMartingale", fields);

/**
 * `model` with the intensity of each point multiplied by `weight(time, size)`.
 * @throws {ModelError} If `model` has no points with sizes.
 */
export const changeOfMeasure = (fields: T.Fields<T.ChangeOfMeasure>): T.ChangeOfMeasure =>
  build("changeOfMeasure", fields);
