// The Esscher premium of discounted claims at unit rate, ∫ D(s)·E[Y·exp(−γ·D(s)·Y)] ds, over columns of parameters.
import { gumbelPremiums } from "../gumbel";
import { get, set } from "../memory";
import { severityMoment } from "../severities";

export { gumbelPremiumByQuadrature, gumbelPremiums } from "../gumbel";
export { heapBase } from "../memory";

// The families' codes.
const EXPONENTIAL = 0;
const GAMMA = 1;
const TRUNCATED_GUMBEL = 4;

// Rows past these bounds are left to the general path, which knows what to refuse and what has lost its digits.
const STEEPEST_GROWTH: f64 = 30;
const LEAST_PERPETUAL_INTEREST: f64 = 1e-3;
const LOWEST_TILT: f64 = -0.99;
const HIGHEST_TILT: f64 = 100;

const BLOCK = 128;
const TILTS = memory.data(8 * BLOCK + 64, 16);
const HORIZONS = memory.data(8 * BLOCK + 64, 16);

/** @param tilt γ times the severity's scale. */
function isPlain(tilt: f64, interest: f64, horizon: f64): bool {
  if (horizon == Infinity ? interest < LEAST_PERPETUAL_INTEREST : abs(interest * horizon) > STEEPEST_GROWTH) {
    return false;
  }
  const furthest = interest < 0 && tilt != 0 ? tilt * Math.exp(-interest * horizon) : tilt;
  return furthest >= LOWEST_TILT && furthest <= HIGHEST_TILT;
}

function annuity(interest: f64, horizon: f64): f64 {
  const growth = -interest * horizon;
  return abs(growth) < 1e-17 ? horizon : Math.expm1(growth) / -interest;
}

/** (ĝ(γ·D) − ĝ(γ))/(δγ) for ĝ(u) = (1 + u/rate)^−shape, with the difference taken analytically. */
function gammaPremium(shape: f64, rate: f64, gamma: f64, interest: f64, horizon: f64): f64 {
  const reach = annuity(interest, horizon) / (rate + gamma * Math.exp(-interest * horizon));
  const step = gamma * interest * reach;
  const slope = abs(step) * max(shape, 1) < 1e-17 ? shape : Math.expm1(shape * Math.log1p(step)) / step;
  const transform = Math.exp(-shape * Math.log1p(gamma / rate));
  // A transform that has all but underflowed has few digits.
  return transform < 1e-200 ? NaN : transform * slope * reach;
}

function premium(code: i32, a: f64, b: f64, c: f64, gamma: f64, interest: f64, horizon: f64): f64 {
  if (gamma == 0) {
    return isPlain(0, interest, horizon) ? annuity(interest, horizon) * severityMoment(code, a, b, c, 1) : NaN;
  }
  if (code != EXPONENTIAL && code != GAMMA) return NaN;
  const rate = code == GAMMA ? b : a;
  if (!isPlain(gamma / rate, interest, horizon)) return NaN;
  return gammaPremium(code == GAMMA ? a : 1, rate, gamma, interest, horizon);
}

/** `a`, `b` and `c` are the family's parameters, all valid. A row that has no closed form here gets NaN. */
export function claimPremiums(
  code: i32,
  a: usize,
  b: usize,
  c: usize,
  gamma: usize,
  interest: usize,
  horizon: usize,
  target: usize,
  count: i32,
): void {
  if (code != TRUNCATED_GUMBEL) {
    for (let i = 0; i < count; i++) {
      set(target, i, premium(code, get(a, i), get(b, i), get(c, i), get(gamma, i), get(interest, i), get(horizon, i)));
    }
    return;
  }
  for (let start = 0; start < count; start += BLOCK) {
    const length = min(BLOCK, count - start);
    for (let i = 0, row = start; i < length; i++, row++) {
      const plain = isPlain(get(gamma, row) * get(b, row), get(interest, row), get(horizon, row));
      set(TILTS, i, plain ? get(gamma, row) : 0);
      set(HORIZONS, i, plain ? get(horizon, row) : 0);
    }
    const offset = (<usize>start) << 3;
    gumbelPremiums(a + offset, b + offset, TILTS, interest + offset, HORIZONS, target + offset, length);
    for (let i = 0; i < length; i++) if (get(HORIZONS, i) == 0) set(target, start + i, NaN);
  }
}
