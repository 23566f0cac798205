import { finite, node, positive } from "../fields.js";
import type { Fields, Lognormal } from "../types.js";
import { construct } from "../validate.js";
import { heavyTail, type Family } from "./family.js";

export const lognormalFamily: Family<Lognormal> = {
  schema: node("lognormal", { meanlog: finite, sdlog: positive }),
  fields: ["meanlog", "sdlog"],
  shape: () => heavyTail(Infinity),
};

/**
 * The exponential of a normal variable.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const lognormal = (fields: Fields<Lognormal>): Lognormal =>
  construct("lognormal", lognormalFamily.schema, fields);
