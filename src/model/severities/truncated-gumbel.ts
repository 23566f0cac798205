import { finite, node, positive } from "../fields.js";
import type { Fields, TruncatedGumbel } from "../types.js";
import { construct } from "../validate.js";
import { lightTail, type Family } from "./family.js";

export const truncatedGumbelFamily: Family<TruncatedGumbel> = {
  schema: node("truncatedGumbel", { location: finite, scale: positive }),
  fields: ["location", "scale"],
  shape: ({ scale }) => lightTail(1 / scale),
};

/**
 * A Gumbel variable, given that it is not negative.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const truncatedGumbel = (fields: Fields<TruncatedGumbel>): TruncatedGumbel =>
  construct("truncatedGumbel", truncatedGumbelFamily.schema, fields);
