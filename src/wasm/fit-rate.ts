// The likelihood of the times of losses.
import { log } from "./elementary.js";
import type { Weighted } from "./fit-severity.js";
import { withFitter } from "./fitter.js";

/** Times of losses, reduced to what the likelihood needs. */
export interface Calendar {
  readonly count: number;
  /** The times of year, from 0 to 1. */
  readonly phases: Weighted;
  /** The numbers of losses in the whole years. */
  readonly counts: Weighted;
  /** What is left after the whole years. */
  readonly rest: { readonly phase: number; readonly length: number; readonly count: number };
}

/** An amplitude of 0 is no season, and an infinite shape is no mixing. */
export type RateLikelihood = (rate: number, amplitude: number, peak: number, shape: number) => number;

export function withRateLikelihood<T>(calendar: Calendar, work: (likelihood: RateLikelihood) => T): T {
  const { count, phases, counts, rest } = calendar;
  return withFitter((fitter, heap) => {
    const { length } = phases.values;
    const seasons = [heap.put(phases.values), heap.put(phases.weights), heap.reserve(length), length] as const;
    const wholeYears = [heap.put(counts.values), heap.put(counts.weights), counts.values.length] as const;
    const lastYear = [heap.put([rest.count]), heap.put([1]), 1] as const;
    return work((rate, amplitude, peak, shape) => {
      const exposure = fitter.seasonalExposure(amplitude, peak, rest.phase, rest.length);
      return (
        count * log(rate) +
        (amplitude === 0 ? 0 : fitter.sumOfLogSeasons(amplitude, peak, ...seasons)) +
        fitter.sumOfLogMixings(shape, rate, ...wholeYears) +
        fitter.sumOfLogMixings(shape, rate * exposure, ...lastYear)
      );
    });
  });
}
