// Tables of sizes, and the weights that tables and mixtures share.
import * as v from "valibot";
import { columnOf, node, nonNegative, unbounded, withRule, type Schema } from "./fields.js";
import { LIMITS } from "./limits.js";
import type { Definition } from "./nodes/definition.js";
import { bounded, type Shape } from "./severities/family.js";
import type { Discrete, Fields } from "./types.js";
import { construct } from "./validate.js";

export { shapeOf } from "./shape.js";

// Wide enough for weights typed to nine places, or summed over a million events. They are scaled to 1 before use.
const WEIGHT_SLACK = 2e-9;

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export const weights: Schema<readonly number[]> = v.pipe(
  columnOf(unbounded, 0, Number.MAX_VALUE),
  v.check(
    (values) => Math.abs(sum(values) - 1) <= WEIGHT_SLACK,
    ({ input }) => `weights that sum to 1, but they sum to ${sum(input)}`,
  ),
);

const discreteSchema = withRule<Discrete>(
  node("discrete", { values: columnOf(nonNegative, LIMITS.smallest, LIMITS.largest), weights: v.optional(weights) }),
  "weights",
  ({ values, weights }) => weights === undefined || weights.length === values.length,
  "one weight for each value",
);

/**
 * Sizes from a list, equally likely unless `weights` are given.
 * @throws {ModelError} If a value is negative, or the weights do not sum to 1.
 */
export const discrete = (fields: Fields<Discrete>): Discrete => construct("discrete", discreteSchema, fields);

/** The least and the greatest of the values that have some weight. */
export function shapeOfTable({ values, weights }: Fields<Discrete>): Shape {
  let [lowest, highest] = [Infinity, 0];
  for (let i = 0; i < values.length; i++) {
    if (weights?.[i] === 0) continue;
    lowest = Math.min(lowest, values[i]);
    highest = Math.max(highest, values[i]);
  }
  return bounded(lowest, highest);
}

export const discreteNode: Definition<Discrete> = { schema: () => discreteSchema, shape: shapeOfTable };
