import * as v from "valibot";
import { node } from "../fields.js";
import { underMeasure } from "../loading.js";
import { build, modelSchema } from "../models.js";
import type { ChangeOfMeasure, Fields, Weight } from "../types.js";
import type { Definition } from "./definition.js";

export const changeOfMeasureNode: Definition<ChangeOfMeasure> = {
  schema: () =>
    node("changeOfMeasure", {
      model: modelSchema,
      weight: v.custom<Weight>(
        (input) => typeof input === "function",
        "a function of time and size, which only code can give",
      ),
    }),
  isMeasure: true,
  resolve: (measure, scope) =>
    underMeasure(measure, scope, { weights: [...scope.loading.weights, measure.weight] }, ["weight"]),
};

/**
 * `model` with the intensity of each point multiplied by `weight(time, size)`.
 * @throws {ModelError} If `model` has no points with sizes.
 */
export const changeOfMeasure = (fields: Fields<ChangeOfMeasure>): ChangeOfMeasure => build("changeOfMeasure", fields);
