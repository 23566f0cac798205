// A law plus a known amount.
import { NO_POINTS, sortedPoints, type Points } from "../../wasm/points.js";
import { affine, complexExp } from "../../wasm/vectors.js";
import { binomial, countUpTo, power, SNAP } from "../arithmetic.js";
import { combine, exact, type Effort, type Estimate } from "../estimate.js";
import { certain, type ComplexEstimate, type Curve, type Law, type Probability } from "./law.js";

export class ShiftedLaw implements Law {
  readonly lowest: number;
  readonly highest: number;
  readonly discrete: boolean;

  constructor(
    private readonly inner: Law,
    private readonly shift: number,
  ) {
    [this.lowest, this.highest, this.discrete] = [inner.lowest + shift, inner.highest + shift, inner.discrete];
  }

  get kinks(): readonly number[] {
    return [this.shift, ...affine(this.inner.kinks, 1, this.shift)];
  }

  private less(x: number): number {
    return Math.abs(x - this.shift) <= SNAP * this.shift ? 0 : x - this.shift;
  }

  probability(x: number, upper: boolean, effort: Effort): Probability {
    return this.less(x) < 0 ? certain(upper ? 1 : 0) : this.inner.probability(this.less(x), upper, effort);
  }

  mass(x: number, effort: Effort): Estimate {
    return this.less(x) < 0 ? exact(0) : this.inner.mass(this.less(x), effort);
  }

  density(x: number, effort: Effort): Estimate {
    return this.less(x) < 0 ? exact(0) : this.inner.density(this.less(x), effort);
  }

  quantile(tail: number, upper: boolean, effort: Effort): Estimate {
    const result = this.inner.quantile(tail, upper, effort);
    return { ...result, value: result.value + this.shift };
  }

  layerMoment(order: number, from: number, to: number, effort: Effort): Estimate {
    if (from >= this.shift) return this.inner.layerMoment(order, from - this.shift, to - this.shift, effort);
    const sure = Math.min(to, this.shift) - from;
    const moment = (n: number): Estimate =>
      n === 0 ? exact(1) : this.inner.layerMoment(n, 0, Math.max(to - this.shift, 0), effort);
    return combine(
      Array.from({ length: order + 1 }, (_, n) => [binomial(order, n) * power(sure, order - n), moment(n)]),
    );
  }

  cumulant(order: number, effort: Effort): Estimate {
    const result = this.inner.cumulant(order, effort);
    return order === 1 ? { ...result, value: result.value + this.shift } : result;
  }

  transform(re: number, im: number, effort: Effort): ComplexEstimate {
    return complexProduct(this.inner.transform(re, im, effort), {
      ...complexExp(-re * this.shift, -im * this.shift),
      error: 0,
    });
  }

  atoms(end: number, effort: Effort): Points {
    const { values, masses } = end > this.shift ? this.inner.atoms(end - this.shift, effort) : NO_POINTS;
    return sortedPoints([this.shift, ...affine(values, 1, this.shift)], [this.inner.mass(0, effort).value, ...masses]);
  }

  curve(xs: Float64Array, effort: Effort): Curve {
    const first = countUpTo(xs, this.shift * (1 - SNAP));
    const [survival, density] = [new Float64Array(xs.length).fill(1), new Float64Array(xs.length)];
    if (first === xs.length) return { survival, density, error: 0, method: "closedForm" };
    const inner = this.inner.curve(
      xs.subarray(first).map((x) => Math.max(this.less(x), 0)),
      effort,
    );
    survival.set(inner.survival, first);
    density.set(inner.density, first);
    return { ...inner, survival, density };
  }
}

export function complexProduct(first: ComplexEstimate, second: ComplexEstimate): ComplexEstimate {
  const size = ({ re, im }: ComplexEstimate): number => Math.abs(re) + Math.abs(im);
  return {
    re: first.re * second.re - first.im * second.im,
    im: first.re * second.im + first.im * second.re,
    error: size(first) * second.error + size(second) * first.error,
  };
}
