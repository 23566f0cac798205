import { node, positive, type Node } from "../fields.js";
import type { Fields } from "../types.js";
import { construct } from "../validate.js";
import { bounded, type Family } from "./family.js";
import type { Fitting } from "./fitting.js";

export type Beta = Node<"beta", { shape1: number; shape2: number; scale: number }>;

const FIELDS = { shape1: positive, shape2: positive, scale: positive };

export const betaFamily: Family<Beta> = {
  schema: node("beta", FIELDS),
  fields: FIELDS,
  biased: (severity) => ({ ...severity, shape1: severity.shape1 + 1 }),
  shape: ({ scale }) => bounded(0, scale),
  asBeta: (severity) => severity,
};

/**
 * A beta variable, stretched to run from 0 to `scale`.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const beta = (fields: Fields<Beta>): Beta => construct("beta", betaFamily.schema, fields);

export const betaFitting: Fitting<Beta> = {
  plan: ({ highest, amounts: { mean, deviation } }, { above }) => ({
    ranges: { shape1: above(0), shape2: above(0), scale: above(highest) },
    starts: [0.3, 3].map((room) => {
      const scale = highest + room * deviation;
      const size = Math.max((mean / deviation) * ((scale - mean) / deviation) - 1, 0.1);
      return { shape1: (size * mean) / scale, shape2: size * (1 - mean / scale), scale };
    }),
    floor: 0,
  }),
  endsSharply: ({ shape2 }) => shape2 < 2,
};
