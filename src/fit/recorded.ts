// A fitted severity as the law of a recorded loss, and what its layers cost.
import { mean, survival, variance } from "../engine/queries/index.js";
import { AccuracyError } from "../model/errors.js";
import type { Model, ParametricSeverity } from "../model/types.js";
import { atomOf, survivalOf } from "../wasm/severity.js";
import { recordedLaw } from "./families.js";

export interface Recorded {
  /** What a model of a year takes as its severity. */
  readonly model: Model;
  /** The share of its losses that reach the threshold. */
  readonly share: number;
}

export function recordedFamily(severity: ParametricSeverity, threshold: number): Recorded {
  const model = recordedLaw(severity, threshold);
  if (model) return { model, share: 1 };
  const partial = survivalOf(severity, Float64Array.of(threshold))[0];
  return { model: severity, share: partial + atomOf(severity) * (1 - partial) };
}

/** NaN where the fit is too extreme for a figure to be computed. */
function orNaN(compute: () => number): number {
  try {
    return compute();
  } catch (error) {
    if (error instanceof AccuracyError) return NaN;
    throw error;
  }
}

const layerOf = (model: Model, from: number, to: number): Model => ({
  type: "excessOfLoss",
  model,
  retention: from,
  ...(to < Infinity && { limit: to - from }),
});

/** The mean of the part of a recorded loss that lies between two amounts. */
export const layerCost = ({ model, share }: Recorded, from: number, to: number): number =>
  to > from ? orNaN(() => mean(layerOf(model, from, to)) / share) : 0;

/** The mean of its square. */
export function layerSquare(law: Recorded, from: number, to: number): number {
  const cost = layerCost(law, from, to) * law.share;
  return orNaN(() => (variance(layerOf(law.model, from, to)) + cost * cost) / law.share);
}

export const shareAbove = ({ model, share }: Recorded, amount: number): number =>
  orNaN(() => survival(model, amount) / share);
