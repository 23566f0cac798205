// The likelihood of a history, with the shots and the excitations hidden.
import { Complexes, inScratch } from "../../wasm/complex.js";
import { affine, expm1Of } from "../../wasm/vectors.js";
import { edgesBetween, geometric } from "../arithmetic.js";
import { jumpsOfMeasure, wholeExponent } from "../measure/jumps.js";
import { integralOf, resolveFunction } from "../mesh.js";
import { filter, type Past } from "./filter.js";

/** For a constant rate and baseline, no change of measure, and a start with no intensity but the baseline. */
export function logLikelihoodOf(past: Past): number {
  const { years, decay, rate, baseline, shots } = past;
  const [seen] = filter(past, [years], 0, ({ logDensity }) => logDensity);
  const showsClaim = (lags: Float64Array): Float64Array =>
    inScratch(
      () => wholeExponent(jumpsOfMeasure(shots), Complexes.of(affine(expm1Of(lags, -decay), -1 / decay))).read().re,
    );
  const shown = integralOf(resolveFunction(edgesBetween(0, years, geometric(1 / decay, 3, 5)), showsClaim, 1e-11));
  return seen - Number(baseline) * years - Number(rate) * shown.value;
}
