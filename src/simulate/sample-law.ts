// A law that is known by a sample. Each error is three standard errors.
import { clamp, countUpTo, power, SNAP } from "../engine/arithmetic.js";
import { cumulantFromMoments } from "../engine/drivers/cumulants.js";
import { exact, type Effort, type Estimate } from "../engine/estimate.js";
import type { ComplexEstimate, Curve, Law, Probability } from "../engine/laws/law.js";
import { Atoms } from "../engine/measure/atoms.js";
import type { Shape } from "../model/severities/family.js";
import { Complexes, inScratch } from "../wasm/complex.js";
import { sampleMean, STANDARD_ERRORS, type Statistic } from "./sample-mean.js";

export interface Sample {
  readonly values: Float64Array;
  /** The value on the same paths of an amount whose law is exact. */
  readonly controls?: Float64Array;
  /** The values in order, once they have been needed. */
  sorted?: Float64Array;
}

/** What needs no sample. */
export interface Known {
  readonly shape: Shape;
  /** The law of the sample's controls. */
  readonly control?: Law;
  /** The mean, where its terms give a better one. */
  mean(effort: Effort): Estimate | undefined;
}

/** Paths whose transform is taken at once. */
const CHUNK = 8192;

const simulated = (value: number, error: number): Estimate => ({ value, error, method: "simulation" });

export class SampleLaw implements Law {
  readonly kinks = [];
  readonly isTable = false;
  readonly discrete = false;
  readonly lowest: number;
  readonly highest: number;
  readonly atomsEnd: number;
  private readonly shape: Shape;
  private readonly control?: Law;

  constructor(
    private readonly sample: () => Sample,
    private readonly known: Known,
  ) {
    ({ shape: this.shape, control: this.control } = known);
    ({ lowest: this.lowest, highest: this.highest } = known.shape);
    this.atomsEnd = this.highest;
  }

  private get sorted(): Float64Array {
    const sample = this.sample();
    return (sample.sorted ??= sample.values.slice().sort());
  }

  /** The mean of a statistic, steadied by what `ask` says of that of the control. */
  private meanOf(statistic: Statistic, effort: Effort, ask: (law: Law, effort: Effort) => Estimate): Estimate {
    const { values, controls } = this.sample();
    const known = this.control && ask(this.control, { ...effort, sampling: undefined });
    const isUseful = controls && known && known.value < Infinity && known.error < Infinity;
    return sampleMean(statistic, values, isUseful ? { values: controls, mean: known } : undefined);
  }

  probability(x: number, upper: boolean, effort: Effort): Probability {
    if (x >= this.highest || x < this.lowest) return { ...simulated(+(upper === x < this.lowest), 0), density: 0 };
    const statistic = { from: x * (1 + SNAP), to: Infinity, order: 0, unseen: 1 };
    const { value, error } = this.meanOf(statistic, effort, (law, own) => law.probability(x, true, own));
    return { ...simulated(clamp(upper ? value : 1 - value, 0, 1), error), density: 0 };
  }

  mass(x: number, effort: Effort): Estimate {
    const statistic = { from: x > 0 ? x * (1 - SNAP) : -1, to: x * (1 + SNAP), order: 0, unseen: 1 };
    const { value, error } = this.meanOf(statistic, effort, (law, own) => law.mass(x, own));
    return simulated(clamp(value, 0, 1), error);
  }

  /** From the gaps between the values about x, leaving out those that repeat. A wider window tells the bias. */
  density(x: number): Estimate {
    const { sorted } = this;
    const [rank, reach] = [countUpTo(sorted, x), Math.ceil(4 * Math.sqrt(sorted.length))];
    const within = (ranks: number): [number, number] => {
      const [first, last] = [Math.max(rank - ranks, 0), Math.min(rank + ranks, sorted.length - 1)];
      const width = Math.max(sorted[last], x) - Math.min(sorted[first], x);
      let count = 0;
      for (let i = first; i < last; i++) if (sorted[i + 1] > sorted[i] * (1 + SNAP)) count++;
      const each = width > 0 ? 1 / (sorted.length * width) : 0;
      return [count * each, STANDARD_ERRORS * Math.sqrt(count + 4) * each];
    };
    const [[value, noise], [wider]] = [within(reach), within(2 * reach)];
    const isAtEnd = rank < reach || rank + reach >= sorted.length;
    return simulated(value, noise + (isAtEnd ? value : Math.abs(wider - value)));
  }

