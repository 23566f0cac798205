import { node, positive, type Node } from "../fields.js";
import type { Fields } from "../types.js";
import { construct } from "../validate.js";
import { heavyTail, type Family } from "./family.js";
import type { Fitting } from "./fitting.js";

export type SinglePareto = Node<"singlePareto", { shape: number; min: number }>;

const FIELDS = { shape: positive, min: positive };

export const singleParetoFamily: Family<SinglePareto> = {
  schema: node("singlePareto", FIELDS),
  fields: FIELDS,
  shape: ({ shape, min }) => heavyTail(shape, min),
};

/**
 * Pareto sizes from `min` up: P(Y > y) = (min/y)^shape.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const singlePareto = (fields: Fields<SinglePareto>): SinglePareto =>
  construct("singlePareto", singleParetoFamily.schema, fields);

export const singleParetoFitting: Fitting<SinglePareto> = {
  onlyByName: true,
  plan: ({ threshold, lowest, logs }, { log, above }) => ({
    ranges: { shape: above(0) },
    starts: [{ shape: 1 / (logs.mean - log(threshold || lowest) || 1) }],
    // Amounts above a threshold say nothing of a lower start.
    ...(threshold > 0 ? { fixed: { min: threshold } } : { extremes: { min: lowest } }),
    floor: 0,
  }),
};
