import { log1pArray, log1pPair } from "../simd";
import { hazardAt, standard, standardize, tailFromHazard, times } from "./arithmetic";
import { drawGeneralizedParetos } from "./generalized-pareto";

/** S(y) = (1 + y/scale)^−shape. */
@unmanaged
export class Pareto {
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
    log1pArray(target, target, count);
    tailFromHazard(target, count, this.shape, upper);
  }

  logConstant(): f64 {
    return Math.log(this.shape / this.scale);
  }

  logKernel(y: v128): v128 {
    return times(-1 - this.shape, log1pPair(standard(y, 0, this.scale)));
  }

  quantile(p: f64, q: f64): f64 {
    return this.scale * Math.expm1(hazardAt(p, q) / this.shape);
  }

  moment(order: i32): f64 {
    if (<f64>order >= this.shape) return Infinity;
    let product = 1.0;
    for (let j = 1; j <= order; j++) product *= <f64>j * (this.scale / (this.shape - <f64>j));
    return product;
  }

  draw(target: usize, count: i32): void {
    drawGeneralizedParetos(target, count, 0, this.scale / this.shape, 1 / this.shape);
  }
}
