import { node, positive, type Node } from "../fields.js";
import type { Fields } from "../types.js";
import { construct } from "../validate.js";
import { heavyTail, type Family } from "./family.js";
import type { Fitting } from "./fitting.js";

export type InverseGamma = Node<"inverseGamma", { shape: number; scale: number }>;

const FIELDS = { shape: positive, scale: positive };

export const inverseGammaFamily: Family<InverseGamma> = {
  schema: node("inverseGamma", FIELDS),
  fields: FIELDS,
  shape: ({ shape }) => heavyTail(shape),
};

/**
 * `scale` divided by a gamma variable of rate 1: sizes with a tail index of `shape`.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const inverseGamma = (fields: Fields<InverseGamma>): InverseGamma =>
  construct("inverseGamma", inverseGammaFamily.schema, fields);

export const inverseGammaFitting: Fitting<InverseGamma> = {
  onlyByName: true,
  plan({ logs }, { exp, above }) {
    // The variance of the log of a gamma is about 1/(shape − 1/2).
    const shape = 0.5 + 1 / logs.deviation / logs.deviation;
    return {
      ranges: { shape: above(0), scale: above(0) },
      starts: [{ shape, scale: shape * exp(logs.mean) }],
      floor: 0,
    };
  },
};
