import { finite, node, positive, type Node } from "../fields.js";
import type { Fields } from "../types.js";
import { construct } from "../validate.js";
import { lightTail, type Family } from "./family.js";
import { GUMBEL_DEVIATION, GUMBEL_OFFSET, type Fitting } from "./fitting.js";

export type TruncatedGumbel = Node<"truncatedGumbel", { location: number; scale: number }>;

const FIELDS = { location: finite, scale: positive };

export const truncatedGumbelFamily: Family<TruncatedGumbel> = {
  schema: node("truncatedGumbel", FIELDS),
  fields: FIELDS,
  shape: ({ scale }) => lightTail(1 / scale),
  asGumbel: (severity) => severity,
  // The survival differs from an exponential by a factor of about 1 − exp((location − y)/scale)/2.
  exponentialTail: ({ location, scale }) => ({ from: Math.max(location, 0) + 40 * scale, scale }),
};

/**
 * A Gumbel variable, given that it is not negative.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const truncatedGumbel = (fields: Fields<TruncatedGumbel>): TruncatedGumbel =>
  construct("truncatedGumbel", truncatedGumbelFamily.schema, fields);

export const truncatedGumbelFitting: Fitting<TruncatedGumbel> = {
  plan: ({ amounts: { mean, deviation }, threshold, excess }, { above, anyNumber }) => ({
    ranges: { location: anyNumber(Math.min(deviation, excess)), scale: above(0) },
    starts: [
      { location: mean - GUMBEL_OFFSET * deviation, scale: deviation / GUMBEL_DEVIATION },
      { location: threshold, scale: excess },
    ],
  }),
};
