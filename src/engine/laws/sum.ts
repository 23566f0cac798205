// The law of a sum of independent processes and single draws.
import { Complexes, complexExp } from "../../wasm/complex.js";
import { exp, expm1 } from "../../wasm/elementary.js";
import { clamp, countUpTo, once, power, SNAP, total } from "../arithmetic.js";
import { remembered } from "../cache.js";
import { momentAbout } from "../drivers/cumulants.js";
import { POISSON, type Process } from "../drivers/driver.js";
import {
  ACCEPTED,
  better,
  combine,
  exact,
  meets,
  ROUNDING,
  SMALLEST_TAIL,
  type Effort,
  type Estimate,
} from "../estimate.js";
import { answer, atomsUpTo, massAt, probability, smallerTail } from "../inversion/answers.js";
import { hasAtoms } from "../inversion/component.js";
import { Compound } from "../inversion/compound.js";
import { fillCurve } from "../inversion/curve.js";
import { inheritedErrors, inheritedInMean, inheritedInTail } from "../inversion/inherited.js";
import { quantileOfSum } from "../inversion/quantile.js";
import { DENSITY } from "../inversion/question.js";
import { FEW_ATOMS, type Atoms } from "../measure/atoms.js";
import { errorsOfJumps, wholeExponent } from "../measure/jumps.js";
import { LARGEST, SMALLEST } from "../search.js";
import { densityAtZero, startOfDensity } from "./density-at-zero.js";
import { farLayerMoment } from "./far-layer.js";
import {
  certain,
  complexProduct,
  type ComplexEstimate,
  type Curve,
  type EventSum,
  type Probability,
  type Size,
} from "./law.js";
import { quantileAtEnd } from "./quantile.js";
import { tabulatedMeasure } from "./tabulated.js";

// A lower tail that is 1 less an upper one is known to about 1e-14. Unless more was promised, that will do.
const SMALLEST_CANCELLED_TAIL = 1e-9;

export class SumLaw implements Size {
  readonly inverted = true;
  readonly isSum = true;
  readonly refinable: boolean;
  readonly tabulated: boolean;
  readonly lowest: number;
  /** The end of its range, or Infinity if that would take a moment to tell. */
  private readonly bound: number;
  readonly factors = once(() => [...this.processes, ...this.draws].flatMap((part) => part.factors()));
  readonly measure = once(() => tabulatedMeasure(this, this.tailIndex(), this.effortOfTable));
  private readonly compound = once(() => new Compound(this.factors()));

  /** @param draws Laws of which the sum holds one draw each. */
  constructor(
    private readonly processes: readonly Process[],
    private readonly draws: readonly Size[],
    private readonly tailIndex: () => number,
    private readonly effortOfTable: Effort,
  ) {
    this.refinable = [...processes, ...draws].some(({ refinable }) => refinable);
    this.tabulated = [...processes, ...draws].some(({ tabulated }) => tabulated);
    this.lowest = total([...processes.map(({ range }) => range?.[0] ?? 0), ...draws.map(({ lowest }) => lowest)]);
    this.bound = processes.every(({ range }) => range) ? this.highest : Infinity;
  }

  get highest(): number {
    const ofProcess = (process: Process): number =>
      process.range?.[1] ?? (process.cumulant(1, this.effortOfTable).value > 0 ? Infinity : 0);
    return total([...this.processes.map(ofProcess), ...this.draws.map(({ highest }) => highest)]);
  }

  get discrete(): boolean {
    return this.compound().isDiscrete();
  }

  get kinks(): readonly number[] {
    const kinks = this.compound().kinks().slice(-FEW_ATOMS);
    return [...kinks, ...kinks.map((kink) => 2 * kink)];
  }

  get isTable(): boolean {
    return this.compound().isTable || this.draws.some(({ isTable }) => isTable);
  }

  eventSum(): EventSum | undefined {
    const compound = this.compound();
    const isPoisson = compound.factors.length === 1 && compound.factors[0].driver === POISSON;
    if (!isPoisson || this.refinable || this.tabulated || !this.discrete || compound.atomCount < 2) return undefined;
    return { events: compound.atoms().sorted, paid: (sum) => sum, flatFrom: Infinity };
  }

  get atomsEnd(): number {
    return hasAtoms(this.compound()) ? this.bound : 0;
  }

  private isOutside(x: number): boolean {
    return (
      x < this.lowest * (1 - SNAP) || x >= this.bound * (1 - SNAP) || (x > 0 && this.compound().factors.length === 0)
    );
  }

