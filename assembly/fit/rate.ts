// The terms of the likelihood of seasonal and mixed Poisson arrivals. Phases are fractions of a year.
import { get, getPair, setPair } from "../memory";
import { lastCosPair, log1pPair, sinCosOfTurnsPair } from "../simd";
import { first } from "../simd/pair";
import { logPowerTimesRatio } from "../special/gamma";
import { weightedSum } from "./sums";

function cosOfTurns(turns: v128): v128 {
  sinCosOfTurnsPair(turns);
  return lastCosPair();
}

/** Σ weights·log(1 + amplitude·cos(2π(phases − peak))). */
export function sumOfLogSeasons(
  amplitude: f64,
  peak: f64,
  phases: usize,
  weights: usize,
  scratch: usize,
  count: i32,
): f64 {
  for (let i = 0; i < count; i += 2) {
    const cosine = cosOfTurns(f64x2.sub(getPair(phases, i), f64x2.splat(peak)));
    setPair(scratch, i, log1pPair(f64x2.mul(f64x2.splat(amplitude), cosine)));
  }
  return weightedSum(scratch, weights, count);
}

/** ∫(1 + amplitude·cos(2π(s − peak))) ds over `length` from `start`. */
export function seasonalExposure(amplitude: f64, peak: f64, start: f64, length: f64): f64 {
  const sine = first(sinCosOfTurnsPair(f64x2.splat(length / 2)));
  return length + (amplitude * sine * first(cosOfTurns(f64x2.splat(start + length / 2 - peak)))) / Math.PI;
}

/**
 * Σ years·log E[Z^counts·exp(−Z·mean)], for a gamma Z of mean 1, or for Z = 1 if the shape is infinite.
 * @param years How many years had each of the counts.
 */
export function sumOfLogMixings(shape: f64, mean: f64, counts: usize, years: usize, count: i32): f64 {
  const logBase = Math.log1p(mean / shape);
  let sum = 0.0;
  for (let i = 0; i < count; i++) {
    const n = get(counts, i);
    sum +=
      get(years, i) * (shape == Infinity ? -mean : logPowerTimesRatio(shape, n, 1 / shape) - (shape + n) * logBase);
  }
  return sum;
}
