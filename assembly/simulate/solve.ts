/** Where a function of time leaves its slope. */
export const SLOPE = memory.data(8, 8);

/**
 * The time from `low` to `high` at which `rising.cumulated(origin, time)` reaches `level`. Newton's method, with
 * bisection wherever a step would leave the bracket or fails to halve.
 */
export function timeOf<Rising>(rising: Rising, origin: f64, level: f64, low: f64, high: f64, guess: f64): f64 {
  const tolerance = 1e-13 * max(abs(low), abs(high));
  let time = min(max(guess, low), high);
  let lastStep = Infinity;
  while (high - low > tolerance) {
    const miss = rising.cumulated(origin, time) - level;
    if (miss < 0) low = time;
    else high = time;
    const step = miss / load<f64>(SLOPE);
    if (abs(step) <= tolerance) break;
    const next =
      time - step > low && time - step < high && abs(step) < 0.5 * lastStep ? time - step : 0.5 * (low + high);
    lastStep = abs(next - time);
    time = next;
  }
  return time;
}
