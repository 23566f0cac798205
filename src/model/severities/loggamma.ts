import { node, positive, type Node } from "../fields.js";
import type { Fields } from "../types.js";
import { construct } from "../validate.js";
import { heavyTail, type Family } from "./family.js";
import type { Fitting } from "./fitting.js";
import { gammaPlan } from "./gamma.js";

export type Loggamma = Node<"loggamma", { shape: number; rate: number }>;

const FIELDS = { shape: positive, rate: positive };

export const loggammaFamily: Family<Loggamma> = {
  schema: node("loggamma", FIELDS),
  fields: FIELDS,
  shape: ({ rate }) => heavyTail(rate, 1),
};

/**
 * The exponential of a gamma variable: sizes above 1, with a tail index of `rate`.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const loggamma = (fields: Fields<Loggamma>): Loggamma => construct("loggamma", loggammaFamily.schema, fields);

export const loggammaFitting: Fitting<Loggamma> = {
  plan: ({ logs, threshold }, { log, above }) =>
    gammaPlan(logs, logs.mean - log(Math.max(threshold, 1)) || 1, 1, above(0)),
};
