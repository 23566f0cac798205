// A function whose every value costs an inversion, and has an error of its own.
import { cached } from "../arithmetic.js";
import type { Estimate } from "../estimate.js";
import { nodesOf, type Panel } from "../mesh.js";

export interface Sampled {
  readonly values: (points: Float64Array) => Float64Array;
  /** The residual that the values' errors could leave on a panel. To cut such a panel would only chase them. */
  readonly errorOn: (panel: Panel) => number;
}

export function sampled(estimateAt: (point: number) => Pick<Estimate, "value" | "error">): Sampled {
  const known = new Map<number, Pick<Estimate, "value" | "error">>();
  const at = (point: number): Pick<Estimate, "value" | "error"> => cached(known, point, () => estimateAt(point));
  return {
    values: (points) => points.map((point) => at(point).value),
    errorOn: ({ low, high }) => 2 * Math.max(...nodesOf([low, high]).map((point) => at(point).error)),
  };
}
