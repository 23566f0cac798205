import { node, nonNegative, positive, withRule, type Node } from "../fields.js";
import type { Fields } from "../types.js";
import { construct } from "../validate.js";
import { bounded, type Family } from "./family.js";
import type { Fitting, Plan } from "./fitting.js";

export type Uniform = Node<"uniform", { min: number; max: number }>;

const FIELDS = { min: nonNegative, max: positive };

export const uniformFamily: Family<Uniform> = {
  schema: withRule<Uniform>(node("uniform", FIELDS), "max", ({ min, max }) => min < max, "a number above `min`"),
  fields: FIELDS,
  hasRules: true,
  shape: ({ min, max }) => bounded(min, max),
};

/**
 * Sizes that are equally likely anywhere from `min` to `max`.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const uniform = (fields: Fields<Uniform>): Uniform => construct("uniform", uniformFamily.schema, fields);

export const uniformFitting: Fitting<Uniform> = {
  onlyByName: true,
  plan: ({ threshold, lowest, highest, isCensored, amounts }, { above }): Plan => ({
    ranges: isCensored ? { max: above(highest) } : {},
    starts: [{ max: highest + amounts.deviation }],
    // Amounts above a threshold say nothing of a lower start.
    fixed: threshold > 0 ? { min: threshold } : {},
    extremes: { ...(threshold === 0 && { min: lowest }), ...(!isCensored && { max: highest }) },
  }),
};
