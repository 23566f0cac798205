// Rough sizes, for estimates of work and for the scale of a search.
import { sizeAt } from "../model/models.js";
import { partsOf, type Resolved } from "../model/resolved.js";
import { sum } from "../model/severity.js";
import { shapeOf, shapeOfResolved } from "../model/shape.js";
import type { Arrivals } from "../model/types.js";
import { momentOf } from "../wasm/severity.js";
import { componentsOf, upperQuantileAt, type Component, type Size } from "./components.js";

/** The mean of a family, and the median of a stretch. */
export const middleOf = (law: Exclude<Component, number | { type: "nested" }>): number =>
  law.type === "stretch" ? upperQuantileAt(law, 0.5) : momentOf(law, 1);

/** A curve counts as 1. */
function typicalCount(arrivals: Arrivals, years: number): number {
  if ("arrivals" in arrivals) return Math.max(typicalCount(arrivals.arrivals, years), 1);
  return "rate" in arrivals && typeof arrivals.rate === "number" ? arrivals.rate * years : 1;
}

function typicalValue(model: Resolved): number {
  const parts = sum(partsOf(model).map(typicalSize));
  let value = model.kind === "claim" ? typicalSize(model.severity) : parts;
  if (model.kind === "product") value *= typicalSize(model.factor);
  if (model.kind === "process") {
    const fields = model.model;
    const size = "severity" in fields ? fields.severity : "shots" in fields ? fields.shots : undefined;
    const count = "arrivals" in fields ? typicalCount(fields.arrivals, Number(fields.horizon) || 1) : 1;
    value = count * (size ? typicalSize(sizeAt(size, 0, model.path)) : 1);
  }
  const { lowest, highest } = shapeOfResolved(model);
  return Math.min(Math.max(value, lowest), highest);
}

/** The mean, unless sizes too rare to be seen make most of it. */
export function typical(law: Component): number {
  if (typeof law === "number") return law;
  if (law.type === "nested") return typicalValue(law.model);
  const middle = middleOf(law);
  return law.type === "stretch" || shapeOf(law).decayRate > 0 ? middle : Math.min(middle, upperQuantileAt(law, 0.1));
}

export function typicalSize(size: Size): number {
  const { laws, weights } = componentsOf(size);
  return laws.reduce<number>((total, law, index) => total + weights[index] * typical(law), 0);
}
