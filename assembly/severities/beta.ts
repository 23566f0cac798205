import { get, set } from "../memory";
import { log1pPair, logPair } from "../simd";
import { beta } from "../simulate/variates";
import { betaP, logBeta } from "../special";
import { pair, standard, times } from "./arithmetic";

// Beyond this logit, x or 1 − x underflows.
const WIDEST_LOGIT: f64 = 745;

/**
 * The logit of the x with betaP(a, b, x) = p. The log of that probability is concave in the logit, so Newton's
 * method converges from anywhere; bisection takes over where the probability underflows.
 */
function logitAt(a: f64, b: f64, p: f64): f64 {
  const logNorm = logBeta(a, b);
  let low = -WIDEST_LOGIT;
  let high = WIDEST_LOGIT;
  let logit = Math.log(a / b);
  for (let pass = 0; pass < 200; pass++) {
    const odds = Math.exp(-abs(logit));
    const small = odds / (1 + odds);
    const large = 1 / (1 + odds);
    const value = logit < 0 ? betaP(a, b, small, large) : betaP(a, b, large, small);
    if (value < p) low = logit;
    else high = logit;
    const slope = Math.exp((logit < 0 ? a : -b) * logit - (a + b) * Math.log1p(odds) - logNorm) / value;
    const miss = Math.log(value / p);
    const next = logit - miss / slope;
    if (abs(miss) < 1e-9 && abs(next - logit) < 1e-9) return next;
    logit = next > low && next < high ? next : 0.5 * (low + high);
    if (high - low <= 1e-15 * abs(logit)) break;
  }
  return logit;
}

/** A beta on [0, scale]. */
@unmanaged
export class Beta {
  shape1: f64;
  shape2: f64;
  scale: f64;

  start(): f64 {
    return 0;
  }

  end(): f64 {
    return this.scale;
  }

  tail(ys: usize, target: usize, count: i32, upper: bool): void {
    for (let i = 0; i < count; i++) {
      const y = min(max(get(ys, i), 0), this.scale);
      const x = y / this.scale;
      const rest = (this.scale - y) / this.scale;
      set(target, i, upper ? betaP(this.shape2, this.shape1, rest, x) : betaP(this.shape1, this.shape2, x, rest));
    }
  }

  logConstant(): f64 {
    return -logBeta(this.shape1, this.shape2) - Math.log(this.scale);
  }

  logKernel(y: v128): v128 {
    const x = standard(y, 0, this.scale);
    // 1 − x = 1/(1 + odds) keeps its digits at both ends.
    const odds = f64x2.div(y, f64x2.sub(pair(this.scale), y));
    return f64x2.add(times(this.shape1 - 1, logPair(x)), times(1 - this.shape2, log1pPair(odds)));
  }

  quantile(p: f64, q: f64): f64 {
    const logit = p < q ? logitAt(this.shape1, this.shape2, p) : -logitAt(this.shape2, this.shape1, q);
    return this.scale / (1 + Math.exp(-logit));
  }

  moment(order: i32): f64 {
    let product = 1.0;
    for (let j = 0; j < order; j++) {
      product *= this.scale * ((this.shape1 + <f64>j) / (this.shape1 + this.shape2 + <f64>j));
    }
    return product;
  }

  draw(target: usize, count: i32): void {
    for (let i = 0; i < count; i++) set(target, i, this.scale * beta(this.shape1, this.shape2));
  }
}
