import { gumbelPremiums } from "../gumbel";
import { from, get, getPair, set, setPair } from "../memory";
import { expArray, expPair, expm1Array, expm1Pair } from "../simd";
import { uniform } from "../simulate/random";
import { exponential } from "../simulate/ziggurat";
import { gammaP, logGamma } from "../special";
import { multiply, pair, standard, standardize, times } from "./arithmetic";
import { Columns, isPlain } from "./premium";

// With the location this many scales below 0, the law is exponential to the last bit, and stays so further down.
const LOWEST_LOCATION: f64 = -40;
// The moments' integrand is analytic within π/2 of the real line, so the trapezoid rule errs by about exp(−π²/step).
const STEP: f64 = 0.25;

const BLOCK = 128;
const TILTS = memory.data(8 * BLOCK + 64, 16);
const HORIZONS = memory.data(8 * BLOCK + 64, 16);

/** A Gumbel given y ≥ 0. Below, t = exp((location − y)/scale), and c is t at y = 0: S(y) = (1 − e^−t)/(1 − e^−c). */
@unmanaged
export class TruncatedGumbel {
  location: f64;
  scale: f64;

  start(): f64 {
    return 0;
  }

  end(): f64 {
    return Infinity;
  }

  private mode(): f64 {
    return max(this.location, LOWEST_LOCATION * this.scale);
  }

  private c(): f64 {
    return Math.exp(min(this.mode() / this.scale, 700));
  }

  /** The Gumbel's mass above 0. */
  private mass(): f64 {
    return -Math.expm1(-this.c());
  }

  tail(ys: usize, target: usize, count: i32, upper: bool): void {
    standardize(ys, target, count, 0, 1);
    if (upper) this.survival(target, count);
    else this.cdf(target, count);
  }

  private survival(ys: usize, count: i32): void {
    const mass = this.mass();
    const anchor = max(this.location, 0);
    for (let i = 0; i < count; i += 2) setPair(ys, i, standard(getPair(ys, i), anchor, -this.scale));
    expArray(ys, ys, count);
    if (this.location >= 0) {
      multiply(ys, count, -1);
      expm1Array(ys, ys, count);
      for (let i = 0; i < count; i += 2) {
        setPair(ys, i, f64x2.min(f64x2.div(f64x2.abs(getPair(ys, i)), pair(mass)), pair(1)));
      }
      return;
    }
    // Here t underflows before the survival does, so t/c is kept as a factor.
    const c = this.c();
    for (let i = 0; i < count; i += 2) {
      const decay = getPair(ys, i);
      const minusT = f64x2.min(times(-c, decay), pair(-1e-100));
      const value = f64x2.mul(decay, times(c / mass, f64x2.div(expm1Pair(minusT), minusT)));
      setPair(ys, i, v128.bitselect(pair(1), f64x2.min(value, pair(1)), f64x2.eq(decay, pair(1))));
    }
  }

  private cdf(ys: usize, count: i32): void {
    const c = this.c();
    const mass = this.mass();
    for (let i = 0; i < count; i++) {
      const y = get(ys, i);
      const t = Math.exp((this.mode() - y) / this.scale);
      set(ys, i, Math.exp(-t) * (-Math.expm1(c * Math.expm1(-y / this.scale)) / mass));
    }
  }

  logConstant(): f64 {
    return -Math.log(this.scale) - Math.log(this.mass());
  }

  logKernel(y: v128): v128 {
    const logT = standard(y, this.mode(), -this.scale);
    return f64x2.sub(logT, expPair(logT));
  }

  quantile(p: f64, q: f64): f64 {
    const c = this.c();
    const mass = this.mass();
    // 1 − t/c, which holds the digits of a quantile near 0.
    const drop = Math.log1p(p * Math.expm1(c)) / c;
    if (drop < 0.5) return -this.scale * Math.log1p(-drop);
    if (p < q) return this.mode() - this.scale * Math.log(-Math.log(Math.exp(-c) + p * mass));
    const above = max(q * mass, 1e-100);
    const tOverQ = mass * (-Math.log1p(-above) / above);
    if (this.location < 0) return -this.scale * (Math.log(q) + Math.log(tOverQ / c));
    return this.location - this.scale * (Math.log(q) + Math.log(tOverQ));
  }

  /** The trapezoid rule in u, where y = scale·log(1 + exp(u)). */
  moment(order: i32): f64 {
    const z = this.mode() / this.scale;
    const peak = max(z, 0);
    const unit = max(z, 1);
    const last = <f64>(40 + 3 * order);
    let sum = 0.0;
    for (let offset: f64 = z > 6 ? -5 : -20 - peak; offset < last; offset += STEP) {
      const u = peak + offset;
      const odds = Math.exp(-u);
      const excess = Math.log1p(odds);
      const y = u > 0 ? u + excess : Math.log1p(1 / odds);
      const t = Math.exp(z - peak - offset - excess);
      sum += (Math.pow(y / unit, order) * t * Math.exp(-t)) / (1 + odds);
    }
    sum *= STEP / this.mass();
    for (let j = 0; j < order; j++) sum *= unit * this.scale;
    return sum;
  }

  /** E[exp(−γY); Y > y] = exp(−γ·location)·lowerGamma(1 + γ·scale, t)/(1 − e^−c). */
  tiltedTail(gamma: f64, ys: usize, target: usize, count: i32): void {
    const a = 1 + gamma * this.scale;
    const logMass = Math.log(this.mass());
    const whole = logGamma(a) - gamma * this.location - logMass;
    for (let i = 0; i < count; i++) {
      const y = max(get(ys, i), 0);
      const t = Math.exp((this.mode() - y) / this.scale);
      if (t > a + 1) {
        set(target, i, Math.exp(whole) * gammaP(a, t));
        continue;
      }
      // lowerGamma = t^a·e^−t·Σ t^n/(a·…·(a + n)), with every factor that could overflow gathered in one exponent.
      const exponent = (this.mode() - a * y) / this.scale - t - logMass - Math.log(a);
      let sum = 1.0;
      if (exponent > -800) {
        for (let n = 1.0, term = 1.0; term > 1e-17 * sum; n++) {
          term *= t / (a + n);
          sum += term;
        }
      }
      set(target, i, Math.exp(exponent) * sum);
    }
  }

  draw(target: usize, count: i32): void {
    for (let i = 0; i < count; i++) {
      let size: f64;
      if (this.location < 0) {
        const q = uniform();
        size = this.quantile(1 - q, q);
      } else {
        do size = this.location - this.scale * Math.log(exponential());
        while (size < 0);
      }
      set(target, i, size);
    }
  }

  premiums(columns: Columns, target: usize, count: i32): void {
    for (let start = 0; start < count; start += BLOCK) {
      const length = min(BLOCK, count - start);
      for (let i = 0, row = start; i < length; i++, row++) {
        const gamma = get(columns.gamma, row);
        const plain = isPlain(gamma * get(columns.b, row), get(columns.interest, row), get(columns.horizon, row));
        set(TILTS, i, plain ? gamma : 0);
        set(HORIZONS, i, plain ? get(columns.horizon, row) : 0);
      }
      const interest = from(columns.interest, start);
      gumbelPremiums(
        from(columns.a, start),
        from(columns.b, start),
        TILTS,
        interest,
        HORIZONS,
        from(target, start),
        length,
      );
      for (let i = 0; i < length; i++) if (get(HORIZONS, i) == 0) set(target, start + i, NaN);
    }
  }
}
