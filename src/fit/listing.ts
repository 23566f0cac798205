// A list of losses made ready for a fit: checked, indexed, cut at the threshold, and counted.
import { ModelError } from "../model/errors.js";
import { floorWarnings } from "./checks.js";
import { rounded, shown } from "./estimate.js";
import { datedFrequency, datingOf, givenFrequency, type Frequency, type FrequencyOptions } from "./frequency.js";
import { indexationOf, type Indexation, type IndexationOptions } from "./indexation.js";
import type { Moment } from "./period.js";
import { checkAmounts, checkLimits, sampleOf, type Sample } from "./sample.js";
import type { RecordingOptions } from "./severity.js";

/** What `readLosses` returns. */
export interface LossList {
  readonly amounts: ArrayLike<number>;
  readonly dates?: ArrayLike<string> | ArrayLike<number>;
  readonly limits?: ArrayLike<number>;
}

export interface Listing {
  readonly sample: Sample;
  readonly frequency: Frequency;
  /** Whether the amounts have limits of their own. */
  readonly hasOwnLimits: boolean;
  readonly asOf?: Moment;
  readonly warnings: readonly string[];
}

type Limits = number | Float64Array;

const limitAt = (limits: Limits, i: number): number => (typeof limits === "number" ? limits : limits[i]);

/** For each amount, the lower of its own limit and that of the options. */
function lowerLimits(own: unknown, given: unknown, count: number): Limits {
  const others = checkLimits(given, count, "options.limit");
  if (own === undefined) return others;
  const limits = checkLimits(own, count, "losses.limits");
  return new Float64Array(count).map((_, i) => Math.min(limitAt(limits, i), limitAt(others, i)));
}

/** A loss of 0 adds nothing to a total, and most families cannot hold it. */
function sampleAboveZero(amounts: Float64Array, threshold: number, limits: Limits): Sample {
  if (threshold > 0) return sampleOf(amounts, threshold, limits);
  const counts = (_: number, i: number): boolean => amounts[i] > 0;
  return sampleOf(amounts.filter(counts), 0, typeof limits === "number" ? limits : limits.filter(counts));
}

function indexed(amounts: Float64Array, recorded: Sample, limits: Limits, by: Indexation): [Float64Array, Sample] {
  const moved = amounts.map((amount, i) => amount * by.factors[i]);
  const threshold = recorded.threshold * by.largest;
  if (!moved.some((amount) => amount >= threshold)) {
    const allowed = `a number that some amount still reaches once it has moved to ${rounded(threshold)} with the prices`;
    throw new ModelError("options.threshold", recorded.threshold, allowed);
  }
  const movedLimits = limits === Infinity ? limits : by.factors.map((factor, i) => limitAt(limits, i) * factor);
  return [moved, sampleAboveZero(moved, threshold, movedLimits)];
}

export function listingOf(losses: LossList, options: RecordingOptions & FrequencyOptions & IndexationOptions): Listing {
  const { threshold = 0, years, rate, trend, index } = options;
  const written = checkAmounts(losses?.amounts, "losses.amounts");
  if (threshold === 0 && written.every((amount) => amount === 0))
    throw new ModelError("losses.amounts", losses.amounts, "at least one amount above 0");
  const limits = lowerLimits(losses.limits, options.limit, written.length);
  const recorded = sampleAboveZero(written, threshold, limits);
  const needsDates = (years ?? rate) === undefined || (trend ?? index) !== undefined;
  const dating = needsDates ? datingOf(losses.dates, written.length, options) : undefined;
  const indexation = indexationOf(dating, options);
  const [amounts, sample] = indexation ? indexed(written, recorded, limits, indexation) : [written, recorded];
  const kept = new Uint8Array(amounts.length).map((_, i) => Number(amounts[i] > 0 && amounts[i] >= sample.threshold));
  const frequency =
    givenFrequency(sample.count, sample.count / recorded.count, options) ??
    datedFrequency(dating, kept, sample.count, options);
  const leftOut = written.length - sample.count;
  const warnings = [
    indexation &&
      options.asOf === undefined &&
      `Amounts were brought to ${indexation.asOf}: set asOf to the middle of the year that you price.`,
    sample.threshold !== threshold &&
      `The threshold moved with the prices from ${threshold} to ${shown(sample.threshold)}, ` +
        "above which the record of every year is complete.",
    leftOut > 0 &&
      `${leftOut} of ${written.length} losses are ${threshold > 0 ? "below the threshold" : "0"}, and left out.`,
    indexation &&
      dating!.all.times.some(Number.isNaN) &&
      "A loss with no date was brought forward from the middle of the period.",
    ...floorWarnings(recorded),
  ].filter((warning) => typeof warning === "string");
  const hasOwnLimits = typeof limits !== "number" || (indexation !== undefined && limits < Infinity);
  return { sample, frequency, hasOwnLimits, ...(indexation && { asOf: indexation.asOf }), warnings };
}
