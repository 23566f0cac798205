import { node, positive } from "../fields.js";
import type { Burr, Fields } from "../types.js";
import { construct } from "../validate.js";
import { heavyTail, type Family } from "./family.js";

export const burrFamily: Family<Burr> = {
  schema: node("burr", { shape1: positive, shape2: positive, scale: positive }),
  fields: ["shape1", "shape2", "scale"],
  shape: ({ shape1, shape2 }) => heavyTail(shape1 * shape2),
};

/**
 * Burr sizes: P(Y > y) = (1 + (y/scale)^shape2)^−shape1.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const burr = (fields: Fields<Burr>): Burr => construct("burr", burrFamily.schema, fields);
