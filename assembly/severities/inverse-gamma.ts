import { getPair, setPair } from "../memory";
import { logPair } from "../simd";
import { pair, standardize, times } from "./arithmetic";
import { Gamma } from "./gamma";

function invert(values: usize, count: i32): void {
  for (let i = 0; i < count; i += 2) setPair(values, i, f64x2.div(pair(1), getPair(values, i)));
}

/** The reciprocal of a gamma whose rate is `scale`. */
@unmanaged
export class InverseGamma {
  shape: f64;
  scale: f64;

  start(): f64 {
    return 0;
  }

  end(): f64 {
    return Infinity;
  }

  tail(ys: usize, target: usize, count: i32, upper: bool): void {
    standardize(ys, target, count, 0, 1);
    invert(target, count);
    changetype<Gamma>(this).tail(target, target, count, !upper);
  }

  logConstant(): f64 {
    return changetype<Gamma>(this).logConstant();
  }

  logKernel(y: v128): v128 {
    return f64x2.sub(changetype<Gamma>(this).logKernel(f64x2.div(pair(1), y)), times(2, logPair(y)));
  }

  quantile(p: f64, q: f64): f64 {
    return 1 / changetype<Gamma>(this).quantile(q, p);
  }

  moment(order: i32): f64 {
    if (<f64>order >= this.shape) return Infinity;
    let product = 1.0;
    for (let j = 1; j <= order; j++) product *= this.scale / (this.shape - <f64>j);
    return product;
  }

  draw(target: usize, count: i32): void {
    changetype<Gamma>(this).draw(target, count);
    invert(target, count);
  }
}
