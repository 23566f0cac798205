// Bernegger's damage ratio x = y/scale. With k = −log b and u = expm1(k·x)/expm1(k), its survival below a total loss is
// 1/(1 + (g − 1)·u), one form for all four of his cases. Given a partial loss, the odds of x or less are g·u/(1 − u).
import { getPair, set, setPair } from "../memory";
import { expm1Pair, logPair } from "../simd";
import { uniform } from "../simulate/random";
import { pair, standard, times } from "./arithmetic";

// With a smaller k, u is x to the last bit.
const LEAST_K: f64 = 1e-18;
// The moments' integrand is analytic within π of the real line, so the trapezoid rule errs by about exp(−2π²/step).
const STEP: f64 = 0.25;
// The logistic density is below 1e-17 from here on.
const WIDEST_LOGIT: f64 = 40;

/** The ratio at which the probabilities of less and of more are in the proportion p to q. */
function ratioAt(k: f64, g: f64, p: f64, q: f64): f64 {
  const whole = p + q * g;
  const change = (p / whole) * Math.expm1(k);
  return min((change > -0.5 ? Math.log1p(change) : Math.log((q * g + p * Math.exp(k)) / whole)) / k, 1);
}


@unmanaged
export class Mbbefd {
  /** It is 0 for one of Swiss Re's curves, whose c is then in place of g. */
  b: f64;
  gOrC: f64;
  scale: f64;

  start(): f64 {
    return 0;
  }

  end(): f64 {
    return this.scale;
  }

  private k(): f64 {
    const k = this.b > 0 ? -Math.log(this.b) : 0.15 * this.gOrC * (1 + this.gOrC) - 3.1;
    return abs(k) < LEAST_K ? LEAST_K : k;
  }

  private g(): f64 {
    return this.b > 0 ? this.gOrC : Math.exp((0.78 + 0.12 * this.gOrC) * this.gOrC);
  }

  atom(): f64 {
    return 1 / this.g();
  }

  /** g·u, and below it 1 − u, each with its own digits. */
  private less(y: v128, k: f64, g: f64): v128 {
    return times(g, f64x2.div(expm1Pair(times(k, standard(y, 0, this.scale))), expm1Pair(pair(k))));
  }

  private more(y: v128, k: f64): v128 {
    return f64x2.div(expm1Pair(times(k, standard(y, this.scale, this.scale))), expm1Pair(pair(-k)));
  }

  tail(ys: usize, target: usize, count: i32, upper: bool): void {
    const k = this.k();
    const g = this.g();
    for (let i = 0; i < count; i += 2) {
      const y = f64x2.min(f64x2.max(getPair(ys, i), pair(0)), pair(this.scale));
      const less = this.less(y, k, g);
      const more = this.more(y, k);
      setPair(target, i, f64x2.abs(f64x2.div(upper ? more : less, f64x2.add(less, more))));
    }
  }

  logConstant(): f64 {
    const k = this.k();
    return Math.log(this.g()) + Math.log(k / Math.expm1(k)) - Math.log(this.scale);
  }

  logKernel(y: v128): v128 {
    const k = this.k();
    const whole = f64x2.add(this.less(y, k, this.g()), this.more(y, k));
    return f64x2.sub(times(k, standard(y, 0, this.scale)), times(2, logPair(whole)));
  }

  quantile(p: f64, q: f64): f64 {
    return this.scale * ratioAt(this.k(), this.g(), p, q);
  }

  /** The mean of the quantile's power, by the trapezoid rule in the logit of the probability. */
  moment(order: i32): f64 {
    const k = this.k();
    const g = this.g();
    const last = min(WIDEST_LOGIT + Math.log(g) + max(-k, 0), 700);
    let sum = 0.0;
    for (let logit = -WIDEST_LOGIT; logit < last; logit += STEP) {
      const q = 1 / (1 + Math.exp(logit));
      const p = 1 / (1 + Math.exp(-logit));
      sum += Math.pow(ratioAt(k, g, p, q), order) * p * q;
    }
    return STEP * sum * Math.pow(this.scale, order);
  }

  draw(target: usize, count: i32): void {
    const k = this.k();
    const g = this.g();
    for (let i = 0; i < count; i++) {
      const q = uniform();
      set(target, i, this.scale * ratioAt(k, g, 1 - q, q));
    }
  }
}
