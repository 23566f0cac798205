// The law of a sum of independent parts.
import { exp, expm1 } from "../../wasm/elementary.js";
import type { Points } from "../../wasm/points.js";
import { complexExp } from "../../wasm/vectors.js";
import { clamp, countUpTo, isMultiple, once, power, total } from "../arithmetic.js";
import { better, combine, exact, meets, SMALLEST_TAIL, type Effort, type Estimate } from "../estimate.js";
import { answer, knownAtomNear, massAt, splitUpTo } from "../inversion/answer.js";
import { Compound } from "../inversion/compound.js";
import { fillCurve } from "../inversion/curve.js";
import { DENSITY, PROBABILITY } from "../inversion/question.js";
import { atomsUpTo } from "../measure/atoms.js";
import { wholeDeficit } from "../measure/jumps.js";
import type { Part } from "../parts/part.js";
import { densityAtZero, startOfDensity } from "./density-at-zero.js";
import { farLayerMoment } from "./far-layer.js";
import { guessQuantile } from "./guess.js";
import { certain, type ComplexEstimate, type Curve, type Law, type Probability } from "./law.js";
import { momentAbout } from "./moments.js";
import { searchQuantile } from "./quantile.js";
import { complexProduct } from "./shifted.js";
import { singlePart } from "./single.js";

// A window and its period must fit in a double.
const [SMALLEST, LARGEST] = [1e-290, 1e290];
const MOST_KINKS = 64;

export class SumLaw implements Law {
  readonly lowest: number;
  private readonly compound = once(() => new Compound([...this.processes, ...this.singles.map(singlePart)]));

  /** @param singles Laws of which the sum holds one draw each. */
  constructor(
    private readonly processes: readonly Part[],
    private readonly singles: readonly Law[],
  ) {
    this.lowest = total(singles.map(({ lowest }) => lowest));
  }

  get highest(): number {
    const busy = this.processes.some((part) => part.cumulant(1).value > 0);
    return busy ? Infinity : total(this.singles.map(({ highest }) => highest));
  }

  get discrete(): boolean {
    return this.compound().isDiscrete();
  }

  get kinks(): readonly number[] {
    const marks = this.compound().marks().slice(-MOST_KINKS);
    return [...marks, ...marks.map((mark) => 2 * mark)];
  }

  private isOutside(x: number): boolean {
    const { factors } = this.compound();
    return x < this.lowest || (factors.every(({ kind }) => kind === "single") && x >= this.highest);
  }

  probability(x: number, upper: boolean, effort: Effort): Probability {
    const compound = this.compound();
    if (this.isOutside(x)) return certain(upper === x < this.lowest ? 1 : 0);
    if (x === 0) {
      const value = upper ? -expm1(compound.logZero()) : exp(compound.logZero());
      return {
        value,
        error: (1e-13 + compound.error) * value + compound.noise,
        density: 0,
        method: "closedForm",
        scale: SMALLEST_TAIL,
      };
    }
    const point = clamp(x, SMALLEST, LARGEST);
    const result = answer(
      compound,
      { x: point, order: PROBABILITY, centre: 0, upper, base: 0, scale: SMALLEST_TAIL },
      effort,
    );
    const value =
      result.value > result.error || result.error > effort.aim * SMALLEST_TAIL ? clamp(result.value, 0, 1) : 0;
    const limit = point === x ? value : x > point ? +!upper : this.probability(0, upper, effort).value;
    // An error in the tail of the jumps acts like one in their rate.
    const inherited = compound.error * (Math.min(value, 1 - value) + x * Math.abs(result.density)) + compound.noise;
    const error = result.error + inherited + Math.abs(value - limit);
    return { value, error, density: result.density, method: result.method, scale: SMALLEST_TAIL };
  }

  mass(x: number, effort: Effort): Estimate {
    return x === 0 ? this.probability(0, false, effort) : massAt(this.compound(), Math.min(x, LARGEST), effort);
  }

  density(x: number, effort: Effort): Estimate {
    if (this.isOutside(x) || this.discrete) return exact(0);
    const compound = this.compound();
    if (x < SMALLEST)
      return densityAtZero((point) => this.density(point, { ...effort, aim: effort.aim / 1000 }), compound.size());
    const rough = { ...effort, aim: 1e-2, enough: 1 };
    const upper = this.probability(x, true, rough).value < 0.5;
    const scale =
      Math.max(1e-4 * this.probability(x, upper, rough).value, SMALLEST_TAIL) / Math.max(x, compound.size());
    const { value, error, method } = answer(
      compound,
      { x: Math.min(x, LARGEST), order: DENSITY, centre: 0, upper, base: 0, scale },
      effort,
    );
    return {
      value: Math.max(value, 0),
      error: error + 30 * compound.error * Math.abs(value) + compound.noise / x,
      method,
      scale,
    };
  }

