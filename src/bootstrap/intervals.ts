// What the bootstraps share: their options, their random numbers, and an interval from the resampled values.
import * as v from "valibot";
import { AccuracyError, ModelError } from "../model/errors.js";
import { between, wholeNumber } from "../model/fields.js";
import type { Model } from "../model/types.js";
import { prepareSimulation, seedSchema } from "../simulate/prepare.js";

export interface BootstrapOptions {
  /** 200 by default. */
  readonly resamples?: number;
  /** 1 by default. */
  readonly seed?: number;
  /** The level of the intervals, 0.9 by default. */
  readonly confidence?: number;
}

export interface Interval {
  /** From the data as they are. */
  readonly value: number;
  /** Percentiles of the resampled values, widened if need be to hold `value`. NaN if over a tenth have none. */
  readonly low: number;
  readonly high: number;
  /** The number of resamples that could not be fitted or priced. */
  readonly failed: number;
}

export interface Bootstrap extends Required<BootstrapOptions> {
  /** One for each figure, in order. */
  readonly intervals: readonly Interval[];
}

export const BOOTSTRAP_FIELDS = {
  resamples: v.optional(wholeNumber(20, 100_000), 200),
  seed: v.optional(seedSchema, 1),
  confidence: v.optional(between(0.5, 0.999), 0.9),
};

const MOST_FAILED = 0.1;

/** Gives the next draws of a seed. Each is a path of its own, so draws of several laws are independent. */
export function drawsOf(seed: number): (law: Model, count: number) => Float64Array {
  let path = 0;
  return (law, count) => {
    const totals = new Float64Array(count);
    prepareSimulation(law).run(seed, path, { totals });
    path += count;
    return totals;
  };
}

export const UNIFORM: Model = { type: "uniform", min: 0, max: 1 };

/** Undefined where a resample is beyond a model's range, or its figures beyond reach. */
export function ifInReach<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof ModelError || error instanceof AccuracyError) return undefined;
    throw error;
  }
}

function intervalOf(value: number, resampled: readonly number[], confidence: number): Interval {
  const sorted = Float64Array.from(resampled.filter((one) => !Number.isNaN(one))).sort();
  const failed = resampled.length - sorted.length;
  if (failed > MOST_FAILED * resampled.length) return { value, low: NaN, high: NaN, failed };
  // The k-th of n values estimates the quantile at k/(n + 1).
  const outside = Math.max(Math.round(((1 - confidence) / 2) * (sorted.length + 1)) - 1, 0);
  const [low, high] = [sorted[outside], sorted[sorted.length - 1 - outside]];
  return { value, low: Math.min(low, value), high: Math.max(high, value), failed };
}

/** @param resample Gives the figures of the next resample: NaN for one that it lacks, or undefined for all. */
export function bootstrap(
  values: readonly number[],
  resample: () => readonly number[] | undefined,
  { resamples, seed, confidence }: Required<BootstrapOptions>,
): Bootstrap {
  const rows = Array.from({ length: resamples }, () => ifInReach(resample));
  const intervals = values.map((value, i) =>
    intervalOf(
      value,
      rows.map((row) => row?.[i] ?? NaN),
      confidence,
    ),
  );
  return { resamples, seed, confidence, intervals };
}

/** The figures that a caller's function gives, as a list. */
export function figuresFrom<Subject>(measure: unknown): (subject: Subject) => number[] {
  const allowed = "a function that returns a number, or a list of numbers";
  if (typeof measure !== "function") throw new ModelError("measure", measure, allowed);
  return (subject) => {
    const result = (measure as (subject: Subject) => unknown)(subject);
    const figures: unknown[] = ArrayBuffer.isView(result) ? [...(result as Float64Array)] : [result].flat();
    if (figures.every((figure) => typeof figure === "number")) return figures;
    throw new ModelError("measure", result, allowed);
  };
}