  /** The control moves the rank, and the values at the ends of the rank's error give that of the amount. */
  quantile(tail: number, upper: boolean, effort: Effort): Estimate {
    const { sorted } = this;
    const count = sorted.length;
    const level = upper ? 1 - tail : tail;
    const at = (share: number): number => sorted[clamp(Math.ceil(share * count - 1e-9) - 1, 0, count - 1)];
    const plain = (STANDARD_ERRORS * Math.sqrt(count * tail * (1 - tail) + 4)) / count;
    const near = this.control && this.probability(at(level), false, effort);
    const seen = countUpTo(sorted, at(level) * (1 + SNAP)) / count;
    // At an atom, what is known of the level at its top says little of one inside it.
    const isSteadied = near && seen - level < 0.1 * plain;
    // The paths that lie between the two ranks bring a noise of their own.
    const [centre, spread] = isSteadied
      ? [level + seen - near.value, near.error + STANDARD_ERRORS * Math.sqrt(Math.abs(seen - near.value) / count)]
      : [level, plain];
    const low = centre - spread <= 0 ? this.lowest : at(centre - spread);
    const high = centre + spread >= 1 ? this.highest : at(centre + spread);
    return simulated(at(centre), Math.max(high - at(centre), at(centre) - low));
  }

  layerMoment(order: number, from: number, to: number, effort: Effort): Estimate {
    const end = Math.min(to, this.highest);
    if (!(end > from)) return simulated(0, 0);
    if (end === Infinity && this.shape.tailIndex <= order) return exact(Infinity);
    // A layer that no path has reached may still pay, by about its width or its distance.
    const statistic = { from, to, order, unseen: power(end < Infinity ? end - from : from, order) };
    const { value, error } = this.meanOf(statistic, effort, (law, own) => law.layerMoment(order, from, to, own));
    const hasNoVariance = end === Infinity && this.shape.tailIndex <= 2 * order;
    return simulated(Math.max(value, 0), hasNoVariance ? this.withUnseenTail(error, order) : error);
  }

  /**
   * With no variance, a standard error misses the sizes that the sample has not met. Under a power tail, those past the
   * largest value add largest^order·index/(index − order), shared among the paths.
   */
  private withUnseenTail(error: number, order: number): number {
    const [{ sorted }, { tailIndex }] = [this, this.shape];
    const largest = power(sorted[sorted.length - 1], order);
    return error + (STANDARD_ERRORS * largest * tailIndex) / (tailIndex - order) / sorted.length;
  }

  cumulant(order: number, effort: Effort): Estimate {
    if (order === 1) return this.known.mean(effort) ?? this.layerMoment(1, 0, Infinity, effort);
    if (this.shape.tailIndex <= order) return exact(Infinity);
    const { values } = this.sample();
    const centre = sampleMean({ from: 0, to: Infinity, order: 1, unseen: 0 }, values).value;
    const about = (n: number): Estimate => {
      if (n === 1) return simulated(0, 0);
      const { value, error } = sampleMean({ from: centre, to: Infinity, order: n, unseen: 0, signed: true }, values);
      // The centre is itself uncertain, which moves a moment by n times the one before.
      const moved =
        n > 2 ? n * Math.abs(about(n - 1).value) * STANDARD_ERRORS * Math.sqrt(about(2).value / values.length) : 0;
      return simulated(value, this.shape.tailIndex <= 2 * n ? this.withUnseenTail(error + moved, n) : error + moved);
    };
    return { ...cumulantFromMoments(about, order), method: "simulation" };
  }

  transform(re: number, im: number): ComplexEstimate {
    const { values } = this.sample();
    let [real, imaginary, squares] = [0, 0, 0];
    for (let done = 0; done < values.length; done += CHUNK) {
      const chunk = values.subarray(done, done + CHUNK);
      const times = (factor: number): Float64Array => chunk.map((value) => -factor * value);
      const lost = inScratch(() =>
        Complexes.zeros(chunk.length)
          .addOneMinusExp(Complexes.of(times(re), times(im)))
          .read(),
      );
      for (let i = 0; i < chunk.length; i++) {
        real += lost.re[i];
        imaginary += lost.im[i];
        squares += lost.re[i] * lost.re[i] + lost.im[i] * lost.im[i];
      }
    }
    const count = values.length;
    const spread = Math.max(squares - (real * real + imaginary * imaginary) / count, 0);
    return { re: 1 - real / count, im: -imaginary / count, error: (STANDARD_ERRORS * Math.sqrt(spread + 4)) / count };
  }

  /** The values that came more than once. */
  atoms(end: number): Atoms {
    const { sorted } = this;
    const [values, masses]: number[][] = [[], []];
    for (let first = countUpTo(sorted, 0), next = first; sorted[first] <= end * (1 + SNAP); first = next) {
      while (sorted[next] <= sorted[first] * (1 + SNAP)) next++;
      if (next - first > 2 && values.push(sorted[(first + next) >> 1])) masses.push((next - first) / sorted.length);
    }
    return new Atoms({ values: Float64Array.from(values), masses: Float64Array.from(masses) });
  }

  curve(xs: Float64Array): Curve {
    const { sorted } = this;
    const count = sorted.length;
    const survival = xs.map((x) => 1 - countUpTo(sorted, x * (1 + SNAP)) / count);
    const errors = survival.map((tail) => (STANDARD_ERRORS * Math.sqrt(count * tail * (1 - tail) + 4)) / count);
    const density = xs.map((x) => this.density(x).value);
    return { survival, density, errors, error: errors.reduce((a, b) => Math.max(a, b), 0), method: "simulation" };
  }
}
