// Gamma, beta, Poisson and binomial variates. Each is exact, and quick whatever its parameters.
import { gammaFactor } from "../special/gamma";
import { uniform } from "./random";
import { exponential, normal } from "./ziggurat";

/** Marsaglia and Tsang's method, for d = shape − 1/3 ≥ 2/3 and c = 1/√(9d). */
export function squeezedGamma(d: f64, c: f64): f64 {
  while (true) {
    const z = inline.always(normal());
    const step = c * z;
    if (step <= -1) continue;
    const cube = (1 + step) * (1 + step) * (1 + step);
    const u = inline.always(uniform());
    const square = z * z;
    if (u < 1 - 0.0331 * square * square) return d * cube;
    // z²/2 + d·(1 − cube + log cube), arranged so that terms of the size of d do not cancel.
    if (Math.log(u) < d * (3 * (Math.log1p(step) - step) + step * step * (1.5 - step))) return d * cube;
  }
}

function largeShapeGamma(shape: f64): f64 {
  const d = shape - 1.0 / 3;
  return squeezedGamma(d, 1 / Math.sqrt(9 * d));
}

export function gamma(shape: f64): f64 {
  return shape >= 1 ? largeShapeGamma(shape) : largeShapeGamma(shape + 1) * Math.exp(-exponential() / shape);
}

export function beta(a: f64, b: f64): f64 {
  // Gammas of small shapes may both underflow, so their factors U^(1/shape) are divided in logs.
  const ratio = largeShapeGamma(b < 1 ? b + 1 : b) / largeShapeGamma(a < 1 ? a + 1 : a);
  if (a >= 1 && b >= 1) return 1 / (1 + ratio);
  const exponent = (a < 1 ? exponential() / a : 0) - (b < 1 ? exponential() / b : 0);
  return 1 / (1 + ratio * Math.exp(exponent));
}

/** Hörmann's transformed rejection, for a mean of 10 or more. */
export function poisson(mean: f64): f64 {
  // Past this, the standard deviation is below the last bit of the mean.
  if (mean > 1e32) return mean;
  const b = 0.931 + 2.53 * Math.sqrt(mean);
  const a = -0.059 + 0.02483 * b;
  const squeeze = 0.9277 - 3.6224 / (b - 2);
  const hat = 1.1239 + 1.1328 / (b - 3.4);
  while (true) {
    const u = uniform() - 0.5;
    const v = uniform();
    const edge = 0.5 - abs(u);
    const count = floor(((2 * a) / edge + b) * u + 0.43 + mean);
    if (edge >= 0.07 && v <= squeeze) return count;
    if (count < 0 || (edge < 0.013 && v > edge)) continue;
    if ((v * hat) / (a / (edge * edge) + b) <= gammaFactor(count, mean, mean - count)) return count;
  }
}

/** The middle one of `size` uniforms is a beta, and it settles half of them (Devroye, Non-Uniform Random Variate Generation). */
export function binomial(size: f64, probability: f64): f64 {
  let count = 0.0;
  while (size > 16) {
    const rank = floor(0.5 * size) + 1;
    const middle = beta(rank, size + 1 - rank);
    if (middle < probability) {
      count += rank;
      size -= rank;
      probability = (probability - middle) / (1 - middle);
    } else {
      size = rank - 1;
      probability /= middle;
    }
  }
  for (; size > 0; size--) if (uniform() < probability) count++;
  return count;
}
