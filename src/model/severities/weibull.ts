import { node, positive, type Node } from "../fields.js";
import type { Fields } from "../types.js";
import { construct } from "../validate.js";
import { heavyTail, lightTail, type Family } from "./family.js";
import { GUMBEL_DEVIATION, GUMBEL_OFFSET, type Fitting } from "./fitting.js";

export type Weibull = Node<"weibull", { shape: number; scale: number }>;

const FIELDS = { shape: positive, scale: positive };

export const weibullFamily: Family<Weibull> = {
  schema: node("weibull", FIELDS),
  fields: FIELDS,
  shape: ({ shape, scale }) => (shape < 1 ? heavyTail(Infinity) : lightTail(shape === 1 ? 1 / scale : Infinity)),
  asGamma: ({ shape, scale }) => (shape === 1 ? { shape, rate: 1 / scale } : undefined),
  exponentialTail: ({ shape, scale }) => (shape === 1 ? { from: 0, scale } : undefined),
};

/**
 * Weibull sizes: P(Y > y) = exp(−(y/scale)^shape).
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const weibull = (fields: Fields<Weibull>): Weibull => construct("weibull", weibullFamily.schema, fields);

export const weibullFitting: Fitting<Weibull> = {
  plan: ({ logs, amounts }, { exp, above }) => ({
    ranges: { shape: above(0), scale: above(0) },
    starts: [
      { shape: GUMBEL_DEVIATION / logs.deviation, scale: exp(logs.mean + GUMBEL_OFFSET * logs.deviation) },
      { shape: 1, scale: amounts.mean },
    ],
    floor: 0,
  }),
};
