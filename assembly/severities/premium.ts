// What the families' closed forms of the Esscher premium, ∫ D(s)·E[Y·exp(−γ·D(s)·Y)] ds, share.

// Rows past these bounds are left to the general path, which knows what to refuse and what has lost its digits.
const STEEPEST_GROWTH: f64 = 30;
const LEAST_PERPETUAL_INTEREST: f64 = 1e-3;
const LOWEST_TILT: f64 = -0.99;
const HIGHEST_TILT: f64 = 100;

/** The addresses of the columns: the family's three parameters, and then the terms. */
@unmanaged
export class Columns {
  a: usize;
  b: usize;
  c: usize;
  gamma: usize;
  interest: usize;
  horizon: usize;
}

/** @param tilt γ times the severity's scale. */
export function isPlain(tilt: f64, interest: f64, horizon: f64): bool {
  if (horizon == Infinity ? interest < LEAST_PERPETUAL_INTEREST : abs(interest * horizon) > STEEPEST_GROWTH) {
    return false;
  }
  const furthest = interest < 0 && tilt != 0 ? tilt * Math.exp(-interest * horizon) : tilt;
  return furthest >= LOWEST_TILT && furthest <= HIGHEST_TILT;
}

export function annuity(interest: f64, horizon: f64): f64 {
  const growth = -interest * horizon;
  return abs(growth) < 1e-17 ? horizon : Math.expm1(growth) / -interest;
}
