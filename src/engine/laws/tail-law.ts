// A law that is given by its measure, as one claim or the largest claim is.
import { evaluateTable } from "../../wasm/panels.js";
import { clamp, countUpTo, once, SNAP } from "../arithmetic.js";
import { oneDraw } from "../drivers/compose.js";
import { exact, SMALLEST_TAIL, type Effort, type Estimate, type Method } from "../estimate.js";
import type { Atoms } from "../measure/atoms.js";
import { highestOf, massAbove, momentOf, tailTable, typicalSize, type Measure } from "../measure/measure.js";
import type { ComplexEstimate, Curve, Probability, Size, Traits } from "./law.js";
import { cumulantOf } from "./moments.js";
import { layerMomentOf, transformOf } from "./of-measure.js";
import { quantileBySearch } from "./quantile.js";

export interface Tails extends Traits {
  /** The law above 0. */
  readonly measure: Measure;
  readonly zero: number;
  readonly lowest: number;
  readonly method: Method;
  // Fast paths, which may also have more digits.
  lower?(x: number): number;
  density?(xs: Float64Array): Float64Array;
  quantile?(tail: number, upper: boolean): number;
  tilted?(gamma: number): Measure;
}

// The special functions behind a tail are good to this.
const PRECISION = 1e-13;

export class TailLaw implements Size {
  readonly inverted: boolean;
  readonly refinable: boolean;
  readonly isSum = false;
  readonly isTable = false;
  readonly discrete: boolean;
  readonly tilted?: Tails["tilted"];
  readonly factors = once(() => [oneDraw(this.own, this.tails.zero)]);
  private readonly own: Measure;

  constructor(readonly tails: Tails) {
    ({ measure: this.own, inverted: this.inverted, refinable: this.refinable, tilted: this.tilted } = tails);
    this.discrete = this.own.mass === 0;
  }

  get lowest(): number {
    return this.tails.lowest;
  }

  get highest(): number {
    return highestOf(this.own);
  }

  get kinks(): readonly number[] {
    return this.discrete ? [] : this.own.kinks;
  }

  get tabulated(): boolean {
    return this.inverted;
  }

  get atomsEnd(): number {
    return this.own.atoms.summary.highest;
  }

  measure(): Measure {
    return this.own;
  }

  private get precision(): number {
    return PRECISION + (this.own.error ?? 0);
  }

  private densities(xs: Float64Array): Float64Array {
    if (this.discrete) return new Float64Array(xs.length);
    if (this.tails.density) return this.tails.density(xs);
    const table = tailTable(this.own, 2 * xs[xs.length - 1] || this.own.scale);
    const end = table?.edges.at(-1) ?? 0;
    return table
      ? evaluateTable(table, xs, true).map((slope, i) => (xs[i] < end ? Math.max(-slope, 0) : 0))
      : new Float64Array(xs.length);
  }

  /** P(S ≤ x), where it has more digits than 1 less the upper tail. */
  private lower(x: number): number | undefined {
    const { own, tails } = this;
    if (tails.lower) return tails.lower(x);
    const continuous = this.discrete ? 0 : own.head?.(Float64Array.of(x))[0];
    return continuous === undefined ? undefined : tails.zero + own.atoms.upTo(x) + continuous;
  }

  probability(x: number, upper: boolean): Probability {
    const point = Float64Array.of(x);
    const direct = upper ? massAbove(this.own, point)[0] : x < this.lowest * (1 - SNAP) ? 0 : this.lower(x);
    const value = clamp(direct ?? 1 - massAbove(this.own, point)[0], 0, 1);
    const error =
      direct === undefined ? PRECISION / 10 + (this.precision - PRECISION) * (1 - value) : this.precision * value;
    // An absolute error is of no account where the tail is 0 for sure.
    const absolute = value > 0 || (x > this.lowest && x < this.highest) ? (this.own.absoluteError ?? 0) : 0;
    return {
      value,
      error: error + absolute,
      density: this.densities(point)[0],
      method: this.tails.method,
      scale: SMALLEST_TAIL,
    };
  }

  mass(x: number): Estimate {
    const value = x === 0 ? this.tails.zero : this.own.atoms.at(x);
    return {
      ...exact(value),
      error: this.inverted && value > 0 ? this.precision * value + (this.own.absoluteError ?? 0) : 1e-14 * value,
    };
  }

  density(x: number): Estimate {
    const [value] = this.densities(Float64Array.of(x));
    if (this.tails.density || this.discrete)
      return { ...exact(value), error: value < Infinity ? PRECISION * value : 0 };
    const { edges = [0, 1] } = tailTable(this.own, 2 * x || this.own.scale) ?? {};
    const panel = clamp(countUpTo(edges, x), 1, edges.length - 1);
    const steepest = this.own.tail(Float64Array.of(edges[panel - 1]))[0] / (edges[panel] - edges[panel - 1]) || 0;
    // The slope of a polynomial is some hundred times less sure than its value.
    return { value, error: 100 * this.precision * steepest, method: "quadrature", scale: 0.01 * steepest };
  }

  quantile(tail: number, upper: boolean, effort: Effort): Estimate {
    const known = this.tails.quantile?.(tail, upper);
    if (known !== undefined) return { ...exact(known), error: known < Infinity ? 10 * PRECISION * known : 0 };
    // A point of this tail costs little, so the search goes on to the last digits that it has.
    return quantileBySearch(this, tail, upper, typicalSize(this.own), { ...effort, aim: Math.min(effort.aim, 1e-10) });
  }

  layerMoment(order: number, from: number, to: number): Estimate {
    if (to < Infinity || (from > 0 && (this.discrete || order < this.own.tailIndex)))
      return layerMomentOf(this.own, order, from, to);
    return momentOf(this.own, order);
  }

  cumulant(order: number, effort: Effort): Estimate {
    return cumulantOf(this, (n) => momentOf(this.own, n), order, effort);
  }

  transform(re: number, im: number, effort: Effort): ComplexEstimate {
    return transformOf(this, this.own, re, im, effort);
  }

  atoms(): Atoms {
    return this.own.atoms;
  }

  curve(xs: Float64Array, _: Effort, relative = false): Curve {
    const survival = massAbove(this.own, xs).slice();
    const absolute = this.own.absoluteError ?? 0;
    return {
      survival,
      density: this.densities(xs).slice(),
      errors: relative ? survival.map((tail) => this.precision * tail + absolute) : undefined,
      error: this.precision + absolute,
      method: this.tails.method,
    };
  }
}
