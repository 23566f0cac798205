import { geometric } from "../arithmetic.js";
import { exact, type Estimate } from "../estimate.js";

const POINTS = 6;

/**
 * The limit of a density from the right of 0, where no contour reaches.
 * @param size The magnitude over which the density changes.
 */
export function densityAtZero(densityAt: (x: number) => Estimate, size: number): Estimate {
  const samples = geometric(size / 32, 0.5, POINTS).map(densityAt);
  const { method, scale = 0 } = samples[0];
  const [third, second, last] = samples.slice(-3).map(({ value }) => value);
  if (last <= scale || last < 0.6 * second) return exact(0);
  // A power of x changes by the same ratio at every halving. A smooth density's ratio tends to 1.
  const [earlier, latest] = [second / third - 1, last / second - 1];
  if (Math.abs(latest) > 1e-4 && Math.abs(latest) > 0.75 * Math.abs(earlier)) return exact(latest > 0 ? Infinity : 0);
  let [row, change] = [samples.map(({ value }) => value), 0];
  for (let ratio = 2; row.length > 1; ratio *= 2) {
    const before = row;
    row = before.slice(1).map((value, i) => value + (value - before[i]) / (ratio - 1));
    change = Math.abs(row[0] - before[1]);
  }
  return { value: Math.max(row[0], 0), error: change + 8 * samples[POINTS - 1].error, method, scale };
}
