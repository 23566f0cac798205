import * as v from "valibot";
import { listOf, node, wholeNumber, withRule } from "../fields.js";
import { LIMITS } from "../limits.js";
import { shapeOfTable, weights } from "../severity.js";
import type { CountTable, Fields } from "../types.js";
import type { ArrivalsDefinition } from "./definition.js";
import { buildArrivals } from "./index.js";

export const countTableArrivals: ArrivalsDefinition<CountTable> = {
  schema: () =>
    withRule<CountTable>(
      node("countTable", {
        values: listOf(wholeNumber(0, LIMITS.count), 1, LIMITS.outcomes),
        weights: v.optional(weights),
      }),
      "weights",
      ({ values, weights }) => (weights ?? values).length === values.length,
      "one weight for each value",
    ),
  shape: (table) => shapeOfTable(table),
};

/**
 * A number of claims from a list, equally likely unless `weights` are given, at uniform times within the horizon.
 * @throws {ModelError} If a value is not a whole number, or the weights do not sum to 1.
 */
export const countTable = (fields: Fields<CountTable>): CountTable => buildArrivals("countTable", fields);
