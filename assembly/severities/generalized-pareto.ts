import { expm1Array, log1pArray, log1pPair } from "../simd";
import { exponentials } from "../simulate/ziggurat";
import { hazardAt, multiply, pair, standard, standardize, stretch, tailFromHazard, times } from "./arithmetic";

// A smaller shape changes no digit of any survival above 1e-300.
const NEGLIGIBLE_SHAPE: f64 = 1e-22;

export function drawGeneralizedParetos(target: usize, count: i32, location: f64, scale: f64, shape: f64): void {
  const isExponential = abs(shape) < NEGLIGIBLE_SHAPE;
  exponentials(target, count, isExponential ? 1 : shape);
  if (!isExponential) expm1Array(target, target, count);
  stretch(target, count, location, isExponential ? scale : scale / shape);
}

/** S(y) = (1 + shape·(y − location)/scale)^(−1/shape). */
@unmanaged
export class GeneralizedPareto {
  location: f64;
  scale: f64;
  shape: f64;

  start(): f64 {
    return this.location;
  }

  end(): f64 {
    return this.shape < 0 ? this.location - this.scale / this.shape : Infinity;
  }

  private isExponential(): bool {
    return abs(this.shape) < NEGLIGIBLE_SHAPE;
  }

  tail(ys: usize, target: usize, count: i32, upper: bool): void {
    standardize(ys, target, count, this.location, this.scale);
    if (!this.isExponential()) {
      multiply(target, count, this.shape, -1);
      log1pArray(target, target, count);
    }
    tailFromHazard(target, count, this.isExponential() ? 1 : 1 / this.shape, upper);
  }

  logConstant(): f64 {
    return -Math.log(this.scale);
  }

  logKernel(y: v128): v128 {
    const x = standard(y, this.location, this.scale);
    if (this.isExponential()) return f64x2.neg(x);
    return times(-(1 + this.shape) / this.shape, log1pPair(f64x2.pmax(times(this.shape, x), pair(-1))));
  }

  quantile(p: f64, q: f64): f64 {
    const hazard = hazardAt(p, q);
    return this.location + this.scale * (this.isExponential() ? hazard : Math.expm1(this.shape * hazard) / this.shape);
  }

  moment(order: i32): f64 {
    if (<f64>order * this.shape >= 1) return Infinity;
    // The binomial expansion about the location, by Horner's rule.
    let sum = 1.0;
    let term = 1.0;
    for (let j = 1; j <= order; j++) {
      term *= <f64>(order - j + 1) * (this.scale / (1 - <f64>j * this.shape));
      sum = sum * this.location + term;
    }
    return sum;
  }

  draw(target: usize, count: i32): void {
    drawGeneralizedParetos(target, count, this.location, this.scale, this.shape);
  }
}
