// One of several laws, chosen at random.
import { weightedSum } from "../../wasm/vectors.js";
import { once, total } from "../arithmetic.js";
import { blended, oneDraw } from "../drivers/compose.js";
import { momentAbout } from "../drivers/cumulants.js";
import { combine, DEFAULT_EFFORT, roughest, type Effort, type Estimate } from "../estimate.js";
import { Atoms } from "../measure/atoms.js";
import { merged } from "../measure/jumps.js";
import { roughly, traitsOf, type ComplexEstimate, type Curve, type Probability, type Size } from "./law.js";
import { cumulantOf } from "./moments.js";
import { quantileBySearch } from "./quantile.js";

export class MixtureLaw implements Size {
  readonly inverted: boolean;
  readonly refinable: boolean;
  readonly isSum: boolean;
  readonly lowest: number;
  readonly measure = once(() =>
    merged(this.components.map((law, i) => ({ measure: law.measure(), factor: 1, weight: this.weights[i] }))),
  );
  readonly factors = once(() => {
    const zero = (): number => this.mass(0, DEFAULT_EFFORT).value;
    const parts = (): Parameters<typeof blended>[0] =>
      this.components.map((law, i) => [this.weights[i], law.factors()]);
    return [this.isSum ? blended(parts(), zero) : oneDraw(this.measure(), zero())];
  });

  /** @param weights Above 0, with a sum of 1. */
  constructor(
    private readonly weights: readonly number[],
    private readonly components: readonly Size[],
  ) {
    ({ inverted: this.inverted, refinable: this.refinable } = traitsOf(components));
    this.isSum = components.some(({ isSum }) => isSum);
    this.lowest = components.reduce((least, { lowest }) => Math.min(least, lowest), Infinity);
  }

  get highest(): number {
    return this.components.reduce((most, { highest }) => Math.max(most, highest), 0);
  }

  get discrete(): boolean {
    return this.components.every(({ discrete }) => discrete);
  }

  get kinks(): readonly number[] {
    return this.components.flatMap(({ kinks, lowest }) => (lowest > 0 ? [lowest, ...kinks] : kinks));
  }

  get isTable(): boolean {
    return this.components.some(({ isTable }) => isTable);
  }

  get tabulated(): boolean {
    return this.components.some(({ tabulated }) => tabulated);
  }

  get atomsEnd(): number {
    return this.components.reduce((last, { atomsEnd }) => Math.max(last, atomsEnd), 0);
  }

  private average(of: (law: Size) => Estimate): Estimate {
    return combine(this.components.map((law, i) => [this.weights[i], of(law)]));
  }

  private sumOf<T>(items: readonly T[], of: (item: T) => number): number {
    return total(items.map((item, i) => this.weights[i] * of(item)));
  }

  probability(x: number, upper: boolean, effort: Effort): Probability {
    const parts = this.components.map((law) => law.probability(x, upper, effort));
    const result = combine(parts.map((part, i) => [this.weights[i], part]));
    return { ...result, value: Math.min(result.value, 1), density: this.sumOf(parts, ({ density }) => density) };
  }

  mass(x: number, effort: Effort): Estimate {
    return this.average((law) => law.mass(x, effort));
  }

  density(x: number, effort: Effort): Estimate {
    return this.average((law) => law.density(x, effort));
  }

  quantile(tail: number, upper: boolean, effort: Effort): Estimate {
    const heaviest = this.components[this.weights.indexOf(this.weights.reduce((a, b) => Math.max(a, b)))];
    return quantileBySearch(this, tail, upper, heaviest.quantile(tail, upper, roughly(effort, 0.01)).value, effort);
  }

  layerMoment(order: number, from: number, to: number, effort: Effort): Estimate {
    return this.average((law) => law.layerMoment(order, from, to, effort));
  }

  cumulant(order: number, effort: Effort): Estimate {
    const moment = (n: number, fine: Effort): Estimate =>
      this.average((law) => momentAbout((k) => law.cumulant(k, fine), 0, n));
    return cumulantOf(this, moment, order, effort);
  }

  transform(re: number, im: number, effort: Effort): ComplexEstimate {
    const parts = this.components.map((law) => law.transform(re, im, effort));
    const sum = (key: keyof ComplexEstimate): number => this.sumOf(parts, (part) => part[key]);
    return { re: sum("re"), im: sum("im"), error: sum("error") };
  }

  atoms(end: number, effort: Effort): Atoms {
    return Atoms.joined(
      this.components.map((law, i) => ({ atoms: law.atoms(end, effort), factor: 1, weight: this.weights[i] })),
    );
  }

  curve(xs: Float64Array, effort: Effort, relative = false): Curve {
    const parts = this.components.map((law) => law.curve(xs, effort, relative));
    // A copy, since a curve may reach a user.
    const column = (of: (part: Curve) => Float64Array): Float64Array =>
      weightedSum(xs.length, parts.length, (i) => [this.weights[i], of(parts[i])]).slice();
    return {
      survival: column(({ survival }) => survival),
      density: column(({ density }) => density),
      errors: relative ? column(({ errors, error }) => errors ?? new Float64Array(xs.length).fill(error)) : undefined,
      error: this.sumOf(parts, ({ error }) => error),
      method: parts.map(({ method }) => method).reduce(roughest),
    };
  }
}
