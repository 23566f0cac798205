// A model as the queries see it: checked, with its law made once.
import { validateModel } from "../../model/models.js";
import { withoutMeasures } from "../../model/net.js";
import { layerPayout } from "../../model/payout.js";
import { resolve } from "../../model/resolve.js";
import type { Model } from "../../model/types.js";
import { cached } from "../arithmetic.js";
import { memo } from "../memo.js";
import { lawOf, withPayout } from "../laws/index.js";
import type { Law } from "../laws/law.js";

// Models are frozen, so a law, with the transforms that it has made, stays true for as long as its model lives.
const laws = /* @__PURE__ */ memo<Model, Law>();

/** @param model Validated. */
export function lawOfValid(model: Model, path = "model"): Law {
  return cached(laws, model, () =>
    // Stop losses on one model share its transforms.
    model.type === "stopLoss"
      ? withPayout(lawOfValid(model.model, `${path}.model`), layerPayout(model))
      : lawOf(resolve(model, path)),
  );
}

export const lawOfModel = (model: unknown): Law => lawOfValid(validateModel(model));

/** The law without the model's changes of measure. @param model Validated. */
export const netLawOf = (model: Model): Law => lawOfValid(withoutMeasures(model));
