import { node, nonNegative, positive } from "../fields.js";
import type { Fields, Frechet } from "../types.js";
import { construct } from "../validate.js";
import { heavyTail, type Family } from "./family.js";

export const frechetFamily: Family<Frechet> = {
  schema: node("frechet", { location: nonNegative, scale: positive, shape: positive }),
  fields: ["location", "scale", "shape"],
  shape: ({ location, shape }) => heavyTail(shape, location),
};

/**
 * Fréchet sizes: P(Y ≤ y) = exp(−((y − location)/scale)^−shape).
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const frechet = (fields: Fields<Frechet>): Frechet => construct("frechet", frechetFamily.schema, fields);
