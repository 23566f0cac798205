import { finite, node, nonNegative, positive, type Node } from "../fields.js";
import type { Fields } from "../types.js";
import { construct } from "../validate.js";
import { bounded, heavyTail, lightTail, type Family } from "./family.js";
import type { Fitting } from "./fitting.js";

export type GeneralizedPareto = Node<"generalizedPareto", { location: number; scale: number; shape: number }>;

const FIELDS = { location: nonNegative, scale: positive, shape: finite };

export const generalizedParetoFamily: Family<GeneralizedPareto> = {
  schema: node("generalizedPareto", FIELDS),
  fields: FIELDS,
  shape: ({ location, scale, shape }) => {
    if (shape > 0) return heavyTail(1 / shape, location);
    return shape === 0 ? lightTail(1 / scale, location) : bounded(location, location - scale / shape);
  },
  exponentialTail: ({ location, scale, shape }) => (shape === 0 ? { from: location, scale } : undefined),
};

/**
 * Generalized Pareto sizes: P(Y > y) = (1 + shape·(y − location)/scale)^(−1/shape).
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const generalizedPareto = (fields: Fields<GeneralizedPareto>): GeneralizedPareto =>
  construct("generalizedPareto", generalizedParetoFamily.schema, fields);

export const generalizedParetoFitting: Fitting<GeneralizedPareto> = {
  plan: ({ threshold, excess, logs }, { exp, above }) => ({
    // Below a shape of −1 the likelihood has no bound.
    ranges: { scale: above(0), shape: above(-1) },
    starts: [
      { scale: excess, shape: 0 },
      { scale: Math.min(excess, exp(logs.mean)) / 2, shape: 0.5 },
    ],
    fixed: { location: threshold },
  }),
  excessOver: ({ location, scale, shape }, threshold) =>
    location > threshold ? undefined : { scale: scale + shape * (threshold - location), shape },
  endsSharply: ({ shape }) => shape < -0.5,
};
