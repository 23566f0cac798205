import { from, set } from "../memory";
import { logPair } from "../simd";
import { gamma, squeezedGamma } from "../simulate/variates";
import { gammaDensity, gammaPArray, gammaPInverse, gammaQArray, gammaQInverse } from "../special";
import { multiply, pair, standardize, times } from "./arithmetic";
import { annuity, isPlain } from "./premium";

const BLOCK = 128;
const SHAPES = memory.data(8 * BLOCK, 16);

/** (ĝ(γ·D) − ĝ(γ))/(δγ) for ĝ(u) = (1 + u/rate)^−shape, with the difference taken analytically. */
export function gammaPremium(shape: f64, rate: f64, gamma: f64, interest: f64, horizon: f64): f64 {
  if (!isPlain(gamma / rate, interest, horizon)) return NaN;
  const reach = annuity(interest, horizon) / (rate + gamma * Math.exp(-interest * horizon));
  const step = gamma * interest * reach;
  const slope = abs(step) * max(shape, 1) < 1e-17 ? shape : Math.expm1(shape * Math.log1p(step)) / step;
  const transform = Math.exp(-shape * Math.log1p(gamma / rate));
  // A transform that has all but underflowed has few digits.
  return transform < 1e-200 ? NaN : transform * slope * reach;
}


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

  draw(target: usize, count: i32): void {
    const shape = this.shape;
    const rate = this.rate;
    const d = shape - 1.0 / 3;
    const c = 1 / Math.sqrt(9 * d);
    for (let i = 0; i < count; i++) set(target, i, (shape < 1 ? gamma(shape) : squeezedGamma(d, c)) / rate);
  }

  premium(gamma: f64, interest: f64, horizon: f64): f64 {
    return gammaPremium(this.shape, this.rate, gamma, interest, horizon);
  }
}
