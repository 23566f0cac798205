// Distortions of a tail probability s. Each is also given 1 − s, whose digits matter where s is near 1.
import { get, set } from "./memory";
import { betaP, logBeta, normalTail, normalTailInverse } from "./special";

/** In the order of `DISTORTION_TYPES` in src/wasm/distortions.ts. */
const enum Kind {
  Wang,
  ProportionalHazard,
  Dual,
  Tvar,
  CostOfCapital,
}

const LOG_SQRT_TWO_PI = 0.9189385332046728;

function normalQuantile(s: f64, rest: f64): f64 {
  return s < rest ? -normalTailInverse(s) : normalTailInverse(rest);
}

/** P(T ≤ t) for Student's t, which with no degrees of freedom stands for the normal. */
function studentCdf(t: f64, degrees: f64): f64 {
  if (degrees == 0) return normalTail(-t);
  const tail = 0.5 * betaP(degrees / 2, 0.5, degrees / (degrees + t * t), (t * t) / (degrees + t * t));
  return t < 0 ? tail : 1 - tail;
}

function valueAt(kind: Kind, parameter: f64, degrees: f64, s: f64, rest: f64): f64 {
  if (s <= 0) return 0;
  if (rest <= 0) return 1;
  if (kind == Kind.Wang) return studentCdf(normalQuantile(s, rest) + parameter, degrees);
  if (kind == Kind.ProportionalHazard) return Math.pow(s, parameter);
  if (kind == Kind.Dual) return -Math.expm1(parameter * (s < rest ? Math.log1p(-s) : Math.log(rest)));
  return kind == Kind.Tvar ? min(1, s / (1 - parameter)) : (s + parameter) / (1 + parameter);
}

function slopeAt(kind: Kind, parameter: f64, degrees: f64, s: f64, rest: f64): f64 {
  if (kind == Kind.ProportionalHazard) return parameter * Math.pow(s, parameter - 1);
  if (kind == Kind.Dual) return parameter * Math.pow(rest, parameter - 1);
  if (kind == Kind.Tvar) return s <= 1 - parameter ? 1 / (1 - parameter) : 0;
  if (kind == Kind.CostOfCapital) return 1 / (1 + parameter);
  const z = normalQuantile(s, rest);
  if (degrees == 0) return parameter == 0 ? 1 : Math.exp(-parameter * (z + parameter / 2));
  if (!isFinite(z)) return Infinity;
  const t = z + parameter;
  const logStudent = (-(degrees + 1) / 2) * Math.log1p((t * t) / degrees) - logBeta(degrees / 2, 0.5);
  return Math.exp(logStudent + (z * z) / 2 + LOG_SQRT_TWO_PI) / Math.sqrt(degrees);
}

/** Replaces each tail by g of it, or by g′. Without `rests`, they are 1 less the tails. */
export function distortTails(
  kind: i32,
  parameter: f64,
  degrees: f64,
  slopes: bool,
  tails: usize,
  rests: usize,
  count: i32,
): void {
  for (let i = 0; i < count; i++) {
    const s = min(max(get(tails, i), 0), 1);
    const rest = rests ? max(get(rests, i), 0) : 1 - s;
    set(tails, i, slopes ? slopeAt(kind, parameter, degrees, s, rest) : valueAt(kind, parameter, degrees, s, rest));
  }
}
