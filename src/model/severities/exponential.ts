import { node, positive } from "../fields.js";
import type { Exponential, Fields } from "../types.js";
import { construct } from "../validate.js";
import { lightTail, type Family } from "./family.js";

export const exponentialFamily: Family<Exponential> = {
  schema: node("exponential", { rate: positive }),
  fields: ["rate"],
  shape: ({ rate }) => lightTail(rate),
};

/**
 * Exponential sizes, of mean 1/`rate`.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const exponential = (fields: Fields<Exponential>): Exponential =>
  construct("exponential", exponentialFamily.schema, fields);
