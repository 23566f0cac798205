// One claim whose law is weighted by exp(−gamma·y), and scaled back to 1.
import { ModelError } from "../../model/errors.js";
import { expOf } from "../../wasm/vectors.js";
import { DEFAULT_EFFORT } from "../estimate.js";
import { merged } from "../measure/jumps.js";
import { massOf, type Measure } from "../measure/measure.js";
import { reweighted } from "../measure/reweight.js";
import { traitsOf, type Size } from "./law.js";
import { TailLaw } from "./tail-law.js";

/** The size's measure times exp(−gamma·y). */
export const tiltedMeasure = (size: Size, gamma: number): Measure =>
  size.tilted?.(gamma) ?? reweighted(size.measure(), (sizes) => expOf(sizes, -gamma));

export function tiltedLaw(plain: Size, gamma: number): Size {
  if (gamma === 0) return plain;
  const [measure, zero] = [tiltedMeasure(plain, gamma), plain.mass(0, DEFAULT_EFFORT).value];
  const whole = zero + massOf(measure);
  if (!(whole > 1e-280 && whole < Infinity))
    throw new ModelError("gamma", gamma, "a number nearer to 0: the tilted law overflows");
  const plainDensity = plain instanceof TailLaw ? plain.tails.density : undefined;
  const density = (xs: Float64Array): Float64Array => {
    const weights = expOf(xs, -gamma);
    return (plainDensity?.(xs) ?? xs).map((value, i) => (value > 0 ? (value * weights[i]) / whole : 0));
  };
  return new TailLaw({
    ...traitsOf([plain]),
    measure: merged([{ measure, factor: 1, weight: 1 / whole }]),
    zero: zero / whole,
    lowest: plain.lowest,
    method: "quadrature",
    density: plainDensity && density,
  });
}
