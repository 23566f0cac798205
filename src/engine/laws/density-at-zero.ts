import { geometric } from "../arithmetic.js";
import { exact, type Estimate } from "../estimate.js";
import { answer } from "../inversion/answers.js";
import type { Compound } from "../inversion/compound.js";
import { DENSITY } from "../inversion/question.js";

const POINTS = 6;

/**
 * The limit of a density from the right of 0, where no contour reaches.
 * @param size The magnitude over which the density changes.
 */
export function densityAtZero(densityAt: (x: number) => Estimate, size: number): Estimate {
  const points = geometric(size / 32, 0.5, POINTS);
  const nearest = densityAt(points[POINTS - 1]);
  const { method, scale = 0 } = nearest;
  if (nearest.value <= scale) return exact(0);
  const samples = [...points.slice(0, -1).map(densityAt), nearest];
  const [third, second, last] = samples.slice(-3).map(({ value }) => value);
  if (last < 0.6 * second) return exact(0);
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

// The density at 0 is in proportion to the mass there, unless the jumps never end.
const FAINT_LOG_ZERO = -70;
const CURVE_TOLERANCE = 1e-6;

/** A sum's density at 0, with an error that is small next to the rest of its curve. */
export function startOfDensity(compound: Compound, densities: Float64Array): number {
  if (compound.logZero() < FAINT_LOG_ZERO && compound.logZero() > -Infinity) return 0;
  let scale = 0;
  for (let i = 0; i < densities.length; i++) scale = Math.max(scale, densities[i]);
  const densityAt = (x: number): Estimate => ({
    ...answer(compound, { x, order: DENSITY, centre: 0, upper: false }, 0, scale, { aim: CURVE_TOLERANCE, enough: 1 }),
    scale: 10 * CURVE_TOLERANCE * scale,
  });
  return densityAtZero(densityAt, compound.size()).value;
}
