import { ModelError, pathTo } from "../errors.js";
import { listOf, node } from "../fields.js";
import { LIMITS } from "../limits.js";
import { build, modelSchema } from "../models.js";
import { partsOf, type Resolved } from "../resolved.js";
import type { Fields, Portfolio } from "../types.js";
import type { Definition } from "./definition.js";

/** Of the components of a mixture, only one is in the sum. */
function partCount(model: Resolved): number {
  const counts = partsOf(model).map(partCount);
  if (model.kind === "mixture") return counts.reduce((most, count) => Math.max(most, count));
  return counts.reduce((sum, count) => sum + count, "parts" in model ? counts.length : 0);
}

export const portfolioNode: Definition<Portfolio> = {
  schema: () => node("portfolio", { parts: listOf(modelSchema, 1, LIMITS.parts) }),
  resolve(model, { resolve, loading, path }) {
    if (loading.premiumRate !== undefined && model.parts.length > 1) {
      const allowed = "one process of Poisson claims: give each part its own minimal martingale measure";
      throw new ModelError(path, model, allowed);
    }
    const at = pathTo(path, "parts");
    const parts = model.parts.map((part, index) => resolve(part, pathTo(at, index), loading));
    const sum: Resolved = { kind: "portfolio", parts };
    if (partCount(sum) <= LIMITS.parts) return sum;
    throw new ModelError(at, model.parts, `at most ${LIMITS.parts} parts in all`);
  },
};

/**
 * The sum of independent models.
 * @throws {ModelError} If a part is not a model.
 */
export const portfolio = (fields: Fields<Portfolio>): Portfolio => build("portfolio", fields);
