import * as v from "valibot";
import { between, node, positive, withRule, type Node } from "../fields.js";
import { LIMITS } from "../limits.js";
import type { Fields } from "../types.js";
import { construct } from "../validate.js";
import { bounded, type Family } from "./family.js";
import type { Fitting } from "./fitting.js";

/** It has either `b` and `g`, or `c`. */
export type Mbbefd = Node<"mbbefd", { b?: number; g?: number; c?: number; scale: number }>;

const FIELDS = { b: positive, g: between(1, LIMITS.largest), scale: positive };
// At 50, a total loss already has a probability of 1e-147.
const CURVE = between(0, 50);

export const mbbefdFamily: Family<Mbbefd> = {
  schema: withRule<Mbbefd>(
    node("mbbefd", { b: v.optional(FIELDS.b), g: v.optional(FIELDS.g), c: v.optional(CURVE), scale: FIELDS.scale }),
    "c",
    ({ b, g, c }) => [b, g].every((field) => (field === undefined) !== (c === undefined)),
    "either c, or both b and g",
  ),
  fields: FIELDS,
  hasRules: true,
  parameters: ({ b = 0, g, c = 0, scale }) => [b, g ?? c, scale],
  shape: ({ g, c, scale }) => bounded(g === 1 || c === 0 ? scale : 0, scale),
  hasAtom: true,
};

/**
 * Bernegger's damage ratio times `scale`, with a probability of 1/g of a total loss. In place of `b` and `g`, `c`
 * chooses one of Swiss Re's exposure curves: b = exp(3.1 − 0.15c(1 + c)) and g = exp((0.78 + 0.12c)c).
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const mbbefd = (fields: Fields<Mbbefd>): Mbbefd => construct("mbbefd", mbbefdFamily.schema, fields);

export const mbbefdFitting: Fitting<Mbbefd> = {
  onlyByName: true,
  plan: ({ highest, amounts }, { above }) => ({
    ranges: { b: above(0), g: above(1) },
    starts: [0.1, 10].map((b) => ({ b, g: 1 + highest / amounts.mean })),
    extremes: { scale: highest },
  }),
};
