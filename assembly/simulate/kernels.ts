// Kernels. Each is G(lag) = immediate + scale·(a form that starts at 0), and g is the slope of G.
import { get, getPair, set, setPair } from "../memory";
import { pair } from "../severities/arithmetic";
import { expm1Pair, logPair } from "../simd";
import { mulAdd, one } from "../simd/pair";
import { Curve } from "./curves";
import { record } from "./plan";
import { SLOPE, timeOf } from "./solve";

const enum Form {
  /** 1 − exp(−a·lag), with b = 1/a. */
  Exponential,
  /** A slope of 1 up to the lag a, and of b from then on. */
  Linear,
  /** lag/(lag + a). */
  Rational,
  /** Decay at the curve a. The table b holds, for each time, the integral of g from then to the horizon. */
  VaryingDecay,
}


@unmanaged
export class Kernel {
  form: f64;
  immediate: f64;
  scale: f64;
  a: f64;
  b: f64;

  /** G for a shot at `origin`, and g in SLOPE. */
  cumulated(origin: f64, time: f64): f64 {
    const lag = time - origin;
    const a = this.a;
    let value: f64;
    let slope: f64;
    if (this.form == Form.Exponential) {
      value = -Math.expm1(-a * lag);
      slope = a * Math.exp(-a * lag);
    } else if (this.form == Form.Linear) {
      value = min(lag, a) + this.b * max(lag - a, 0);
      slope = lag <= a ? 1 : this.b;
    } else if (this.form == Form.Rational) {
      value = lag / (lag + a);
      slope = a / (lag + a) / (lag + a);
    } else {
      const rate = record<Curve>(a);
      const remaining = record<Curve>(this.b);
      slope = Math.exp(rate.integral(origin) - rate.integral(time));
      value = max(remaining.integral(origin) - slope * remaining.integral(time), 0);
    }
    store<f64>(SLOPE, this.scale * slope);
    return this.immediate + this.scale * value;
  }

  /** G, or g if not `cumulate`, at `time` for a shot at each origin. It is 0 for a shot that is yet to come. */
  respond(origins: usize, target: usize, count: i32, time: f64, cumulate: bool): void {
    if (this.form == Form.Exponential && cumulate) {
      const rate = pair(this.a);
      for (let i = 0; i < count; i += 2) {
        const lead = f64x2.sub(getPair(origins, i), pair(time));
        const risen = f64x2.mul(pair(this.scale), inline.always(expm1Pair(f64x2.mul(rate, lead))));
        setPair(target, i, v128.and(f64x2.sub(pair(this.immediate), risen), f64x2.le(lead, pair(0))));
      }
      return;
    }
    for (let i = 0; i < count; i++) {
      const origin = get(origins, i);
      const value = origin > time ? 0 : this.cumulated(origin, time);
      set(target, i, cumulate || origin > time ? value : load<f64>(SLOPE));
    }
  }

  /** Turns levels of G into the first times, up to `to`, at which the shots at `origins` reach them. */
  invert(origins: usize, levels: usize, count: i32, to: f64): void {
    // Beside the horizon, log(1 + x) loses digits of a time only if the kernel is slow.
    if (this.form == Form.Exponential && this.a * to >= 0.01) return this.invertExponential(origins, levels, count, to);
    for (let i = 0; i < count; i++) set(levels, i, min(this.timeAt(get(origins, i), get(levels, i), to), to));
  }

  private invertExponential(origins: usize, levels: usize, count: i32, to: f64): void {
    // Left as it was, the lane after an odd count could send the log down its slow path.
    set(levels, count, 0);
    const immediate = pair(this.immediate);
    const inverseScale = pair(this.scale > 0 ? 1 / this.scale : 0);
    for (let i = 0; i < count; i += 2) {
      const rest = mulAdd(f64x2.sub(immediate, getPair(levels, i)), inverseScale, one());
      const lead = f64x2.mul(inline.always(logPair(f64x2.pmax(pair(0), f64x2.pmin(one(), rest)))), pair(this.b));
      setPair(levels, i, f64x2.pmin(pair(to), f64x2.sub(getPair(origins, i), lead)));
    }
  }

  timeAt(origin: f64, level: f64, to: f64): f64 {
    if (level <= this.immediate || this.scale == 0) return origin;
    const value = (level - this.immediate) / this.scale;
    const a = this.a;
    if (this.form == Form.Exponential) return origin - Math.log1p(-min(value, 1)) / a;
    if (this.form == Form.Linear) return origin + (value > a && this.b > 0 ? a + (value - a) / this.b : value);
    if (this.form == Form.Rational) return origin + (a * value) / max(1 - value, 0);
    return timeOf(this, origin, level, origin, to, origin + level);
  }
}

export function responses(kernel: f64, origins: usize, target: usize, count: i32, time: f64, cumulate: bool): void {
  record<Kernel>(kernel).respond(origins, target, count, time, cumulate);
}
