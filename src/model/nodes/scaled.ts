import * as v from "valibot";
import { ModelError, pathTo } from "../errors.js";
import { between, node, nonNegative, type Schema } from "../fields.js";
import { LIMITS } from "../limits.js";
import { build, modelSchema } from "../models.js";
import { linearPayout, SNAP } from "../payout.js";
import { mapped, NO_LOADING, type Resolved } from "../resolved.js";
import { shapeOfResolved } from "../shape.js";
import type { Fields, Model, Scaled } from "../types.js";
import type { Definition } from "./definition.js";

function factorSchema(): Schema<number | Model> {
  const either = v.union([nonNegative, modelSchema], "a number, 0 or more, or a model");
  return v.lazy((input) =>
    typeof input === "number" ? nonNegative : typeof input === "object" ? modelSchema : either,
  );
}

export const scaledNode: Definition<Scaled> = {
  schema: () =>
    node("scaled", {
      model: modelSchema,
      factor: factorSchema(),
      shift: v.optional(between(-LIMITS.largest, LIMITS.largest)),
    }),
  distributes: ({ factor, shift }) => typeof factor === "number" && !shift,
  resolve({ factor, shift = 0 }, { inner, resolve, path }) {
    const [gross, slope]: [Resolved, number] =
      typeof factor === "number"
        ? [inner(), factor]
        : [{ kind: "product", inner: inner(), factor: resolve(factor, pathTo(path, "factor"), NO_LOADING) }, 1];
    const room = shift < 0 ? slope * shapeOfResolved(gross).lowest : 0;
    if (-shift <= room * (1 + SNAP)) return mapped(gross, linearPayout(slope, shift));
    const allowed = `at least ${-room}, since no amount may be negative. For a deductible, use a layer`;
    throw new ModelError(pathTo(path, "shift"), shift, allowed);
  },
};

/**
 * factor·X + shift, where X is the value of `model`. A `factor` that is a model is drawn once for the whole of X.
 * @example scaled({ model: claims, factor: 0.4 }) // a 40% quota share
 * @throws {ModelError} If a field is wrong, or the shift could make an amount negative.
 */
export const scaled = (fields: Fields<Scaled>): Scaled => build("scaled", fields);
