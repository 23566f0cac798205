import { getPair, set, setPair } from "../memory";
import { uniform } from "../simulate/random";
import { pair, standard } from "./arithmetic";


@unmanaged
export class Uniform {
  min: f64;
  max: f64;

  start(): f64 {
    return this.min;
  }

  end(): f64 {
    return this.max;
  }

  tail(ys: usize, target: usize, count: i32, upper: bool): void {
    const origin = upper ? this.max : this.min;
    const width = upper ? this.min - this.max : this.max - this.min;
    for (let i = 0; i < count; i += 2) {
      setPair(target, i, f64x2.min(f64x2.max(standard(getPair(ys, i), origin, width), pair(0)), pair(1)));
    }
  }

  logConstant(): f64 {
    return -Math.log(this.max - this.min);
  }

  logKernel(y: v128): v128 {
    return v128.xor(y, y);
  }

  quantile(p: f64, q: f64): f64 {
    const width = this.max - this.min;
    return p < q ? this.min + p * width : this.max - q * width;
  }

  /** The mean of min^j·max^(order − j), in which nothing cancels. */
  moment(order: i32): f64 {
    let sum = 1.0;
    let power = 1.0;
    for (let j = 0; j < order; j++) {
      power *= this.min;
      sum = sum * this.max + power;
    }
    return sum / <f64>(order + 1);
  }

  draw(target: usize, count: i32): void {
    for (let i = 0; i < count; i++) set(target, i, this.min + uniform() * (this.max - this.min));
  }
}
