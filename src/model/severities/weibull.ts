import { node, positive } from "../fields.js";
import type { Fields, Weibull } from "../types.js";
import { construct } from "../validate.js";
import { heavyTail, lightTail, type Family } from "./family.js";

export const weibullFamily: Family<Weibull> = {
  schema: node("weibull", { shape: positive, scale: positive }),
  fields: ["shape", "scale"],
  shape: ({ shape, scale }) => (shape < 1 ? heavyTail(Infinity) : lightTail(shape === 1 ? 1 / scale : Infinity)),
};

/**
 * Weibull sizes: P(Y > y) = exp(−(y/scale)^shape).
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const weibull = (fields: Fields<Weibull>): Weibull => construct("weibull", weibullFamily.schema, fields);
