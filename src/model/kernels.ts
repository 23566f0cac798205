// How the effect of a shot unfolds: g is its intensity at each lag, and G the intensity cumulated up to that lag.
import { rateSchema } from "./curves.js";
import { fraction, node, nonNegative, positive, type Schema } from "./fields.js";
import { once } from "./lazy.js";
import type {
  Decay,
  ExponentialResponse,
  Fields,
  Kernel,
  LinearResponse,
  RationalResponse,
  RegimeSwitching,
} from "./types.js";
import { byType, construct } from "./validate.js";

const schemas = once((): { readonly [K in Kernel as K["type"]]: Schema<K> } => ({
  decay: node("decay", { rate: rateSchema }),
  regimeSwitching: node("regimeSwitching", { duration: positive, level: nonNegative }),
  linearResponse: node("linearResponse", { immediate: fraction, duration: positive }),
  exponentialResponse: node("exponentialResponse", { immediate: fraction, rate: positive }),
  rationalResponse: node("rationalResponse", { immediate: fraction, halfTime: positive }),
}));

export const kernelSchema: Schema<Kernel> = byType<Kernel>("a kernel", schemas);

/**
 * A shot that fades: g(s) = exp(−rate·s).
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const decay = (fields: Fields<Decay>): Decay => construct("decay", schemas().decay, fields);

/**
 * A shot that acts in full for `duration`, and at `level` from then on.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const regimeSwitching = (fields: Fields<RegimeSwitching>): RegimeSwitching =>
  construct("regimeSwitching", schemas().regimeSwitching, fields);

/**
 * G(s) = immediate + (1 − immediate)·min(s/duration, 1).
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const linearResponse = (fields: Fields<LinearResponse>): LinearResponse =>
  construct("linearResponse", schemas().linearResponse, fields);

/**
 * G(s) = immediate + (1 − immediate)·(1 − exp(−rate·s)).
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const exponentialResponse = (fields: Fields<ExponentialResponse>): ExponentialResponse =>
  construct("exponentialResponse", schemas().exponentialResponse, fields);

/**
 * G(s) = immediate + (1 − immediate)·s/(s + halfTime).
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const rationalResponse = (fields: Fields<RationalResponse>): RationalResponse =>
  construct("rationalResponse", schemas().rationalResponse, fields);
