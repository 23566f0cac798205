import { getPair, set, setPair } from "../memory";
import { expArray, expPair, log1pPair, logArray, logPair } from "../simd";
import { exponential } from "../simulate/ziggurat";
import { logBeta } from "../special";
import { hazardAt, multiply, pair, softplus, standard, standardize, tailFromHazard, times } from "./arithmetic";

/** S(y) = (1 + (y/scale)^shape2)^−shape1. The power may overflow while S is far from 0, so only its log is formed. */
@unmanaged
export class Burr {
  shape1: f64;
  shape2: f64;
  scale: f64;

  start(): f64 {
    return 0;
  }

  end(): f64 {
    return Infinity;
  }

  tail(ys: usize, target: usize, count: i32, upper: bool): void {
    standardize(ys, target, count, 0, this.scale);
    logArray(target, target, count);
    for (let i = 0; i < count; i += 2) setPair(target, i, softplus(times(this.shape2, getPair(target, i))));
    tailFromHazard(target, count, this.shape1, upper);
  }

  logConstant(): f64 {
    return Math.log((this.shape1 * this.shape2) / this.scale);
  }

  logKernel(y: v128): v128 {
    const x = logPair(standard(y, 0, this.scale));
    const below = times(this.shape2 - 1, f64x2.min(x, pair(0)));
    const above = times(-1 - this.shape1 * this.shape2, f64x2.max(x, pair(0)));
    const bend = times(-1 - this.shape1, log1pPair(expPair(times(-this.shape2, f64x2.abs(x)))));
    return f64x2.add(f64x2.add(below, above), bend);
  }

  quantile(p: f64, q: f64): f64 {
    const h = hazardAt(p, q) / this.shape1;
    return this.scale * (h > 40 ? Math.exp(h / this.shape2) : Math.pow(Math.expm1(h), 1 / this.shape2));
  }

  moment(order: i32): f64 {
    const k = <f64>order;
    const power = k / this.shape2;
    if (power >= this.shape1 || k >= this.shape1 * this.shape2) return Infinity;
    return Math.exp(k * Math.log(this.scale) + Math.log(this.shape1) + logBeta(1 + power, this.shape1 - power));
  }

  draw(target: usize, count: i32): void {
    for (let i = 0; i < count; i++) {
      // exp(hazard) may overflow where its root does not.
      const hazard = exponential() / this.shape1;
      set(target, i, (hazard > 40 ? hazard : Math.log(Math.expm1(hazard))) / this.shape2);
    }
    expArray(target, target, count);
    multiply(target, count, this.scale);
  }
}
