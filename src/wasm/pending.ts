// Laws of counts, as arrays of their masses.
import { Complexes } from "./complex.js";
import { core, scratch, withCore, type Heap, type Pointer } from "./core.js";
import { exp, log } from "./elementary.js";
import { mapped } from "./vectors.js";

/** How far past its mean a Poisson probability is still above the least double. */
export const poissonReach = (mean: number): number => Math.ceil(mean + 40 * Math.sqrt(mean) + 800);

/** Two mixtures of Poisson laws with the same means, at 0 to `length` − 1, down to the probability `floor`. */
export function poissonMixtures(
  means: Float64Array,
  [weights, others]: readonly [Float64Array, Float64Array],
  length: number,
  floor: number,
): [Float64Array, Float64Array] {
  return withCore((kernels, heap) => {
    const work = heap.reserve(poissonReach(means.reduce((most, mean) => Math.max(most, mean), 0)));
    const [first, second] = [heap.zeros(length), heap.zeros(length)];
    kernels.addPoissonMixtures(
      heap.put(means),
      heap.put(weights),
      heap.put(others),
      means.length,
      length,
      floor,
      work,
      first,
      second,
    );
    return [heap.take(first, length), heap.take(second, length)];
  });
}

/** Each term in turn gains the weighted sum of those before it, the nearest first, and is divided by its index if `byIndex`. */
export const renewed = (start: Float64Array, weights: Float64Array, byIndex: boolean): Float64Array =>
  mapped(start, (kernels, pointer, length) =>
    kernels.renew(scratch().put(weights), weights.length, +byIndex, length, pointer),
  );

/** The masses of `least`, `least` + 1 and so on. */
export interface Counts {
  readonly least: number;
  readonly masses: Float64Array;
}

/** Adds log E[(1 − z)^N] to the target. */
export function addLogGenerating({ least, masses }: Counts, z: Complexes, target: Complexes): void {
  const terms = new Float64Array(2 * masses.length);
  for (let k = masses.length - 1, tail = 0; k >= 0; tail += masses[k--])
    [terms[2 * k], terms[2 * k + 1]] = [masses[k], tail];
  core().addLogGenerating(scratch().put(terms), masses.length, z.re, z.im, target.length, target.re, target.im);
  if (least > 0) target.addLog1p(z, -1, least);
}

/** Adds Σ counts[k]·(1 − (1 − z)^(k + 1)) to the target: the exponent of Poisson batches of 1, 2… claims. */
export function addPendingExponent(counts: Float64Array, z: Complexes, target: Complexes): void {
  const [sum, log] = [counts.reduce((whole, count) => whole + count, 0), Complexes.zeros(z.length)];
  if (sum === 0) return;
  addLogGenerating({ least: 1, masses: counts.map((count) => count / sum) }, z, log);
  target.addOneMinusExp(log, sum);
}

/** The shots that have shown no claim yet: what `firstClaimRates` in assembly/intensity/pending.ts takes after `decay`. */
export type Unseen = readonly [
  time: number,
  frequency: number,
  re: number,
  im: number,
  startRe: number,
  startIm: number,
];

/** As `PendingFilter.readRates`, for a batch alone. */
export const firstClaimRates = (batch: Float64Array, decay: number, unseen: Unseen): Float64Array =>
  mapped(batch.subarray(1), (kernels, target, length) =>
    kernels.firstClaimRates(scratch().put(batch), length, decay, ...unseen, target),
  );

export interface FilterTerms {
  readonly decay: number;
  /** The expected number of shots a year that set off 0, 1, 2… claims. */
  readonly batch: Float64Array;
  /** The law of the number that one claim sets off. */
  readonly echoes?: Float64Array;
  readonly start: Float64Array;
  /** The most masses that any step keeps, and the share of the whole below which one at either end is dropped. */
  readonly longest: number;
  readonly floor: number;
}

// The convolution reads this many zeros on each side.
const MARGIN = 4;
const ZEROS = new Float64Array(MARGIN + 1);

