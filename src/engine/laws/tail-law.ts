// A law whose tail is known without inversion: one claim, or the largest claim.
import { evaluateTable } from "../../wasm/panels.js";
import type { Points } from "../../wasm/points.js";
import { clamp, countUpTo } from "../arithmetic.js";
import { exact, SMALLEST_TAIL, type Effort, type Estimate, type Method } from "../estimate.js";
import { atomAt, atomNear, atomsAbove } from "../measure/atoms.js";
import { highestOf, massAbove, momentOf, tailTable, typicalSize, type Measure } from "../measure/measure.js";
import { layerMomentOf, transformOf } from "./as-measure.js";
import type { ComplexEstimate, Curve, Law, Probability } from "./law.js";
import { cumulantOf } from "./moments.js";
import { searchQuantile } from "./quantile.js";

export interface Tails {
  /** The law above 0. */
  readonly measure: Measure;
  readonly zero: number;
  readonly lowest: number;
  readonly method: Method;
  /** P(S ≤ x), where it has more digits than 1 less the upper tail. */
  lower?(x: number): number;
  density?(xs: Float64Array): Float64Array;
  quantile?(tail: number, upper: boolean): number;
}

// The special functions behind a tail are good to this.
const PRECISION = 1e-13;

export class TailLaw implements Law {
  readonly measure: Measure;
  readonly lowest: number;
  readonly highest: number;
  readonly discrete: boolean;

  constructor(readonly tails: Tails) {
    ({ measure: this.measure, lowest: this.lowest } = tails);
    this.highest = highestOf(this.measure);
    this.discrete = this.measure.mass === 0;
  }

  get kinks(): readonly number[] {
    return this.discrete ? [] : this.measure.kinks;
  }

  private get precision(): number {
    return PRECISION + (this.discrete ? 0 : (this.measure.error ?? 0));
  }

  private densities(xs: Float64Array): Float64Array {
    if (this.discrete) return new Float64Array(xs.length);
    if (this.tails.density) return this.tails.density(xs);
    const table = tailTable(this.measure, 2 * xs[xs.length - 1] || this.measure.scale);
    const end = table?.edges.at(-1) ?? 0;
    return table
      ? evaluateTable(table, xs, true).map((slope, i) => (xs[i] < end ? Math.max(-slope, 0) : 0))
      : new Float64Array(xs.length);
  }

  probability(x: number, upper: boolean): Probability {
    const point = Float64Array.of(x);
    const direct = upper ? massAbove(this.measure, point)[0] : this.tails.lower?.(x);
    const value = clamp(direct ?? 1 - massAbove(this.measure, point)[0], 0, 1);
    const error =
      direct === undefined ? PRECISION / 10 + (this.precision - PRECISION) * (1 - value) : this.precision * value;
    const [density] = this.densities(point);
    return { value, error, density, method: this.tails.method, scale: SMALLEST_TAIL };
  }

  mass(x: number): Estimate {
    return exact(x === 0 ? this.tails.zero : atomAt(this.measure.atoms, x));
  }

  density(x: number): Estimate {
    const [value] = this.densities(Float64Array.of(x));
    if (this.tails.density || this.discrete)
      return { ...exact(value), error: value < Infinity ? PRECISION * value : 0 };
    const { edges = [0, 1] } = tailTable(this.measure, 2 * x || this.measure.scale) ?? {};
    const panel = clamp(countUpTo(edges, x), 1, edges.length - 1);
    const steepest = this.measure.tail(Float64Array.of(edges[panel - 1]))[0] / (edges[panel] - edges[panel - 1]) || 0;
    // The slope of a polynomial is some hundred times less sure than its value.
    return { value, error: 100 * this.precision * steepest, method: "quadrature", scale: 0.01 * steepest };
  }

  quantile(tail: number, upper: boolean, effort: Effort): Estimate {
    const known = this.tails.quantile?.(tail, upper);
    if (known !== undefined) return { ...exact(known), error: known < Infinity ? 10 * PRECISION * known : 0 };
    const { atoms } = this.measure;
    return searchQuantile({
      law: this,
      tail,
      upper,
      effort,
      guess: typicalSize(this.measure),
      atomNear: (x, low, high) => atomNear(atoms, x, low, high),
    });
  }

  layerMoment(order: number, from: number, to: number): Estimate {
    if (to < Infinity || (from > 0 && (this.discrete || order < this.measure.tailIndex)))
      return layerMomentOf(this.measure, order, from, to);
    return momentOf(this.measure, order);
  }

  cumulant(order: number, effort: Effort): Estimate {
    return cumulantOf(this, (n) => momentOf(this.measure, n), order, effort);
  }

  transform(re: number, im: number, effort: Effort): ComplexEstimate {
    return transformOf(this, this.measure, re, im, effort);
  }

  atoms(): Points {
    return this.measure.atoms;
  }

  curve(xs: Float64Array): Curve {
    const { atoms, mass } = this.measure;
    const continuous = mass > 0 ? this.measure.tail(xs) : new Float64Array(xs.length);
    return {
      survival: continuous.map((tail, i) => tail + atomsAbove(atoms, xs[i])),
      density: this.densities(xs),
      error: this.precision,
      method: this.tails.method,
    };
  }
}
