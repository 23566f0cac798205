import { node, positive } from "../fields.js";
import type { Fields, Loggamma } from "../types.js";
import { construct } from "../validate.js";
import { heavyTail, type Family } from "./family.js";

export const loggammaFamily: Family<Loggamma> = {
  schema: node("loggamma", { shape: positive, rate: positive }),
  fields: ["shape", "rate"],
  shape: ({ rate }) => heavyTail(rate, 1),
};

/**
 * The exponential of a gamma variable: sizes above 1, with a tail index of `rate`.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const loggamma = (fields: Fields<Loggamma>): Loggamma => construct("loggamma", loggammaFamily.schema, fields);
