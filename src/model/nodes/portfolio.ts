import * as v from "valibot";
import { withDriversShared } from "../drivers.js";
import { ModelError, pathTo } from "../errors.js";
import { listOf, nameSchema, node, withRule } from "../fields.js";
import { LIMITS } from "../limits.js";
import { build, modelSchema } from "../models.js";
import { partsOf, type Resolved } from "../resolved.js";
import type { Fields, Portfolio } from "../types.js";
import type { Definition } from "./definition.js";

/** Of the components of a mixture, only one is in the sum. */
function partCount(model: Resolved): number {
  const counts = partsOf(model).map(partCount);
  if (model.kind === "mixture") return counts.reduce((most, count) => Math.max(most, count));
  return counts.reduce((sum, count) => sum + count, "parts" in model && model.kind !== "shared" ? counts.length : 0);
}

export const portfolioNode: Definition<Portfolio> = {
  schema: () =>
    withRule<Portfolio>(
      node("portfolio", {
        parts: listOf(modelSchema, 1, LIMITS.parts),
        names: v.optional(listOf(nameSchema, 1, LIMITS.parts)),
      }),
      "names",
      ({ parts, names }) => !names || (names.length === parts.length && new Set(names).size === parts.length),
      "a different name for each part",
    ),
  parts: (model) => model,
  resolve(model, { resolve, loading, path }) {
    if (loading.premiumRate !== undefined && model.parts.length > 1) {
      const allowed = "one process of Poisson claims: give each part its own minimal martingale measure";
      throw new ModelError(path, model, allowed);
    }
    const at = pathTo(path, "parts");
    const parts = model.parts.map((part, index) => resolve(part, pathTo(at, index), loading));
    const sum = { kind: "portfolio", parts } as const;
    if (partCount(sum) <= LIMITS.parts) return { ...sum, parts: withDriversShared(parts) };
    throw new ModelError(at, model.parts, `at most ${LIMITS.parts} parts in all`);
  },
};

/**
 * The sum of models, which are independent unless their arrivals name the same `driver`.
 * @throws {ModelError} If a part is not a model, or parts disagree on what they share.
 */
export const portfolio = (fields: Fields<Portfolio>): Portfolio => build("portfolio", fields);
