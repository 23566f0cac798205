import { node, positive } from "../fields.js";
import type { Fields, Gamma } from "../types.js";
import { construct } from "../validate.js";
import { lightTail, type Family } from "./family.js";

export const gammaFamily: Family<Gamma> = {
  schema: node("gamma", { shape: positive, rate: positive }),
  fields: ["shape", "rate"],
  shape: ({ rate }) => lightTail(rate),
};

/**
 * Gamma sizes, of mean `shape`/`rate`.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const gamma = (fields: Fields<Gamma>): Gamma => construct("gamma", gammaFamily.schema, fields);
