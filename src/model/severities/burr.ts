import { node, positive, type Node } from "../fields.js";
import type { Fields } from "../types.js";
import { construct } from "../validate.js";
import { heavyTail, type Family } from "./family.js";
import type { Fitting } from "./fitting.js";

export type Burr = Node<"burr", { shape1: number; shape2: number; scale: number }>;

const FIELDS = { shape1: positive, shape2: positive, scale: positive };

export const burrFamily: Family<Burr> = {
  schema: node("burr", FIELDS),
  fields: FIELDS,
  shape: ({ shape1, shape2 }) => heavyTail(shape1 * shape2),
};

/**
 * Burr sizes: P(Y > y) = (1 + (y/scale)^shape2)^−shape1.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const burr = (fields: Fields<Burr>): Burr => construct("burr", burrFamily.schema, fields);

// The log of a Burr with a first shape of 1 is logistic, whose deviation is π/√3 scales.
const LOGISTIC_DEVIATION = 1.81;

export const burrFitting: Fitting<Burr> = {
  plan: ({ logs }, { exp, above }) => ({
    ranges: { shape1: above(0), shape2: above(0), scale: above(0) },
    starts: [
      { shape1: 1, shape2: LOGISTIC_DEVIATION / logs.deviation, scale: exp(logs.mean) },
      { shape1: 0.3, shape2: 4 / logs.deviation, scale: exp(logs.mean - logs.deviation) },
      { shape1: 4, shape2: 1.4 / logs.deviation, scale: exp(logs.mean + logs.deviation) },
    ],
    floor: 0,
  }),
};
