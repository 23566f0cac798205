// The likelihood of the times of losses.
import { log } from "./elementary.js";
import type { Weighted } from "./fit-severity.js";
import { withFitter } from "./fitter.js";

/** Times of losses, reduced to what the likelihood needs. */
export interface Calendar {
  readonly count: number;
  /** The times of year, from 0 to 1. */
  readonly phases: Weighted;
  /** The numbers of losses in the whole years, grouped by the exposure that multiplies their rate. */
  readonly years: readonly { readonly exposure: number; readonly counts: Weighted }[];
  /** What is left after the whole years. */
  readonly rest: { readonly phase: number; readonly length: number; readonly count: number; readonly exposure: number };
}

/** An amplitude of 0 is no season, and an infinite shape is no mixing. */
export type RateLikelihood = (rate: number, amplitude: number, peak: number, shape: number) => number;

export function withRateLikelihood<T>(calendar: Calendar, work: (likelihood: RateLikelihood) => T): T {
  const { count, phases, years, rest } = calendar;
  return withFitter((fitter, heap) => {
    const { length } = phases.values;
    const seasons = [heap.put(phases.values), heap.put(phases.weights), heap.reserve(length), length] as const;
    const wholeYears = years.map(({ exposure, counts: { values, weights } }) => {
      const counts = [heap.put(values), heap.put(weights), values.length] as const;
      return { exposure, counts, losses: values.reduce((sum, value, i) => sum + value * weights[i], 0) };
    });
    const exposed = wholeYears.reduce(
      (sum, { exposure, losses }) => sum + losses * log(exposure),
      rest.count * log(rest.exposure),
    );
    const lastYear = [heap.put([rest.count]), heap.put([1]), 1] as const;
    return work((rate, amplitude, peak, shape) => {
      const lastShare = rest.exposure * fitter.seasonalExposure(amplitude, peak, rest.phase, rest.length);
      return (
        count * log(rate) +
        exposed +
        (amplitude === 0 ? 0 : fitter.sumOfLogSeasons(amplitude, peak, ...seasons)) +
        wholeYears.reduce(
          (sum, { exposure, counts }) => sum + fitter.sumOfLogMixings(shape, rate * exposure, ...counts),
          0,
        ) +
        fitter.sumOfLogMixings(shape, rate * lastShare, ...lastYear)
      );
    });
  });
}
