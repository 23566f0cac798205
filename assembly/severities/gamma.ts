import { from, set } from "../memory";
import { gammaDensity, gammaPArray, gammaPInverse, gammaQArray, gammaQInverse } from "../special";
import { logPair } from "../simd";
import { multiply, pair, standardize, times } from "./arithmetic";

const BLOCK = 128;
const SHAPES = memory.data(8 * BLOCK, 16);


@unmanaged
export class Gamma {
  shape: f64;
  rate: f64;

  start(): f64 {
    return 0;
  }

  end(): f64 {
    return Infinity;
  }

  tail(ys: usize, target: usize, count: i32, upper: bool): void {
    standardize(ys, target, count, 0, 1);
    multiply(target, count, this.rate);
    for (let i = 0; i < min(count, BLOCK); i++) set(SHAPES, i, this.shape);
    for (let start = 0; start < count; start += BLOCK) {
      const block = from(target, start);
      if (upper) gammaQArray(SHAPES, block, block, min(count - start, BLOCK));
      else gammaPArray(SHAPES, block, block, min(count - start, BLOCK));
    }
  }

  // The density is taken relative to its value near the mode, so that terms of the size of the shape do not cancel.
  logConstant(): f64 {
    return Math.log(gammaDensity(this.shape, max(this.shape, 1))) + Math.log(this.rate);
  }

  logKernel(y: v128): v128 {
    const pivot = max(this.shape, 1);
    const ratio = times(this.rate / pivot, y);
    return f64x2.sub(times(this.shape - 1, logPair(ratio)), times(pivot, f64x2.sub(ratio, pair(1))));
  }

  quantile(p: f64, q: f64): f64 {
    return (p < q ? gammaPInverse(this.shape, p) : gammaQInverse(this.shape, q)) / this.rate;
  }

  moment(order: i32): f64 {
    let product = 1.0;
    for (let j = 0; j < order; j++) product *= (this.shape + <f64>j) / this.rate;
    return product;
  }
}
