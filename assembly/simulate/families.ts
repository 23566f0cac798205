// Draws from the parametric severities: first the raw variates one by one, then their transform in pairs.
import { getPair, set, setPair } from "../memory";
import { multiply, pair } from "../severities/arithmetic";
import { TruncatedGumbel } from "../severities/truncated-gumbel";
import { expArray, expm1Array, logArray } from "../simd";
import { whole } from "./plan";
import { uniform } from "./random";
import { beta, gamma, squeezedGamma } from "./variates";
import { exponential, exponentials, normal } from "./ziggurat";

/** As in assembly/severities. */
const enum Code {
  Exponential,
  Gamma,
  Loggamma,
  Frechet,
  TruncatedGumbel,
  Lognormal,
  Pareto,
  GeneralizedPareto,
  Weibull,
  Burr,
  Beta,
}

/** A family's code, and its parameters in the family's order. */
@unmanaged
export class Family {
  code: f64;
  a: f64;
  b: f64;
  c: f64;
}

function gammas(target: usize, count: i32, shape: f64, rate: f64): void {
  const d = shape - 1.0 / 3;
  const c = 1 / Math.sqrt(9 * d);
  for (let i = 0; i < count; i++) set(target, i, (shape < 1 ? gamma(shape) : squeezedGamma(d, c)) / rate);
}

function stretch(values: usize, count: i32, location: f64, scale: f64): void {
  for (let i = 0; i < count; i += 2) {
    setPair(values, i, f64x2.add(pair(location), f64x2.mul(pair(scale), getPair(values, i))));
  }
}

/** values = location + scale·values^power. */
function raise(values: usize, count: i32, power: f64, location: f64, scale: f64): void {
  logArray(values, values, count);
  multiply(values, count, power);
  expArray(values, values, count);
  stretch(values, count, location, scale);
}

function generalizedParetos(target: usize, count: i32, location: f64, scale: f64, shape: f64): void {
  const isExponential = abs(shape) < 1e-22;
  exponentials(target, count, isExponential ? 1 : shape);
  if (!isExponential) expm1Array(target, target, count);
  stretch(target, count, location, isExponential ? scale : scale / shape);
}

function burrs(target: usize, count: i32, shape1: f64, shape2: f64, scale: f64): void {
  for (let i = 0; i < count; i++) {
    // exp(hazard) may overflow where its root does not.
    const hazard = exponential() / shape1;
    set(target, i, (hazard > 40 ? hazard : Math.log(Math.expm1(hazard))) / shape2);
  }
  expArray(target, target, count);
  multiply(target, count, scale);
}

function gumbels(target: usize, count: i32, law: TruncatedGumbel): void {
  for (let i = 0; i < count; i++) {
    let size: f64;
    if (law.location < 0) {
      const q = uniform();
      size = law.quantile(1 - q, q);
    } else {
      do size = law.location - law.scale * Math.log(exponential());
      while (size < 0);
    }
    set(target, i, size);
  }
}

/** It may also write the element after an odd `count`. */
export function drawFamily(family: Family, target: usize, count: i32): void {
  const a = family.a;
  const b = family.b;
  const c = family.c;
  switch (whole(family.code)) {
    case Code.Exponential:
      return exponentials(target, count, 1 / a);
    case Code.Gamma:
      return gammas(target, count, a, b);
    case Code.Loggamma:
      gammas(target, count, a, b);
      return expArray(target, target, count);
    case Code.Frechet:
      exponentials(target, count, 1);
      return raise(target, count, -1 / c, a, b);
    case Code.TruncatedGumbel:
      return gumbels(target, count, changetype<TruncatedGumbel>(changetype<usize>(family) + offsetof<Family>("a")));
    case Code.Lognormal:
      for (let i = 0; i < count; i++) set(target, i, a + b * inline.always(normal()));
      return expArray(target, target, count);
    case Code.Pareto:
      return generalizedParetos(target, count, 0, b / a, 1 / a);
    case Code.GeneralizedPareto:
      return generalizedParetos(target, count, a, b, c);
    case Code.Weibull:
      exponentials(target, count, 1);
      return raise(target, count, 1 / a, 0, b);
    case Code.Burr:
      return burrs(target, count, a, b, c);
    case Code.Beta:
      for (let i = 0; i < count; i++) set(target, i, c * beta(a, b));
      return;
    default:
      unreachable();
  }
}
