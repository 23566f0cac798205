// Curves, held as their integrals from time 0.
import { get, set } from "../memory";
import { lastCosPair, sinCosOfTurnsPair } from "../simd";
import { first } from "../simd/pair";
import { SLOPE, timeOf } from "./solve";

const enum Kind {
  Constant,
  Seasonal,
  Table,
}

/** The coefficients of one piece of a table: a polynomial in x, which runs from −1 to 1 across the piece. */
const TERMS = 10;

/** The edges of the pieces follow this record, and then their coefficients, lowest power first. */
@unmanaged
class Table {
  kind: f64;
  pieces: f64;

  valueAt(time: f64): f64 {
    const edges = changetype<usize>(this) + offsetof<Table>();
    const pieces = <i32>this.pieces;
    let piece = 0;
    for (let left = pieces; left > 1; left -= left >> 1) {
      const middle = piece + (left >> 1);
      piece = select<i32>(middle, piece, get(edges, middle) <= time);
    }
    const scale = 2 / (get(edges, piece + 1) - get(edges, piece));
    const x = (time - get(edges, piece)) * scale - 1;
    let value = 0.0;
    let slope = 0.0;
    for (let power = TERMS - 1; power >= 0; power--) {
      slope = slope * x + value;
      value = value * x + get(edges, pieces + 1 + piece * TERMS + power);
    }
    store<f64>(SLOPE, slope * scale);
    return value;
  }
}

/** A constant has only the mean. */
@unmanaged
export class Curve {
  kind: f64;
  mean: f64;
  amplitude: f64;
  period: f64;
  peak: f64;

  /** The integral up to `time`, and the curve itself in SLOPE. */
  integral(time: f64): f64 {
    if (this.kind == Kind.Table) return changetype<Table>(this).valueAt(time);
    const mean = this.mean;
    store<f64>(SLOPE, mean);
    if (this.kind == Kind.Constant) return mean * time;
    const turns = f64x2.div(f64x2(time - this.peak, -this.peak), f64x2.splat(this.period));
    const sines = sinCosOfTurnsPair(turns);
    store<f64>(SLOPE, mean * (1 + this.amplitude * first(lastCosPair())));
    const wave = first(sines) - f64x2.extract_lane(sines, 1);
    return mean * (time + (this.amplitude * this.period * wave) / (2 * Math.PI));
  }

  /** The form that `timeOf` takes. */
  @inline
  cumulated(origin: f64, time: f64): f64 {
    return this.integral(time) - origin;
  }

  get isConstant(): bool {
    return this.kind == Kind.Constant;
  }

  /** Turns fractions of the integral from `from` to `to` into the times at which they are reached. */
  invert(values: usize, count: i32, from: f64, to: f64): void {
    const start = this.integral(from);
    const whole = this.integral(to) - start;
    for (let i = 0; i < count; i++) {
      const fraction = get(values, i);
      set(values, i, timeOf(this, start, fraction * whole, from, to, from + fraction * (to - from)));
    }
  }
}

const WAVE = changetype<Curve>(memory.data(offsetof<Curve>(), 8));

/** A seasonal curve at `time`, or its integral up to then. */
export function seasonal(mean: f64, amplitude: f64, period: f64, peak: f64, time: f64, integrate: bool): f64 {
  WAVE.kind = Kind.Seasonal;
  WAVE.mean = mean;
  WAVE.amplitude = amplitude;
  WAVE.period = period;
  WAVE.peak = peak;
  const integral = WAVE.integral(time);
  return integrate ? integral : load<f64>(SLOPE);
}