/** The law of the claims pending from the shots that have shown one. It lives in scratch space. */
export class PendingFilter {
  least = 0;
  length: number;
  /** The log of all that has been divided out. */
  logScale = 0;
  /** Multiplications so far. */
  work = 0;
  private readonly heap: Heap = scratch();
  private readonly masses: Pointer;
  private readonly next: Pointer;
  private readonly rates: Pointer;
  private readonly batch: Pointer;
  private readonly echoes: Pointer;
  private readonly summary = this.heap.reserve(3);

  constructor(private readonly terms: FilterTerms) {
    const { batch, echoes = [], start, longest } = terms;
    const padded = (length: number): Pointer => this.heap.zeros(length + 3 * MARGIN) + 8 * MARGIN;
    [this.masses, this.next, this.rates, this.echoes] = [longest, longest, longest, echoes.length].map(padded);
    this.batch = padded(batch.length);
    this.heap.write(this.batch, batch);
    this.heap.write(this.echoes, echoes);
    this.heap.write(this.next, start);
    this.length = start.length;
    this.keep(this.next, start.length);
    this.logScale = 0;
  }

  /** Time passes with no claim. */
  wait(years: number): void {
    const { decay } = this.terms;
    core().damp(this.masses, this.length, exp(-decay * years));
    this.logScale -= decay * years * this.least;
    this.keep(this.masses, this.length);
  }

  /**
   * A claim comes: one that was pending, the first of a shot, or one of the `background` rate.
   * @param most Fewer than this many are pending afterwards.
   */
  observe(background: number, unseen: Unseen, most: number): void {
    const { decay, echoes } = this.terms;
    const [kernels, { heap, masses, next, rates, length }] = [core(), this];
    const shift = this.least > 0 ? 1 : 0;
    this.least -= shift;
    const room = Math.min(Math.max(most - this.least, 2), this.terms.longest);
    const count = this.firstClaimRates(unseen, room);
    heap.write(rates, [heap.read(rates) + background]);
    let kept = Math.min(length + count, room);
    this.clear(next, kept);
    kernels.addConvolution(masses, length, rates, count, kept - shift, next + 8 * shift);
    kernels.addByIndex(masses + 8 * (1 - shift), Math.min(length - 1 + shift, kept), this.least + 1, decay, next);
    this.work += Math.min(length, kept) * Math.min(count, kept);
    this.keep(next, kept);
    if (!echoes) return;
    kept = Math.min(this.length + echoes.length, Math.max(most - this.least, 2), this.terms.longest);
    this.clear(next, kept);
    kernels.addConvolution(masses, this.length, this.echoes, echoes.length, kept, next);
    this.work += this.length * Math.min(echoes.length, kept);
    this.keep(next, kept);
  }

  read(): Counts {
    return { least: this.least, masses: this.heap.take(this.masses, this.length) };
  }

  /** The rates at which a shot shows its first claim and leaves 0, 1, 2… pending. */
  readRates(unseen: Unseen): Float64Array {
    return this.heap.take(this.rates, this.firstClaimRates(unseen, this.terms.longest));
  }

  private firstClaimRates(unseen: Unseen, most: number): number {
    const { batch, decay } = this.terms;
    const count = Math.max(Math.min(batch.length - 1, most), 1);
    core().firstClaimRates(this.batch, count, decay, ...unseen, this.rates);
    this.heap.write(this.rates + 8 * count, ZEROS);
    return count;
  }

  private clear(pointer: Pointer, length: number): void {
    const { top } = this.heap;
    this.heap.move(this.heap.zeros(length), length, pointer);
    this.heap.top = top;
  }

  private keep(pointer: Pointer, length: number): void {
    const { heap, summary } = this;
    core().normalise(pointer, length, this.terms.floor, summary);
    const low = heap.read(summary, 1);
    this.logScale += log(heap.read(summary));
    this.length = heap.read(summary, 2) - low;
    this.least += low;
    heap.move(pointer + 8 * low, this.length, this.masses);
    heap.write(this.masses + 8 * this.length, ZEROS);
  }
}
