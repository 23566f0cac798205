// A CAT bond on stationary Cox claims under an Esscher measure, by simulation in plain JavaScript. Shots and claims are
// exponential, so a period needs one Poisson count and one gamma total, and no claim is drawn by itself.
export const exponential = () => -Math.log(1 - Math.random());

let spare = NaN;

/** Marsaglia's polar method. */
export function normal() {
  const kept = spare;
  spare = NaN;
  if (!Number.isNaN(kept)) return kept;
  for (;;) {
    const x = 2 * Math.random() - 1;
    const y = 2 * Math.random() - 1;
    const square = x * x + y * y;
    if (square >= 1 || square === 0) continue;
    const scale = Math.sqrt((-2 * Math.log(square)) / square);
    spare = y * scale;
    return x * scale;
  }
}

/** Marsaglia and Tsang's method, for a shape of 1 or more. */
function gamma(shape) {
  const d = shape - 1 / 3;
  const c = 1 / Math.sqrt(9 * d);
  for (;;) {
    const x = normal();
    const root = 1 + c * x;
    if (root <= 0) continue;
    const cube = root * root * root;
    const u = Math.random();
    if (u < 1 - 0.0331 * x * x * x * x || Math.log(u) < 0.5 * x * x + d * (1 - cube + Math.log(cube))) return d * cube;
  }
}

/** By inversion, which is the quickest for the small means of one period. */
function poisson(mean) {
  let count = 0;
  for (let mass = Math.exp(-mean), left = Math.random() - mass; left > 0 && mass > 0; left -= mass) {
    mass *= mean / ++count;
  }
  return count;
}

/** The price and its standard error. The bond pays at the end of each of `periods` periods of length `period`. */
export function simulateCatBond(model, bond, paths) {
  const { rate, shotRate, decay, claimRate, theta, gamma: tilt } = model;
  const { trigger, coupon, period, periods, recovery, interest } = bond;
  const discounts = Float64Array.from({ length: periods }, (_, i) => Math.exp(-interest * period * (i + 1)));
  const growths = Float64Array.from({ length: periods }, (_, i) => Math.exp(decay * period * (i + 1)));
  const fade = Math.exp(-decay * period);
  // The tilted shots are a Poisson process in the logarithm of odds = tilt + shotRate/growth, with growth = exp(decay·t).
  const shrink = decay / rate;
  let [sum, squares] = [0, 0];
  for (let path = 0; path < paths; path++) {
    let intensity = gamma(rate / decay) / (shotRate + tilt);
    let odds = (shotRate + tilt) * Math.exp(-shrink * exponential());
    let total = 0;
    let value = 0;
    for (let i = 0; i < periods && total <= trigger; i++) {
      let [added, left] = [intensity, intensity * fade];
      for (let growth; (growth = shotRate / (odds - tilt)) < growths[i]; odds *= Math.exp(-shrink * exponential())) {
        const shot = exponential() / (shotRate + tilt * growth);
        added += shot;
        left += (shot * growth) / growths[i];
      }
      const count = poisson((theta * (added - left)) / decay);
      intensity = left;
      if (count > 0) total += gamma(count) / claimRate;
      if (total <= trigger) value += coupon * discounts[i];
    }
    value += discounts[periods - 1] * (total <= trigger ? 1 : recovery);
    sum += value;
    squares += value * value;
  }
  const price = sum / paths;
  return { price, standardError: Math.sqrt((squares / paths - price * price) / paths) };
}
