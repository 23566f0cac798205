import { largestClaimOf, refusalOf } from "../each-claim.js";
import { pathTo } from "../errors.js";
import { node } from "../fields.js";
import { build, modelSchema } from "../models.js";
import type { Fields, LargestClaim } from "../types.js";
import type { Definition } from "./definition.js";

export const largestClaimNode: Definition<LargestClaim> = {
  schema: () => node("largestClaim", { model: modelSchema }),
  resolve: ({ model }, { inner, path }) =>
    largestClaimOf(inner(), refusalOf(pathTo(path, "model"), model, "or it has no largest claim")),
};

/**
 * The largest single claim of `model`, before discounting, or 0 if there is none.
 * @throws {ModelError} If `model` has no single claims.
 */
export const largestClaim = (fields: Fields<LargestClaim>): LargestClaim => build("largestClaim", fields);
