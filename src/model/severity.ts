// Severities as a whole: the parametric families, discrete laws and mixtures.
import * as v from "valibot";
import { listOf, node, nonNegative, unbounded, orFunction, withRule, type Schema } from "./fields.js";
import { LIMITS } from "./limits.js";
import { bounded, type Family, type Shape } from "./severities/family.js";
import { FAMILIES } from "./severities/index.js";
import type { Discrete, Fields, Mixture, Model, ParametricSeverity, Severity, SeverityInTime } from "./types.js";
import { byType, construct } from "./validate.js";

// Wide enough for weights typed to nine places, or summed over a million events. They are scaled to 1 before use.
const WEIGHT_SLACK = 2e-9;

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

const weights: Schema<readonly number[]> = v.pipe(
  listOf(unbounded, 1, LIMITS.outcomes),
  v.check(
    (values) => Math.abs(sum(values) - 1) <= WEIGHT_SLACK,
    ({ input }) => `weights that sum to 1, but they sum to ${sum(input)}`,
  ),
);

export const severitySchemas = (): Record<string, Schema<Severity>> => ({
  ...Object.fromEntries(Object.entries(FAMILIES).map(([type, family]) => [type, family.schema])),
  discrete: discreteSchema,
  mixture: mixtureSchema,
});
export const severitySchema: Schema<Severity> = byType("a severity", severitySchemas);
export const severityInTimeSchema: Schema<SeverityInTime> = orFunction(severitySchema);

const discreteSchema = withRule<Discrete>(
  node("discrete", { values: listOf(nonNegative, 1, LIMITS.outcomes), weights: v.optional(weights) }),
  "weights",
  ({ values, weights }) => weights === undefined || weights.length === values.length,
  "one weight for each value",
);

const mixtureSchema = withRule<Mixture>(
  node("mixture", { weights, components: listOf(severitySchema, 1, LIMITS.outcomes) }),
  "weights",
  ({ weights, components }) => weights.length === components.length,
  "one weight for each component",
);

/**
 * Sizes from a list, equally likely unless `weights` are given.
 * @throws {ModelError} If a value is negative, or the weights do not sum to 1.
 */
export const discrete = (fields: Fields<Discrete>): Discrete => construct("discrete", discreteSchema, fields);

/**
 * A size drawn from one of `components`, chosen with the probabilities `weights`.
 * @throws {ModelError} If a component is not a severity, or the weights do not sum to 1.
 */
export const mixture = (fields: Fields<Mixture>): Mixture => construct("mixture", mixtureSchema, fields);

export function isSeverity(model: Model): model is Severity {
  return model.type in FAMILIES || model.type === "discrete" || model.type === "mixture";
}

export function shapeOf(severity: Severity): Shape {
  if (severity.type !== "discrete" && severity.type !== "mixture") {
    return (FAMILIES[severity.type] as Family<ParametricSeverity>).shape(severity);
  }
  let [lowest, highest, tailIndex, decayRate] = [Infinity, 0, Infinity, Infinity];
  const outcomes: readonly (number | Severity)[] = severity.type === "discrete" ? severity.values : severity.components;
  outcomes.forEach((outcome, index) => {
    if (severity.weights?.[index] === 0) return;
    const shape = typeof outcome === "number" ? bounded(outcome, outcome) : shapeOf(outcome);
    lowest = Math.min(lowest, shape.lowest);
    highest = Math.max(highest, shape.highest);
    tailIndex = Math.min(tailIndex, shape.tailIndex);
    decayRate = Math.min(decayRate, shape.decayRate);
  });
  return { lowest, highest, tailIndex, decayRate };
}
