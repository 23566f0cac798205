import { node, positive, type Node } from "../fields.js";
import type { Fields } from "../types.js";
import { construct } from "../validate.js";
import { lightTail, type Family } from "./family.js";
import type { Fitting, Plan, Range, Spread } from "./fitting.js";

export type Gamma = Node<"gamma", { shape: number; rate: number }>;

const FIELDS = { shape: positive, rate: positive };

export const gammaFamily: Family<Gamma> = {
  schema: node("gamma", FIELDS),
  fields: FIELDS,
  shape: ({ rate }) => lightTail(rate),
  biased: (severity) => ({ ...severity, shape: severity.shape + 1 }),
  asGamma: (severity) => severity,
};

/**
 * Gamma sizes, of mean `shape`/`rate`.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const gamma = (fields: Fields<Gamma>): Gamma => construct("gamma", gammaFamily.schema, fields);

/** Matches the moments; and an exponential, which is still possible far above a threshold. */
export function gammaPlan({ mean, deviation }: Spread, excess: number, floor: number, positive: Range): Plan {
  const ratio = mean / deviation;
  const starts = [
    { shape: ratio * ratio, rate: ratio / deviation },
    { shape: 1, rate: 1 / excess },
  ];
  return { ranges: { shape: positive, rate: positive }, starts, floor };
}

export const gammaFitting: Fitting<Gamma> = {
  plan: ({ amounts, excess }, { above }) => gammaPlan(amounts, excess, 0, above(0)),
};
