// The empirical law of a sample: what its layers cost, and where its largest amounts lie.
import { countUpTo } from "../engine/arithmetic.js";
import type { Sample } from "./sample.js";

/** The number with the fewest digits from `low` to `high`, or one of them near `near`. */
export function roundNumber(low: number, near: number, high: number): number {
  for (let digits = 1; digits < 15; digits++) {
    const rounded = Number(near.toPrecision(digits));
    if (rounded >= low && rounded <= high) return rounded;
  }
  return near;
}

export class Observed {
  /** From each value up, and then for the limit alone: the sums of the weights, times the amounts to the power 0, 1, 2. */
  private readonly sums: readonly Float64Array[];

  constructor(readonly sample: Sample) {
    const { values, weights, censored, limit } = sample;
    const [counts, totals, squares] = (this.sums = [0, 1, 2].map(() => new Float64Array(values.length + 1)));
    const last = values.length;
    if (censored > 0)
      [counts[last], totals[last], squares[last]] = [censored, censored * limit, censored * limit * limit];
    for (let i = last - 1; i >= 0; i--) {
      counts[i] = counts[i + 1] + weights[i];
      totals[i] = totals[i + 1] + weights[i] * values[i];
      squares[i] = squares[i + 1] + weights[i] * values[i] * values[i];
    }
  }

  get largest(): number {
    const { values, censored, limit } = this.sample;
    return censored > 0 ? limit : values[values.length - 1];
  }

  private sumsAbove(amount: number): number[] {
    const index = countUpTo(this.sample.values, amount);
    return this.sums.map((sums) => (amount < this.sample.limit ? sums[index] : 0));
  }

  shareAbove(amount: number): number {
    return this.sumsAbove(amount)[0] / this.sample.count;
  }

  /** The claims that are known to be above an amount. With several limits, they are fewer than their share implies. */
  claimsAbove(amount: number): number {
    const { exact, reached, count } = this.sample;
    if (reached.values.length <= 1 && (reached.values[0] ?? Infinity) >= this.largest)
      return Math.round(count * this.shareAbove(amount));
    return [exact, reached].reduce(
      (sum, { values, weights }) => weights.subarray(countUpTo(values, amount)).reduce((a, b) => a + b, sum),
      0,
    );
  }

  /** The least amount that at most this many claims exceed, or else the largest that is known exactly. */
  exceededBy(claims: number): number {
    const [{ values }, [counts]] = [this.sample, this.sums];
    let [low, high] = [0, values.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (counts[middle + 1] <= claims) high = middle;
      else low = middle + 1;
    }
    return values[low];
  }

  /** A round amount that about this many claims exceed, within the factor `slack`. */
  roundlyExceededBy(claims: number, slack: number): number {
    const [low, near, high] = [claims * slack, claims, claims / slack].map((count) => this.exceededBy(count));
    return roundNumber(low, near, high);
  }

  /** The mean of the part of a claim that lies between two amounts, and the standard error of that mean. */
  layer(from: number, to: number): { cost: number; error: number } {
    const { count } = this.sample;
    const [lower, upper] = [this.sumsAbove(from), this.sumsAbove(to)];
    const [claims, total, squares] = lower.map((sum, power) => sum - upper[power]);
    const width = upper[0] > 0 ? to - from : 0;
    const cost = Math.max(total - from * claims + width * upper[0], 0) / count;
    const square = (squares - 2 * from * total + from * from * claims + width * width * upper[0]) / count;
    return { cost, error: Math.sqrt(Math.max(square - cost * cost, 0) / count) };
  }
}
