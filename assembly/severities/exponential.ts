import { exponentials } from "../simulate/ziggurat";
import { hazardAt, standardize, tailFromHazard, times } from "./arithmetic";
import { gammaPremium } from "./gamma";


@unmanaged
export class Exponential {
  rate: f64;

  start(): f64 {
    return 0;
  }

  end(): f64 {
    return Infinity;
  }

  tail(ys: usize, target: usize, count: i32, upper: bool): void {
    standardize(ys, target, count, 0, 1);
    tailFromHazard(target, count, this.rate, upper);
  }

  logConstant(): f64 {
    return Math.log(this.rate);
  }

  logKernel(y: v128): v128 {
    return times(-this.rate, y);
  }

  quantile(p: f64, q: f64): f64 {
    return hazardAt(p, q) / this.rate;
  }

  moment(order: i32): f64 {
    let product = 1.0;
    for (let j = 1; j <= order; j++) product *= <f64>j / this.rate;
    return product;
  }

  draw(target: usize, count: i32): void {
    exponentials(target, count, 1 / this.rate);
  }

  premium(gamma: f64, interest: f64, horizon: f64): f64 {
    return gammaPremium(1, this.rate, gamma, interest, horizon);
  }
}
