import { expArray, expPair, logArray, logPair } from "../simd";
import { exponentials } from "../simulate/ziggurat";
import { logGamma } from "../special";
import { hazardAt, multiply, raise, standard, standardize, tailFromHazard, times } from "./arithmetic";

/** S(y) = exp(−(y/scale)^shape). */
@unmanaged
export class Weibull {
  shape: f64;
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
    multiply(target, count, this.shape);
    expArray(target, target, count);
    tailFromHazard(target, count, 1, upper);
  }

  logConstant(): f64 {
    return Math.log(this.shape / this.scale);
  }

  logKernel(y: v128): v128 {
    const x = logPair(standard(y, 0, this.scale));
    return f64x2.sub(times(this.shape - 1, x), expPair(times(this.shape, x)));
  }

  quantile(p: f64, q: f64): f64 {
    return this.scale * Math.pow(hazardAt(p, q), 1 / this.shape);
  }

  moment(order: i32): f64 {
    const k = <f64>order;
    return Math.exp(k * Math.log(this.scale) + logGamma(1 + k / this.shape));
  }

  draw(target: usize, count: i32): void {
    exponentials(target, count, 1);
    raise(target, count, 1 / this.shape, 0, this.scale);
  }
}
