// A law that rests on a quadrature in time. Each result is made again with the spells halved, until two agree.
import { ModelError } from "../../model/errors.js";
import type { Points } from "../../wasm/points.js";
import { eased, meets, type Effort, type Estimate } from "../estimate.js";
import { isRefused } from "../inversion/curve.js";
import type { ComplexEstimate, Curve, Law, Probability } from "./law.js";

const [LAST_QUICK_LEVEL, LAST_LEVEL] = [2, 4];

export class RefinedLaw implements Law {
  private readonly laws: Law[];

  constructor(
    first: Law,
    private readonly lawAt: (level: number) => Law,
  ) {
    this.laws = [first];
  }

  get lowest(): number {
    return this.laws[0].lowest;
  }

  get highest(): number {
    return this.laws[0].highest;
  }

  get discrete(): boolean {
    return this.laws[0].discrete;
  }

  get kinks(): readonly number[] {
    return this.laws[0].kinks;
  }

  private refine<T extends { error: number }>(
    compute: (law: Law, effort: Effort) => T,
    distance: (first: T, second: T) => number,
    settled: (result: T, tolerance: number) => boolean,
    effort: Effort,
  ): T {
    // Every level pays for the slow passes again.
    const each = eased(effort, 8);
    let [coarse, result] = [compute(this.laws[0], each), undefined as T | undefined];
    for (let level = 1; level <= LAST_LEVEL; level++) {
      try {
        this.laws[level] ??= this.lawAt(level);
      } catch (error) {
        // A finer level may be past the limit of size.
        if (result && error instanceof ModelError) break;
        throw error;
      }
      const fine = compute(this.laws[level], each);
      // A finer level costs more for each term, so it may be inverted worse than the last result is known.
      if (result && fine.error > result.error) break;
      const change = distance(coarse, fine) || 0;
      result = { ...fine, error: Math.max(fine.error, change) };
      if (change <= fine.error + coarse.error || settled(result, level < LAST_QUICK_LEVEL ? effort.aim : each.enough))
        break;
      coarse = fine;
    }
    return result ?? coarse;
  }

  private estimate<T extends Estimate>(compute: (law: Law, effort: Effort) => T, effort: Effort): T {
    return this.refine(compute, (first, second) => Math.abs(first.value - second.value), meets, effort);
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

  atoms(end: number, effort: Effort): Points {
    return this.laws[0].atoms(end, effort);
  }

  curve(xs: Float64Array, effort: Effort): Curve {
    return this.refine(
      (law, each) => law.curve(xs, each),
      (first, second) => {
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
