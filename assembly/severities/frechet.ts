import { expArray, expPair, logArray, logPair } from "../simd";
import { exponentials } from "../simulate/ziggurat";
import { logGamma } from "../special";
import { hazardAt, multiply, raise, standard, standardize, tailFromHazard, times } from "./arithmetic";

/** F(y) = exp(−((y − location)/scale)^−shape). */
@unmanaged
export class Frechet {
  location: f64;
  scale: f64;
  shape: f64;

  start(): f64 {
    return this.location;
  }

  end(): f64 {
    return Infinity;
  }

  tail(ys: usize, target: usize, count: i32, upper: bool): void {
    standardize(ys, target, count, this.location, this.scale);
    logArray(target, target, count);
    multiply(target, count, -this.shape);
    expArray(target, target, count);
    tailFromHazard(target, count, 1, !upper);
  }

  logConstant(): f64 {
    return Math.log(this.shape / this.scale);
  }

  logKernel(y: v128): v128 {
    const x = logPair(standard(y, this.location, this.scale));
    return f64x2.sub(times(-1 - this.shape, x), expPair(times(-this.shape, x)));
  }

  quantile(p: f64, q: f64): f64 {
    return this.location + this.scale * Math.pow(hazardAt(q, p), -1 / this.shape);
  }

  moment(order: i32): f64 {
    if (<f64>order >= this.shape) return Infinity;
    // The binomial expansion about the location, by Horner's rule.
    let sum = 1.0;
    let coefficient = 1.0;
    for (let j = 1; j <= order; j++) {
      coefficient *= (<f64>(order - j + 1) / <f64>j) * this.scale;
      sum = sum * this.location + coefficient * Math.exp(logGamma((this.shape - <f64>j) / this.shape));
    }
    return sum;
  }

  draw(target: usize, count: i32): void {
    exponentials(target, count, 1);
    raise(target, count, -1 / this.shape, this.location, this.scale);
  }
}
