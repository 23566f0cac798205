import { node, nonNegative, positive, type Node } from "../fields.js";
import type { Fields } from "../types.js";
import { construct } from "../validate.js";
import { heavyTail, type Family } from "./family.js";
import { GUMBEL_DEVIATION, GUMBEL_OFFSET, type Fitting, type Range } from "./fitting.js";

export type Frechet = Node<"frechet", { location: number; scale: number; shape: number }>;

const FIELDS = { location: nonNegative, scale: positive, shape: positive };

export const frechetFamily: Family<Frechet> = {
  schema: node("frechet", FIELDS),
  fields: FIELDS,
  shape: ({ location, shape }) => heavyTail(shape, location),
};

/**
 * Fréchet sizes: P(Y ≤ y) = exp(−((y − location)/scale)^−shape).
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const frechet = (fields: Fields<Frechet>): Frechet => construct("frechet", frechetFamily.schema, fields);

export const frechetFitting: Fitting<Frechet> = {
  plan: ({ lowest, logs }, { exp, log, above }) => {
    const scale = exp(logs.mean - GUMBEL_OFFSET * logs.deviation);
    const gap = Math.min(lowest / 2, scale * logs.deviation);
    const location: Range = {
      valueAt: (x) => lowest - exp(x),
      coordinateOf: (value) => log(lowest - value),
      edge: { value: 0, isPassedBy: (value) => value < 0 },
    };
    return {
      ranges: { location, scale: above(0), shape: above(0) },
      starts: [
        { location: 0, scale, shape: GUMBEL_DEVIATION / logs.deviation },
        { location: lowest - gap, scale: Math.max(scale - lowest, 0) + gap, shape: 2 },
      ],
      floor: 0,
    };
  },
};
