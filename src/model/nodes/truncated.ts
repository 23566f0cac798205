import * as v from "valibot";
import { ModelError, pathTo } from "../errors.js";
import { node, nonNegative, withRule } from "../fields.js";
import { tiltedWhole } from "../loading.js";
import { build, modelSchema } from "../models.js";
import { shapeOfResolved } from "../shape.js";
import type { Fields, Truncated } from "../types.js";
import type { Definition } from "./definition.js";

export const truncatedNode: Definition<Truncated> = {
  schema: () =>
    withRule<Truncated>(
      node("truncated", { model: modelSchema, above: v.optional(nonNegative), below: v.optional(nonNegative) }),
      "below",
      ({ above = -Infinity, below = Infinity }) => above < below,
      "a number greater than `above`",
    ),
  resolve: (model, scope) =>
    tiltedWhole(model, scope, (loading) => {
      const { above = -Infinity, below = Infinity } = model;
      const [inner, path] = [scope.inner(loading), scope.path];
      const { lowest, highest } = shapeOfResolved(inner);
      if (above >= highest)
        throw new ModelError(pathTo(path, "above"), above, `less than ${highest}, the most that the model can be`);
      if (below < lowest)
        throw new ModelError(pathTo(path, "below"), below, `at least ${lowest}, the least that the model can be`);
      return above < lowest && below >= highest ? inner : { kind: "truncated", inner, above, below, path };
    }),
};

/**
 * The value X of `model`, given that above < X ≤ below. A mixture of these is a splice.
 * @throws {ModelError} If a field is wrong, or X cannot lie in that range.
 */
export const truncated = (fields: Fields<Truncated>): Truncated => build("truncated", fields);
