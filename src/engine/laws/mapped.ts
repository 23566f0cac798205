// What layers pay on an amount with a known law.
import { sortedPoints, type Points } from "../../wasm/points.js";
import { binomial, once, power, SNAP } from "../arithmetic.js";
import { combine, exact, meets, SMALLEST_TAIL, type Effort, type Estimate } from "../estimate.js";
import type { Measure } from "../measure/measure.js";
import { layered, type Bands } from "../measure/payout.js";
import { measureOf, transformOf } from "./as-measure.js";
import { certain, tighter, type ComplexEstimate, type Curve, type Law, type Probability } from "./law.js";
import { cumulantOf } from "./moments.js";

export class MappedLaw implements Law {
  readonly lowest: number;
  readonly highest: number;
  readonly discrete: boolean;
  private readonly layered = once(() => this.gross.measure && layered(this.gross.measure, this.payout));
  private readonly tabulated = once(() => this.measure ?? measureOf(this, undefined));

  constructor(
    private readonly gross: Law,
    private readonly payout: Bands,
  ) {
    [this.lowest, this.highest] = [payout.of(gross.lowest), payout.of(gross.highest)];
    this.discrete = gross.discrete || this.lowest === this.highest;
  }

  get measure(): Measure | undefined {
    return this.layered();
  }

  get kinks(): readonly number[] {
    return [
      ...this.gross.kinks.map((kink) => this.payout.of(kink)),
      ...this.payout.flats.map(({ pays }) => pays),
    ].filter((kink) => kink > 0);
  }

  private grossProbability(amount: number, upper: boolean, effort: Effort): Probability {
    return amount === Infinity ? certain(upper ? 0 : 1) : this.gross.probability(amount, upper, effort);
  }

  probability(x: number, upper: boolean, effort: Effort): Probability {
    return this.grossProbability(this.payout.grossFor(x), upper, effort);
  }

  mass(x: number, effort: Effort): Estimate {
    const flat = this.payout.flats.find(({ pays }) => Math.abs(pays - x) <= SNAP * x);
    if (!flat) return x > this.highest ? exact(0) : this.gross.mass(this.payout.grossFor(x), effort);
    if (flat.from === 0) return this.grossProbability(flat.to, false, effort);
    const upper = flat.to === Infinity || this.gross.probability(flat.from, true, effort).value < 0.5;
    const between = combine([
      [1, this.gross.mass(flat.from, effort)],
      [upper ? 1 : -1, this.gross.probability(flat.from, upper, tighter(effort, 0.3))],
      [upper ? -1 : 1, this.grossProbability(flat.to, upper, tighter(effort, 0.3))],
    ]);
    return { ...between, value: Math.max(between.value, 0), scale: SMALLEST_TAIL };
  }

  density(x: number, effort: Effort): Estimate {
    const amount = this.payout.grossFor(x);
    return amount === Infinity ? exact(0) : this.gross.density(amount, effort);
  }

  quantile(tail: number, upper: boolean, effort: Effort): Estimate {
    const paid = ({ value, error, method }: Estimate): Estimate => {
      const [low, middle, high] = [value - error, value, value + error].map((amount) => this.payout.of(amount));
      return { value: middle, error: middle === Infinity ? 0 : Math.max(high - middle, middle - low), method };
    };
    const gross = this.gross.quantile(tail, upper, effort);
    const result = paid(gross);
    if (meets(result, effort.aim)) return result;
    // Just above a retention, what is paid is a small difference of two amounts.
    const share = Math.max(result.value / gross.value, 1e-4);
    return {
      ...paid(this.gross.quantile(tail, upper, { ...effort, aim: effort.aim * share })),
      scale: 1e-4 * gross.value,
    };
  }

  layerMoment(order: number, from: number, to: number, effort: Effort): Estimate {
    const terms: [number, Estimate][] = [];
    for (const band of this.payout.bands) {
      const [low, high] = [Math.max(from, band.paid), Math.min(to, band.paid + band.width)];
      for (let n = 1; low < high && n <= order; n++) {
        const weight = binomial(order, n) * power(low - from, order - n);
        const [start, end] = [band.from + (low - band.paid), band.from + (high - band.paid)];
        if (weight > 0) terms.push([weight, this.gross.layerMoment(n, start, end, effort)]);
      }
    }
    return combine(terms);
  }

  cumulant(order: number, effort: Effort): Estimate {
    return cumulantOf(this, (n, fine) => this.layerMoment(n, 0, Infinity, fine), order, effort);
  }

  transform(re: number, im: number, effort: Effort): ComplexEstimate {
    return transformOf(this, this.tabulated(), re, im, effort);
  }

  atoms(end: number, effort: Effort): Points {
    const { bands, flats } = this.payout;
    const reach = Math.min(
      this.payout.grossFor(end),
      bands.length > 0 ? bands[bands.length - 1].from + bands[bands.length - 1].width : 0,
    );
    const [values, masses]: number[][] = [[], []];
    const gross = reach > 0 ? this.gross.atoms(reach, effort) : undefined;
    gross?.values.forEach((value, i) => {
      if (!bands.some(({ from, width }) => value > from * (1 + SNAP) && value < (from + width) * (1 - SNAP))) return;
      values.push(this.payout.of(value));
      masses.push(gross.masses[i]);
    });
    for (const { pays } of flats) {
      values.push(pays);
      masses.push(pays > 0 ? this.mass(pays, effort).value : 0);
    }
    return sortedPoints(values, masses);
  }

  curve(xs: Float64Array, effort: Effort): Curve {
    const amounts = xs.map((x) => this.payout.grossFor(x)).filter((amount) => amount < Infinity);
    const [survival, density] = [new Float64Array(xs.length), new Float64Array(xs.length)];
    if (amounts.length === 0) return { survival, density, error: 0, method: "closedForm" };
    const gross = this.gross.curve(amounts, effort);
    survival.set(gross.survival);
    density.set(gross.density);
    return { ...gross, survival, density };
  }
}
