// The mean of a function of simulated values, with a control variate.
import type { Estimate } from "../engine/estimate.js";

export const STANDARD_ERRORS = 3;

/** (min(value, to) − from)₊^order, or for the order 0, whether from < value ≤ to. */
export interface Statistic {
  readonly from: number;
  readonly to: number;
  readonly order: number;
  /** Whether values below `from` count too. */
  readonly signed?: boolean;
  /** What it could be on a path of a kind that the sample has missed. */
  readonly unseen: number;
}

/** Other values on the same paths, for which the statistic has a known mean. */
export interface Control {
  readonly values: Float64Array;
  readonly mean: Estimate;
}

// An event that n paths all miss has a probability below 6/n, as surely as three standard errors hold. The variance is
// therefore taken as if this many more paths had differed.
const UNSEEN_PATHS = 4;
/** A control that differs from 0 on fewer paths than this gives no slope worth having. */
const FEWEST_FOR_SLOPE = 30;

function valueOf(value: number, from: number, to: number, order: number, signed: boolean): number {
  if (order === 0) return +(value > from) & +(value <= to);
  const excess = (value < to ? value : to) - from;
  let result = signed || excess > 0 ? excess : 0;
  for (let i = 1; i < order; i++) result *= excess;
  return result;
}

export function sampleMean(statistic: Statistic, values: Float64Array, control?: Control): Estimate {
  const { from, to, order, signed = false, unseen } = statistic;
  const [count, others] = [values.length, control?.values ?? values];
  // Sums are taken about the first path, so that a large constant costs no digits.
  const [firstX, firstY] = [valueOf(values[0], from, to, order, signed), valueOf(others[0], from, to, order, signed)];
  let [sumX, sumY, xx, yy, xy, reached, apart] = [0, 0, 0, 0, 0, 0, 0];
  for (let i = 0; i < count; i++) {
    const x = valueOf(values[i], from, to, order, signed) - firstX;
    const y = valueOf(others[i], from, to, order, signed) - firstY;
    sumX += x;
    sumY += y;
    xx += x * x;
    yy += y * y;
    xy += x * y;
    reached += +(y !== 0);
    apart += +(Math.abs(x - y) > 1e-9 * Math.abs(x));
  }
  [xx, yy, xy] = [xx - (sumX * sumX) / count, yy - (sumY * sumY) / count, xy - (sumX * sumY) / count];
  const slope =
    control && Math.min(reached, count - reached + count * order) >= FEWEST_FOR_SLOPE && yy > 0 ? xy / yy : 0;
  const miss = slope && control ? firstY + sumY / count - control.mean.value : 0;
  // Where the control has matched on almost every path, what is left is an event that the sample has hardly met.
  const rare = Math.max(unseen * unseen, slope && apart < FEWEST_FOR_SLOPE ? xx / reached : 0);
  const squares = Math.max(xx - slope * xy, 0) + UNSEEN_PATHS * rare;
  return {
    value: firstX + sumX / count - slope * miss,
    error:
      (STANDARD_ERRORS * Math.sqrt(squares)) / count + (slope && control ? Math.abs(slope) * control.mean.error : 0),
    method: "simulation",
  };
}
