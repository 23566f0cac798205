// A model's law as the queries see it. Each effort picks a resolution, and where the law rests on a quadrature in time,
// each result is made again at a higher level until two agree.
import { ModelError } from "../../model/errors.js";
import { remembered } from "../cache.js";
import type { Resolution } from "../drivers/driver.js";
import { better, DEFAULT_EFFORT, eased, meets, type Effort, type Estimate, type Sampling } from "../estimate.js";
import { isRefused } from "../inversion/curve.js";
import type { Atoms } from "../measure/atoms.js";
import type { ComplexEstimate, Curve, Law, Probability, Size, EventSum } from "./law.js";

const [LAST_QUICK_LEVEL, LAST_LEVEL] = [2, 4];
// Tolerances are rounded down to these, so that a model has few resolutions.
const TOLERANCES = [1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 0];
// The excess over a quantile is about a thousandth of the mean, and an inner table's error counts against that.
const INNER_SHARE = 1e-3;
const FINEST_INNER = 1e-12;

export function resolutionFor(promised: number | undefined, level: number): Resolution {
  const tolerance = promised && TOLERANCES.find((rung) => rung <= promised);
  return remembered(resolutionFor, tolerance === undefined ? level : `${tolerance} ${level}`, () => {
    const aim = Math.max(INNER_SHARE * (tolerance ?? DEFAULT_EFFORT.aim), FINEST_INNER);
    const enough = tolerance === undefined ? DEFAULT_EFFORT.enough / 10 : Math.max(tolerance / 30, 10 * aim);
    return { level, effort: { aim, enough, tolerance } };
  });
}

export class RefinedLaw implements Law {
  private readonly sizes = new Map<Resolution, Size>();
  /** The first one that was needed. The ends, the kinks and the kind of the law are the same at every resolution. */
  private any?: Size;

  constructor(
    private readonly sizeAt: (resolution: Resolution) => Size,
    private readonly sampledBy: (sampling: Sampling) => Law,
  ) {}

  private at({ tolerance }: Pick<Effort, "tolerance">, level = 0): Size {
    const resolution = resolutionFor(tolerance, level);
    let size = this.sizes.get(resolution);
    if (!size) this.sizes.set(resolution, (size = this.sizeAt(resolution)));
    this.any ??= size;
    return size;
  }

  get lowest(): number {
    return (this.any ?? this.at({})).lowest;
  }

  get highest(): number {
    return (this.any ?? this.at({})).highest;
  }

  get discrete(): boolean {
    return (this.any ?? this.at({})).discrete;
  }

  get kinks(): readonly number[] {
    return this.at({}).kinks;
  }

  get isTable(): boolean {
    return (this.any ?? this.at({})).isTable;
  }

  eventSum(): EventSum | undefined {
    return (this.any ?? this.at({})).eventSum?.();
  }

  get atomsEnd(): number {
    return this.at({}).atomsEnd;
  }

  private refine<T extends { error: number }>(
    compute: (law: Law, effort: Effort) => T,
    distance: (first: T, second: T) => number,
    settled: (result: T, tolerance: number) => boolean,
    effort: Effort,
  ): T {
    if (effort.sampling) return compute(this.sampledBy(effort.sampling), effort);
    const first = this.at(effort);
    if (!first.refinable) return compute(first, effort);
    // Every level pays for the slow rungs again.
    const each = eased(effort, 8);
    let [coarse, result] = [compute(first, each), undefined as T | undefined];
    for (let level = 1; level <= LAST_LEVEL; level++) {
      let fine: T;
      try {
        fine = compute(this.at(effort, level), each);
      } catch (error) {
        // A finer level may be past the limit of size.
        if (result && error instanceof ModelError) break;
        throw error;
      }
      // A finer level costs more for each term, so it may be inverted worse than the last result is known.
      if (result && fine.error > result.error) break;
      const change = distance(coarse, fine) || 0;
      result = { ...fine, error: Math.max(fine.error, change) };
      if (change <= fine.error + coarse.error && effort.enough > effort.aim) break;
      if (change <= fine.error || settled(result, level < LAST_QUICK_LEVEL ? effort.aim : each.enough)) break;
      coarse = fine;
    }
    return result ?? coarse;
  }

  private estimate<T extends Estimate>(compute: (law: Law, effort: Effort) => T, effort: Effort): T {
    const at = (tolerance?: number): T =>
      this.refine(compute, (first, second) => Math.abs(first.value - second.value), meets, { ...effort, tolerance });
    const [result, { tolerance = 0, aim }] = [at(effort.tolerance), effort];
    // The coarse inner tables of a loose tolerance may not serve a far tail. Those of the default are finer.
    const isCoarse = tolerance >= 10 * DEFAULT_EFFORT.aim && this.at(effort).tabulated;
    return isCoarse && !meets(result, Math.max(tolerance, aim)) ? better(result, at()) : result;
  }

  probability(x: number, upper: boolean, effort: Effort): Probability {
    return this.estimate((law, each) => law.probability(x, upper, each), effort);
  }

  mass(x: number, effort: Effort): Estimate {
    return this.estimate((law, each) => law.mass(x, each), effort);
  }

  density(x: number, effort: Effort): Estimate {
    return this.estimate((law, each) => law.density(x, each), effort);
  }

  quantile(tail: number, upper: boolean, effort: Effort): Estimate {
    return this.estimate((law, each) => law.quantile(tail, upper, each), effort);
  }

  layerMoment(order: number, from: number, to: number, effort: Effort): Estimate {
    return this.estimate((law, each) => law.layerMoment(order, from, to, each), effort);
  }

  cumulant(order: number, effort: Effort): Estimate {
    return this.estimate((law, each) => law.cumulant(order, each), effort);
  }

  transform(re: number, im: number, effort: Effort): ComplexEstimate {
    return this.refine(
      (law, each) => law.transform(re, im, each),
      (first, second) => Math.abs(first.re - second.re) + Math.abs(first.im - second.im),
      (result, tolerance) => result.error <= tolerance * (Math.abs(result.re) + Math.abs(result.im)),
      effort,
    );
  }

  atoms(end: number, effort: Effort): Atoms {
    return (effort.sampling ? this.sampledBy(effort.sampling) : this.at(effort)).atoms(end, effort);
  }

  curve(xs: Float64Array, effort: Effort, relative = false): Curve {
    return this.refine(
      (law, each) => law.curve(xs, each, relative),
      (first, second) => {
        const { errors, survival } = second;
        errors?.forEach((own, i) => (errors[i] = Math.max(own, Math.abs(first.survival[i] - survival[i]))));
        const error = Math.max(first.error, second.error);
        // An unfinished curve has no values to compare.
        if (isRefused(error, effort)) return error;
        return first.survival.reduce((most, value, i) => Math.max(most, Math.abs(value - second.survival[i])), 0);
      },
      ({ error }, tolerance) => error <= tolerance,
      effort,
    );
  }
}