  quantile(tail: number, upper: boolean, effort: Effort): Estimate {
    const compound = this.compound();
    if (compound.factors.length === 0) return exact(0);
    const guess = guessQuantile(compound, (order) => this.cumulant(order, effort).value, tail, upper);
    const found = searchQuantile({
      law: this,
      tail,
      upper,
      effort,
      guess,
      atomNear: (x, low, high) => knownAtomNear(compound, x, low, high),
    });
    // Steps too fine for a lattice are smoothed over, but the quantile is still one of them.
    const unit = this.discrete ? compound.unit() : undefined;
    return unit && !isMultiple(found.value, unit) ? { ...found, value: unit * Math.round(found.value / unit) } : found;
  }

  /** E[(min(S, x) − centre)^order], to be judged by its sum with `base`. */
  private limited(order: number, x: number, centre: number, base: number, effort: Effort): Estimate {
    if (x <= this.lowest + SMALLEST) return exact(power(x - centre, order));
    if (x > LARGEST || this.isOutside(x)) return momentAbout((n) => this.cumulant(n, effort), centre, order);
    return answer(
      this.compound(),
      { x, order, centre, upper: true, base, scale: 0 },
      { ...effort, aim: effort.aim / 2 },
    );
  }

  layerMoment(order: number, from: number, to: number, effort: Effort): Estimate {
    if (!(to > from) || (from > this.lowest && this.isOutside(from))) return exact(0);
    const centre = order === 1 ? 0 : from;
    let top = this.limited(order, to, centre, 0, effort);
    if (top.value === Infinity || from === 0) return this.withInherited(top, to < Infinity);
    const bottom = this.limited(order, from, centre, -top.value, effort);
    if (top.error > 0.5 * effort.aim * (top.value - bottom.value))
      top = this.limited(order, to, centre, -bottom.value, effort);
    const difference = combine([
      [1, top],
      [-1, bottom],
    ]);
    const result = this.withInherited({ ...difference, value: Math.max(difference.value, 0) }, true);
    // Far out, the layer is a small difference of two large moments: integrate its tail instead.
    if (meets(result, effort.aim) || (result.value > 1e-3 * Math.abs(top.value) && meets(result, effort.enough)))
      return result;
    const probe = this.probability(from, true, effort);
    if (!(probe.error * result.value < 0.1 * result.error * probe.value || result.value <= result.error)) return result;
    const scale = SMALLEST_TAIL * power(Math.min(to - from, from + this.compound().size()), order);
    return { ...better(result, farLayerMoment(this, order, from, to, effort)), scale };
  }

  private withInherited(result: Estimate, inverted: boolean): Estimate {
    return inverted ? { ...result, error: result.error + 10 * this.compound().error * result.value } : result;
  }

  cumulant(order: number, effort: Effort): Estimate {
    const cumulants = [
      ...this.processes.map((part) => part.cumulant(order)),
      ...this.singles.map((law) => law.cumulant(order, effort)),
    ];
    return combine(cumulants.map((cumulant) => [1, cumulant]));
  }

  transform(re: number, im: number, effort: Effort): ComplexEstimate {
    const compound = this.singles.length === 0 ? this.compound() : new Compound(this.processes);
    const z = { re: Float64Array.of(re), im: Float64Array.of(im) };
    const log =
      compound.factors.length > 0 ? compound.logTransform((jumps) => wholeDeficit(jumps, z)) : { re: [0], im: [0] };
    const value = complexExp(log.re[0], log.im[0]);
    const error = (1e-14 + compound.error) * (1 + Math.abs(log.re[0]) + Math.abs(log.im[0])) * exp(log.re[0]);
    return this.singles.reduce((product, law) => complexProduct(product, law.transform(re, im, effort)), {
      ...value,
      error,
    });
  }

  atoms(end: number, effort: Effort): Points {
    return splitUpTo(this.compound(), end, effort).atoms;
  }

  curve(xs: Float64Array, effort: Effort): Curve {
    const compound = this.compound();
    const [first, last] = [countUpTo(xs, 0), xs[xs.length - 1]];
    const atZero = this.probability(0, true, effort).value;
    const [survival, density] = [new Float64Array(xs.length).fill(atZero, 0, first), new Float64Array(xs.length)];
    if (first === xs.length || compound.factors.length === 0)
      return { survival, density, error: 0, method: "closedForm" };
    const { atoms, rest, lost } = splitUpTo(compound, last, effort);
    const above = { survival: survival.subarray(first), density: density.subarray(first) };
    const { error, method } =
      rest.mass > 0 ? fillCurve(rest, xs.subarray(first), above, effort) : ({ error: 0, method: "lattice" } as const);
    if (this.discrete) density.fill(0);
    else if (first > 0) density.fill(startOfDensity(compound, above.density), 0, first);
    if (rest.name !== "whole") {
      for (let i = first; i < xs.length; i++) survival[i] += atZero - rest.mass - atomsUpTo(atoms, xs[i]);
    }
    return { survival, density, error: error + lost + compound.noise, method };
  }
}
