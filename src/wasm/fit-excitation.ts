// The likelihood of a Hawkes process.
import { withFitter } from "./fitter.js";

/** @param times In order, from 0 to `years`. Each adds `jump` to the intensity. */
export const hawkesLogLikelihood = (
  times: readonly number[],
  years: number,
  baseline: number,
  decay: number,
  jump: number,
): number =>
  withFitter((fitter, heap) => fitter.hawkesLogLikelihood(heap.put(times), times.length, years, baseline, decay, jump));
