import { finite, node, positive, type Node } from "../fields.js";
import type { Fields } from "../types.js";
import { construct } from "../validate.js";
import { heavyTail, type Family } from "./family.js";
import type { Fitting } from "./fitting.js";

export type Lognormal = Node<"lognormal", { meanlog: number; sdlog: number }>;

const FIELDS = { meanlog: finite, sdlog: positive };

export const lognormalFamily: Family<Lognormal> = {
  schema: node("lognormal", FIELDS),
  fields: FIELDS,
  shape: () => heavyTail(Infinity),
  biased: (severity) => ({ ...severity, meanlog: severity.meanlog + severity.sdlog * severity.sdlog }),
  isMedianTypical: true,
};

/**
 * The exponential of a normal variable.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const lognormal = (fields: Fields<Lognormal>): Lognormal =>
  construct("lognormal", lognormalFamily.schema, fields);

export const lognormalFitting: Fitting<Lognormal> = {
  plan: ({ logs }, { above, anyNumber }) => ({
    ranges: { meanlog: anyNumber(Math.max(1, logs.deviation)), sdlog: above(0) },
    starts: [{ meanlog: logs.mean, sdlog: logs.deviation }],
    floor: 0,
  }),
};
