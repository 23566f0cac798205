import { onEachClaim, refusalOf } from "../each-claim.js";
import { pathTo } from "../errors.js";
import { node } from "../fields.js";
import { build, LAYER_TERMS, modelSchema } from "../models.js";
import { layerPayout } from "../payout.js";
import type { ExcessOfLoss, Fields } from "../types.js";
import type { Definition } from "./definition.js";

export const excessOfLossNode: Definition<ExcessOfLoss> = {
  schema: () => node("excessOfLoss", { model: modelSchema, ...LAYER_TERMS }),
  distributes: () => true,
  resolve(layer, { inner, path }) {
    const purpose = "for excessOfLoss to apply to each (put stopLoss on a total or a count)";
    return onEachClaim(inner(), layerPayout(layer), refusalOf(pathTo(path, "model"), layer.model, purpose));
  },
};

/**
 * A layer on each claim of `model`, before discounting. On a severity, it is a policy's deductible and limit.
 * @example excessOfLoss({ model, retention: 20, limit: 30 }) // 30 xs 20
 * @throws {ModelError} If a field is wrong, or `model` has no single claims.
 */
export const excessOfLoss = (fields: Fields<ExcessOfLoss>): ExcessOfLoss => build("excessOfLoss", fields);
