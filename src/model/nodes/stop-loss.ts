import { node } from "../fields.js";
import { build, LAYER_TERMS, modelSchema } from "../models.js";
import { layerPayout } from "../payout.js";
import { mapped } from "../resolved.js";
import type { Fields, StopLoss } from "../types.js";
import type { Definition } from "./definition.js";

export const stopLossNode: Definition<StopLoss> = {
  schema: () => node("stopLoss", { model: modelSchema, ...LAYER_TERMS }),
  resolve: (layer, { inner }) => mapped(inner(), layerPayout(layer)),
  onTotal: (layer) => ({ model: layer.model, payout: layerPayout(layer) }),
};

/**
 * A layer on the total of `model`.
 * @throws {ModelError} If a field is wrong.
 */
export const stopLoss = (fields: Fields<StopLoss>): StopLoss => build("stopLoss", fields);
