import { node, positive, type Node } from "../fields.js";
import type { Fields } from "../types.js";
import { construct } from "../validate.js";
import { lightTail, type Family } from "./family.js";
import type { Fitting } from "./fitting.js";

export type InverseGaussian = Node<"inverseGaussian", { mean: number; shape: number }>;

const FIELDS = { mean: positive, shape: positive };

export const inverseGaussianFamily: Family<InverseGaussian> = {
  schema: node("inverseGaussian", FIELDS),
  fields: FIELDS,
  shape: ({ mean, shape }) => lightTail(shape / mean / mean / 2),
  isMedianTypical: true,
};

/**
 * Inverse Gaussian sizes, of this `mean` and a variance of mean³/shape.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const inverseGaussian = (fields: Fields<InverseGaussian>): InverseGaussian =>
  construct("inverseGaussian", inverseGaussianFamily.schema, fields);

export const inverseGaussianFitting: Fitting<InverseGaussian> = {
  onlyByName: true,
  plan: ({ amounts: { mean, deviation }, logs }, { exp, above }) => ({
    ranges: { mean: above(0), shape: above(0) },
    starts: [
      { mean, shape: mean * (mean / deviation) * (mean / deviation) },
      { mean, shape: exp(logs.mean) },
    ],
    floor: 0,
  }),
};