  /** At the lowest value, the lower tail is the atom there. */
  private probabilityAtStart(upper: boolean, effort: Effort): Probability {
    const compound = this.compound();
    if (this.lowest > 0) {
      const { value, error, method } = massAt(compound, this.lowest, effort);
      return { value: upper ? 1 - value : value, error, method, density: 0, scale: SMALLEST_TAIL };
    }
    const value = upper ? -expm1(compound.logZero()) : exp(compound.logZero());
    return { value, error: 1e-13 * value, density: 0, method: "closedForm", scale: SMALLEST_TAIL };
  }

  probability(x: number, upper: boolean, effort: Effort): Probability {
    if (this.isOutside(x)) return certain(upper === x < this.lowest * (1 - SNAP) ? 1 : 0);
    if (x <= this.lowest * (1 + SNAP)) return this.probabilityAtStart(upper, effort);
    const [compound, point] = [this.compound(), clamp(x, SMALLEST, LARGEST)];
    const { density, method, ...result } = probability(compound, point, upper, effort);
    const isLost = result.value <= result.error && result.error <= effort.aim * SMALLEST_TAIL;
    const value = isLost ? 0 : clamp(result.value, 0, 1);
    const limit = point === x ? value : x > point ? +!upper : this.probabilityAtStart(upper, effort).value;
    const inherited = inheritedInTail(compound, point, upper ? value : 1 - value, density, effort);
    const isCancelled = compound.cancels && !upper && effort.enough > effort.aim;
    return {
      value,
      error: result.error + inherited + Math.abs(value - limit),
      density,
      method,
      scale: effort.leastTail ?? (isCancelled ? SMALLEST_CANCELLED_TAIL : SMALLEST_TAIL),
    };
  }

  mass(x: number, effort: Effort): Estimate {
    return x === 0 ? this.probability(0, false, effort) : massAt(this.compound(), Math.min(x, LARGEST), effort);
  }

  density(x: number, effort: Effort): Estimate {
    if (this.isOutside(x) || this.discrete) return exact(0);
    const compound = this.compound();
    if (x < SMALLEST)
      return densityAtZero((point) => this.density(point, { ...effort, aim: effort.aim / 1000 }), compound.size());
    const point = Math.min(x, LARGEST);
    const { upper, value: tail } = smallerTail(compound, point, effort);
    const scale = Math.max(1e-4 * tail, SMALLEST_TAIL) / Math.max(x, compound.size());
    const { value, error, method } = answer(compound, { x: point, order: DENSITY, centre: 0, upper }, 0, scale, effort);
    const [relative, absolute] = inheritedErrors(compound, point, effort);
    // The slope of a table is some thirty times less sure than its value.
    return { value: Math.max(value, 0), error: error + 30 * relative * Math.abs(value) + absolute / x, method, scale };
  }

  quantile(tail: number, upper: boolean, effort: Effort): Estimate {
    const compound = this.compound();
    if (compound.factors.length === 0) return exact(0);
    const atEnd = quantileAtEnd(this, this.bound, tail, upper, effort);
    if (atEnd) return atEnd;
    const { value, error, method, density } = quantileOfSum(
      compound,
      { tail, upper, low: this.lowest, high: this.bound },
      effort,
    );
    const isExact = !(density > 0 && error > 2 * ROUNDING * value);
    const inherited = isExact
      ? 0
      : inheritedInTail(compound, value, upper ? tail : 1 - tail, density, effort) / density;
    return { value, error: error + inherited, method };
  }

  /** E[(min(S, x) − centre)^order], to be judged by its sum with `base`. */
  private limited(order: number, x: number, centre: number, base: number, effort: Effort): Estimate {
    if (x <= this.lowest + SMALLEST) return exact(power(x - centre, order));
    if (x > LARGEST || this.isOutside(x))
      return momentAbout((n) => this.cumulant(n, this.draws.length > 0 ? this.effortOfTable : effort), centre, order);
    const half = { ...effort, aim: effort.aim / 2, enough: effort.enough / 2 };
    return answer(this.compound(), { x, order, centre, upper: true }, base, effort.scale ?? 0, half);
  }

  layerMoment(order: number, from: number, to: number, effort: Effort): Estimate {
    if (!(to > from) || (from > this.lowest && this.isOutside(from))) return exact(0);
    const centre = order === 1 ? 0 : from;
    let top = this.limited(order, to, centre, 0, effort);
    if (top.value === Infinity || (from === 0 && to === Infinity)) return top;
    const bottom = this.limited(order, from, centre, -top.value, effort);
    if (top.error > 0.5 * effort.aim * Math.max(top.value - bottom.value, effort.scale ?? 0))
      top = this.limited(order, to, centre, -bottom.value, effort);
    const difference = combine([
      [1, top],
      [-1, bottom],
    ]);
    const value = Math.max(difference.value, 0);
    const inherited = this.inheritedInLayer(order, from, to, value, Math.abs(top.value), effort);
    const error = difference.error + inherited;
    const result = { value, error, method: difference.method, scale: effort.scale };
    // Far out, the layer is a small difference of two large moments: integrate its tail instead.
    if (
      meets(result, effort.aim) ||
      (value > 1e-4 * Math.abs(top.value) && meets(result, Math.max(effort.enough, this.toleratedOnTable(effort))))
    )
      return result;
    // Nothing cancels in a layer from 0, and the tail of claims that are known only roughly is as rough, and slow.
    if (from === 0 && inherited > effort.enough * value && meets(result, effort.tolerance ?? ACCEPTED)) return result;
    const probe = this.probability(from, true, effort);
    if (!(probe.error * value < 0.1 * error * probe.value || value <= error)) return result;
    const scale = SMALLEST_TAIL * power(Math.min(to - from, from + this.compound().size()), order);
    return {
      ...better(result, farLayerMoment(this, order, from, to, effort)),
      scale: Math.max(scale, effort.scale ?? 0),
    };
  }

