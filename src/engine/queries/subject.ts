// A model as the queries see it: checked, with its law made once.
import { validateModel } from "../../model/models.js";
import { resolve } from "../../model/resolve.js";
import type { Model } from "../../model/types.js";
import { cached } from "../arithmetic.js";
import { memo } from "../memo.js";
import { lawOf, withLayers } from "../laws/index.js";
import type { Law } from "../laws/law.js";

// Models are frozen, so a law, with the transforms that it has made, stays true for as long as its model lives.
const laws = /* @__PURE__ */ memo<Model, Law>();

/** @param model Validated. */
export function lawOfValid(model: Model, path = "model"): Law {
  return cached(laws, model, () =>
    // Stop losses on one model share its transforms.
    model.type === "stopLoss"
      ? withLayers(lawOfValid(model.model, `${path}.model`), [model])
      : lawOf(resolve(model, path)),
  );
}

export const lawOfModel = (model: unknown): Law => lawOfValid(validateModel(model));

/** The law without the model's changes of measure. @param model Validated. */
export const netLawOf = (model: Model): Law =>
  hasMeasure(model) ? lawOf(resolve(model, "model", true)) : lawOfValid(model);

function hasMeasure(model: Model): boolean {
  if (model.type === "esscher" || model.type === "minimalMartingale" || model.type === "changeOfMeasure") return true;
  return model.type === "portfolio" ? model.parts.some(hasMeasure) : "model" in model && hasMeasure(model.model);
}
