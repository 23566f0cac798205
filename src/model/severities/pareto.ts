import { node, positive, type Node } from "../fields.js";
import type { Fields } from "../types.js";
import { construct } from "../validate.js";
import { heavyTail, type Family } from "./family.js";
import type { Fitting } from "./fitting.js";

export type Pareto = Node<"pareto", { shape: number; scale: number }>;

const FIELDS = { shape: positive, scale: positive };

export const paretoFamily: Family<Pareto> = {
  schema: node("pareto", FIELDS),
  fields: FIELDS,
  shape: ({ shape }) => heavyTail(shape),
};

/**
 * Pareto sizes in Lomax's form: P(Y > y) = (1 + y/scale)^−shape.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const pareto = (fields: Fields<Pareto>): Pareto => construct("pareto", paretoFamily.schema, fields);

export const paretoFitting: Fitting<Pareto> = {
  plan: ({ excess, logs }, { exp, above }) => ({
    ranges: { shape: above(0), scale: above(0) },
    starts: [
      { shape: 1, scale: exp(logs.mean) },
      { shape: 5, scale: 4 * excess },
    ],
  }),
  excessOver: ({ shape, scale }, threshold) => ({ scale: (scale + threshold) / shape, shape: 1 / shape }),
};
