import { getPair, set, setPair } from "../memory";
import { expArray, logArray, logPair } from "../simd";
import { normal } from "../simulate/ziggurat";
import { normalTailArray, normalTailInverse } from "../special";
import { standard, standardize, times } from "./arithmetic";


@unmanaged
export class Lognormal {
  meanlog: f64;
  sdlog: f64;

  start(): f64 {
    return 0;
  }

  end(): f64 {
    return Infinity;
  }

  tail(ys: usize, target: usize, count: i32, upper: bool): void {
    standardize(ys, target, count, 0, 1);
    logArray(target, target, count);
    const scale = upper ? this.sdlog : -this.sdlog;
    for (let i = 0; i < count; i += 2) setPair(target, i, standard(getPair(target, i), this.meanlog, scale));
    normalTailArray(target, target, count);
  }

  logConstant(): f64 {
    return -Math.log(this.sdlog * Math.sqrt(2 * Math.PI));
  }

  logKernel(y: v128): v128 {
    const x = logPair(y);
    const z = standard(x, this.meanlog, this.sdlog);
    return f64x2.sub(times(-0.5, f64x2.mul(z, z)), x);
  }

  quantile(p: f64, q: f64): f64 {
    return Math.exp(this.meanlog + (p < q ? -this.sdlog : this.sdlog) * normalTailInverse(min(p, q)));
  }

  moment(order: i32): f64 {
    const k = <f64>order;
    return Math.exp(k * (this.meanlog + 0.5 * k * this.sdlog * this.sdlog));
  }

  draw(target: usize, count: i32): void {
    const meanlog = this.meanlog;
    const sdlog = this.sdlog;
    for (let i = 0; i < count; i++) set(target, i, meanlog + sdlog * inline.always(normal()));
    expArray(target, target, count);
  }
}
