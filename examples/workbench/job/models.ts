// What the page needs to know of a model's shape.
import type { Model } from "shotnoise";

/** The model under the real-world measure. */
export function withoutLoading(model: Model): Model {
  if (model.type === "esscher" || model.type === "minimalMartingale") return withoutLoading(model.model);
  if (model.type === "portfolio") return { ...model, parts: model.parts.map(withoutLoading) };
  return "model" in model ? { ...model, model: withoutLoading(model.model) } : model;
}

/** Whether a change of measure moves any price. */
export function isLoaded(model: Model): boolean {
  if (model.type === "minimalMartingale") return true;
  if (model.type === "esscher" && ((model.psi ?? 1) !== 1 || (model.theta ?? 1) !== 1 || model.gamma)) return true;
  return model.type === "portfolio" ? model.parts.some(isLoaded) : "model" in model && isLoaded(model.model);
}

/** The horizon of each process in the model. A bare severity has none. */
export function horizonsOf(model: Model): (number | "perpetual")[] {
  if (model.type === "portfolio") return model.parts.flatMap(horizonsOf);
  return "model" in model ? horizonsOf(model.model) : "horizon" in model ? [model.horizon] : [];
}

/** Whether the model is a total of single claims, so that it has a largest claim and takes layers on each. */
export function hasClaims(model: Model): boolean {
  if (model.type === "portfolio") return model.parts.every(hasClaims);
  if (model.type === "stopLoss" || model.type === "largestClaim") return false;
  return "model" in model ? hasClaims(model.model) : model.type === "aggregateClaims";
}