  /** The tail of a table is no better than its integral, so that is taken as it comes, unless it was promised. */
  private toleratedOnTable({ aim, enough }: Effort): number {
    return enough > aim && this.isTable ? 2e-5 : 0;
  }

  private inheritedInLayer(
    order: number,
    from: number,
    to: number,
    value: number,
    whole: number,
    effort: Effort,
  ): number {
    const isEndless = to > LARGEST || this.isOutside(to);
    const end = isEndless ? from : to;
    if (end <= this.lowest + SMALLEST) return 0;
    const [relative, absolute] = inheritedErrors(this.compound(), end, effort);
    // The moments of a size that is a total do not share the errors of its table, so these do not cancel in a difference.
    const exposed =
      isEndless && this.tabulated
        ? (inheritedInMean(this.compound(), end, effort) ?? (0.1 * relative * whole) / power(from, order - 1))
        : 0;
    return (
      10 * relative * value +
      exposed * order * power(from, order - 1) +
      absolute * power(isEndless ? from : to - from, order)
    );
  }

  cumulant(order: number, effort: Effort): Estimate {
    const sum = (): Estimate =>
      combine([...this.processes, ...this.draws].map((part) => [1, part.cumulant(order, effort)]));
    // That of a draw may take inversions, and every TVaR asks for it.
    return this.draws.length === 0
      ? sum()
      : remembered(this, `${order} ${effort.aim} ${effort.enough} ${effort.route}`, sum);
  }

  transform(re: number, im: number, effort: Effort): ComplexEstimate {
    // A single draw has a way of its own to keep the digits of a small transform.
    const compound =
      this.draws.length === 0 ? this.compound() : new Compound(this.processes.flatMap((part) => part.factors()));
    const log = compound.logTransformAt(1, (jumps) => wholeExponent(jumps, Complexes.of([re], [im])));
    const [relative, absolute] = errorsOfJumps(compound.jumps, re > 0 ? 45 / re : Infinity);
    const size = (1 + Math.abs(log.re[0]) + Math.abs(log.im[0])) * exp(log.re[0]);
    const cancelled = compound.factors.some(({ driver }) => log.re[0] < (driver.cancelsBelow ?? -Infinity)) ? 1e-15 : 0;
    const own = { ...complexExp(log.re[0], log.im[0]), error: (1e-14 + relative + absolute) * size + cancelled };
    return this.draws.reduce((product, law) => complexProduct(product, law.transform(re, im, effort)), own);
  }

  atoms(end: number, effort: Effort): Atoms {
    return atomsUpTo(this.compound(), end, effort);
  }

  curve(xs: Float64Array, effort: Effort, relative = false): Curve {
    const compound = this.compound();
    const first = countUpTo(xs, this.lowest * (1 + SNAP));
    const end = compound.factors.length === 0 ? first : Math.max(countUpTo(xs, this.bound * (1 - SNAP)), first);
    const [survival, density] = [new Float64Array(xs.length), new Float64Array(xs.length)];
    const errors = relative ? new Float64Array(xs.length) : undefined;
    for (let i = 0; i < first; i++) survival[i] = this.probability(xs[i], true, effort).value;
    if (first === end) return { survival, density, errors, error: 0, method: "closedForm" };
    const inside = {
      survival: survival.subarray(first, end),
      density: density.subarray(first, end),
      errors: errors?.subarray(first, end),
    };
    const { error, method } = fillCurve(compound, xs.subarray(first, end), inside, effort);
    if (this.discrete) density.fill(0);
    else if (first > 0 && this.lowest === 0 && !relative)
      density.fill(startOfDensity(compound, inside.density), 0, first);
    const [share, absolute] = inheritedErrors(compound, xs[end - 1], effort);
    errors?.forEach((own, i) => (errors[i] = own + absolute + share * (survival[i] + xs[i] * Math.abs(density[i]))));
    return { survival, density, errors, error: error + absolute + share, method };
  }
}
