import { finite, node, nonNegative, positive } from "../fields.js";
import type { Fields, GeneralizedPareto } from "../types.js";
import { construct } from "../validate.js";
import { bounded, heavyTail, lightTail, type Family } from "./family.js";

export const generalizedParetoFamily: Family<GeneralizedPareto> = {
  schema: node("generalizedPareto", { location: nonNegative, scale: positive, shape: finite }),
  fields: ["location", "scale", "shape"],
  shape: ({ location, scale, shape }) => {
    if (shape > 0) return heavyTail(1 / shape, location);
    return shape === 0 ? lightTail(1 / scale, location) : bounded(location, location - scale / shape);
  },
};

/**
 * Generalized Pareto sizes: P(Y > y) = (1 + shape·(y − location)/scale)^(−1/shape).
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const generalizedPareto = (fields: Fields<GeneralizedPareto>): GeneralizedPareto =>
  construct("generalizedPareto", generalizedParetoFamily.schema, fields);
