import { node, positive, type Node } from "../fields.js";
import type { Fields } from "../types.js";
import { construct } from "../validate.js";
import { lightTail, type Family } from "./family.js";
import type { Fitting } from "./fitting.js";

export type Exponential = Node<"exponential", { rate: number }>;

const FIELDS = { rate: positive };

export const exponentialFamily: Family<Exponential> = {
  schema: node("exponential", FIELDS),
  fields: FIELDS,
  shape: ({ rate }) => lightTail(rate),
  asGamma: ({ rate }) => ({ shape: 1, rate }),
  exponentialTail: ({ rate }) => ({ from: 0, scale: 1 / rate }),
};

/**
 * Exponential sizes, of mean 1/`rate`.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const exponential = (fields: Fields<Exponential>): Exponential =>
  construct("exponential", exponentialFamily.schema, fields);

export const exponentialFitting: Fitting<Exponential> = {
  plan: ({ excess }, { above }) => ({ ranges: { rate: above(0) }, starts: [{ rate: 1 / excess }] }),
  excessOver: ({ rate }) => ({ scale: 1 / rate, shape: 0 }),
};
