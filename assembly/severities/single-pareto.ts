import { expArray, log1pArray, log1pPair } from "../simd";
import { exponentials } from "../simulate/ziggurat";
import { hazardAt, multiply, standard, standardize, tailFromHazard, times } from "./arithmetic";

/** S(y) = (min/y)^shape. */
@unmanaged
export class SinglePareto {
  shape: f64;
  min: f64;

  start(): f64 {
    return this.min;
  }

  end(): f64 {
    return Infinity;
  }

  tail(ys: usize, target: usize, count: i32, upper: bool): void {
    standardize(ys, target, count, this.min, this.min);
    log1pArray(target, target, count);
    tailFromHazard(target, count, this.shape, upper);
  }

  logConstant(): f64 {
    return Math.log(this.shape) - Math.log(this.min);
  }

  logKernel(y: v128): v128 {
    return times(-1 - this.shape, log1pPair(standard(y, this.min, this.min)));
  }

  quantile(p: f64, q: f64): f64 {
    return this.min * Math.exp(hazardAt(p, q) / this.shape);
  }

  moment(order: i32): f64 {
    const k = <f64>order;
    return k < this.shape ? Math.pow(this.min, k) * (this.shape / (this.shape - k)) : Infinity;
  }

  draw(target: usize, count: i32): void {
    exponentials(target, count, 1 / this.shape);
    expArray(target, target, count);
    multiply(target, count, this.min);
  }
}
