import { expArray, logArray, logPair } from "../simd";
import { standardize } from "./arithmetic";
import { Gamma } from "./gamma";

/** The exponential of a gamma with the same parameters. */
@unmanaged
export class Loggamma {
  shape: f64;
  rate: f64;

  start(): f64 {
    return 1;
  }

  end(): f64 {
    return Infinity;
  }

  tail(ys: usize, target: usize, count: i32, upper: bool): void {
    standardize(ys, target, count, 0, 1);
    logArray(target, target, count);
    changetype<Gamma>(this).tail(target, target, count, upper);
  }

  logConstant(): f64 {
    return changetype<Gamma>(this).logConstant();
  }

  logKernel(y: v128): v128 {
    const x = logPair(y);
    return f64x2.sub(changetype<Gamma>(this).logKernel(x), x);
  }

  quantile(p: f64, q: f64): f64 {
    return Math.exp(changetype<Gamma>(this).quantile(p, q));
  }

  moment(order: i32): f64 {
    const k = <f64>order;
    return k < this.rate ? Math.exp(this.shape * Math.log1p(k / (this.rate - k))) : Infinity;
  }

  draw(target: usize, count: i32): void {
    changetype<Gamma>(this).draw(target, count);
    expArray(target, target, count);
  }
}
