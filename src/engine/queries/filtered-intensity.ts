// The claim intensity over a history, as the claims up to each time show it.
import * as v from "valibot";
import { ModelError, pathTo } from "../../model/errors.js";
import { between, listOf, record, wholeNumber } from "../../model/fields.js";
import { validateModel } from "../../model/models.js";
import { resolve } from "../../model/resolve.js";
import { partsOf, type Process, type Resolved } from "../../model/resolved.js";
import type { Model } from "../../model/types.js";
import { validate } from "../../model/validate.js";
import { exp } from "../../wasm/elementary.js";
import { gammaPInverse } from "../../wasm/special.js";
import { affine } from "../../wasm/vectors.js";
import { total } from "../arithmetic.js";
import { ACCEPTED, meets, type Method } from "../estimate.js";
import { filter, type Filtered, type Past } from "../intensity/filter.js";
import { pastOf } from "../intensity/past.js";
import { resolutionFor } from "../laws/refined.js";
import { curveOf } from "../time/curves.js";
import { accepted } from "./accuracy.js";

export interface FilteredIntensityOptions {
  /** How many evenly spaced times, from the start of the history to its end. The default is 201. */
  readonly points?: number;
  /** In place of `points`: times from the start of the history. They are sorted. */
  readonly times?: readonly number[];
  /** The probability between the bands. The default is 0.9. */
  readonly coverage?: number;
}

/** Claims a year, baseline included. A claim at one of the times counts as seen. */
export interface FilteredIntensity {
  /** From the start of the history, as its claims are timed. */
  readonly times: Float64Array;
  readonly intensity: Float64Array;
  readonly deviation: Float64Array;
  /** For a chart: quantiles of the gamma law that has that mean and deviation, above the part known for sure. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly coverage: number;
  /** The estimate of the largest absolute error in `intensity`. */
  readonly error: number;
  readonly method: Method;
}

const MOST_TIMES = 10_000;

export const INTENSITY_FIELDS = {
  points: v.optional(wholeNumber(2, MOST_TIMES)),
  times: v.optional(
    listOf(between(0, Number.MAX_VALUE, "a time from the start of the history, 0 or more"), 1, MOST_TIMES),
  ),
  coverage: v.optional(between(0.01, 0.9999)),
};

const processesOf = (model: Resolved): Process[] =>
  model.kind === "process" ? [model] : partsOf(model).flatMap(processesOf);

function onlyPast(model: Model): Past {
  const resolution = resolutionFor(undefined, 0);
  const pasts = processesOf(resolve(model)).flatMap(({ model: claims, loading, path }) => {
    const arrivals = "arrivals" in claims && "history" in claims.arrivals ? claims.arrivals : undefined;
    if (!arrivals?.history) return [];
    return pastOf({ arrivals, loading, resolution, path: pathTo(path, "arrivals") }, arrivals.history);
  });
  if (pasts.length === 1) return pasts[0];
  const allowed = `claims or a count with one history in their cox arrivals, but it has ${pasts.length}`;
  throw new ModelError("model", model, allowed);
}

function timesOf({ points, times }: FilteredIntensityOptions, years: number, path: string): Float64Array {
  if (times && points !== undefined) throw new ModelError(pathTo(path, "points"), points, "no points beside times");
  const last = (points ?? 201) - 1;
  if (!times) return Float64Array.from({ length: last + 1 }, (_, i) => (i / last) * years);
  const late = times.findIndex((time) => time > years);
  if (late < 0) return Float64Array.from(times).sort();
  throw new ModelError(pathTo(pathTo(path, "times"), late), times[late], `a time in the history, from 0 to ${years}`);
}

/** The mean and variance of the hidden intensity, from the first two factorial moments of the pending claims. */
function momentsOf({ pending: { least, masses }, firstClaims, beyond }: Filtered, decay: number): [number, number] {
  const above = total(masses.map((mass, k) => mass * k));
  const spread = total(masses.map((mass, k) => mass * (k - above) * (k - above)));
  const left = total(firstClaims.map((rate, k) => rate * k)) + beyond.pending;
  return [
    decay * (least + above) + total(firstClaims) + beyond.rate,
    Math.max(decay * decay * (spread - least - above) + decay * left, 0),
  ];
}

// Each time of a chart is an end, at which the filter can rule few counts out. So it starts coarser than a price does.
const [FIRST_LEVEL, LAST_LEVEL] = [-3, 2];
// Past this shape, a gamma law is as good as certain.
const LARGEST_SHAPE = 1e12;

/** @param model Validated, as are the options. */
export function intensityOf(
  model: Model,
  options: FilteredIntensityOptions & { tolerance?: number },
  path: string,
): FilteredIntensity {
  const past = onlyPast(model);
  const { years, decay, theta, initial } = past;
  const { coverage = 0.9, tolerance } = options;
  const times = timesOf(options, years, path);
  const baselines = curveOf(past.baseline, years, past.path).at(affine(times, 1, -years));
  const known = times.map((time, i) => theta * (baselines[i] + initial * exp(-decay * time)));
  const at = (level: number): [number, number][] => filter(past, [...times], level, (state) => momentsOf(state, decay));
  let [moments, value, error] = [at(FIRST_LEVEL), 0, Infinity];
  for (
    let level = FIRST_LEVEL + 1;
    level <= LAST_LEVEL && !meets({ value, error }, tolerance ?? ACCEPTED / 10);
    level++
  ) {
    const coarse = moments;
    moments = at(level);
    value = Math.max(...moments.map(([mean], i) => known[i] + mean));
    error = Math.max(1e-12 * value, ...moments.map(([mean], i) => Math.abs(mean - coarse[i][0])));
  }
  accepted({ value, error, method: "quadrature" }, () => "the filtered intensity", { tolerance });
  const band = (probability: number): Float64Array =>
    known.map((floor, i) => {
      const [mean, variance] = moments[i];
      if (variance === Infinity) return probability < 0.5 ? floor : Infinity;
      const shape = (mean * mean) / variance;
      return floor + (shape < LARGEST_SHAPE ? (gammaPInverse(shape, probability) * mean) / shape : mean);
    });
  return {
    times,
    intensity: known.map((floor, i) => floor + moments[i][0]),
    deviation: times.map((_, i) => Math.sqrt(moments[i][1])),
    lower: band((1 - coverage) / 2),
    upper: band((1 + coverage) / 2),
    coverage,
    error,
    method: "quadrature",
  };
}

/**
 * The claim intensity at times over the model's `history`, given the claims up to each, with bands for a chart.
 * @example const { times, intensity, lower, upper } = filteredIntensity(model);
 * @throws {ModelError} If an option is wrong, or the model has no history, or several.
 * @throws {AccuracyError} If the error is past the accepted one.
 */
export function filteredIntensity(model: Model, options: FilteredIntensityOptions = {}): FilteredIntensity {
  return intensityOf(validateModel(model), validate(record(INTENSITY_FIELDS), options, "options"), "options");
}
