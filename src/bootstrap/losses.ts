// The doubt that a list of losses leaves in a price.
import { countUpTo } from "../engine/arithmetic.js";
import type { LossList } from "../fit/listing.js";
import { fitListing, type FitLossesOptions, type Fitted } from "../fit/losses.js";
import { refitted } from "../fit/refit.js";
import { sampleFrom, type Sample } from "../fit/sample.js";
import { record } from "../model/fields.js";
import type { AggregateClaims } from "../model/types.js";
import { validate } from "../model/validate.js";
import type { Weighted } from "../wasm/fit-severity.js";
import { bootstrap, BOOTSTRAP_FIELDS, drawsOf, figuresFrom, UNIFORM } from "./intervals.js";
import type { Bootstrap, BootstrapOptions } from "./intervals.js";

/** Draws as many claims again, with replacement. A censored claim stays censored at its own limit. */
function resampler(sample: Sample): (uniforms: Float64Array) => Sample | undefined {
  const { exact, reached, count } = sample;
  const ends = Float64Array.from([...exact.weights, ...reached.weights]);
  for (let i = 1; i < ends.length; i++) ends[i] += ends[i - 1];
  const drawn = ({ values }: Weighted, weights: Float64Array): Weighted => ({
    values: values.filter((_, i) => weights[i] > 0),
    weights: weights.filter((weight) => weight > 0),
  });
  return (uniforms) => {
    const weights = new Float64Array(ends.length);
    for (const uniform of uniforms) weights[countUpTo(ends, uniform * count)]++;
    const known = drawn(exact, weights.subarray(0, exact.values.length));
    const capped = drawn(reached, weights.subarray(exact.values.length));
    return known.values.length > 0 ? sampleFrom(known, capped, sample) : undefined;
  };
}

/** @param values The figures of the fit itself. */
export function bootstrapFitted(
  fitted: Fitted,
  values: readonly number[],
  measure: (model: AggregateClaims) => number[],
  options: Required<BootstrapOptions>,
): Bootstrap {
  const { sample, frequency } = fitted.listing;
  const [draw, resampled] = [drawsOf(options.seed), resampler(sample)];
  // The number of losses tells of the rate alone, so it is drawn apart from their sizes.
  const factorWith = (error = 0): number =>
    error > 0 ? draw({ type: "gamma", shape: 1 / (error * error), rate: 1 / (error * error) }, 1)[0] : 1;
  const next = (): number[] | undefined => {
    const factors = { rate: factorWith(frequency.errors.rate), shape: factorWith(frequency.errors.shape) };
    const losses = resampled(draw(UNIFORM, sample.count));
    const model = losses && refitted(fitted, losses, factors);
    return model && measure(model);
  };
  return bootstrap(values, next, options);
}

/**
 * Intervals for figures of the model that `fitLosses` gives. Each resample of the losses is fitted with the same
 * families and splice point, and its rate is drawn with the standard error of the fitted one.
 * @param measure Gives the figures of a model of one year.
 * @example bootstrapLosses(losses, (model) => mean(excessOfLoss({ model, retention: 20, limit: 30 }))).intervals[0]
 * @throws {ModelError} If an amount, a date or an option is wrong.
 */
export function bootstrapLosses(
  losses: LossList,
  measure: (model: AggregateClaims) => number | ArrayLike<number>,
  options: FitLossesOptions & BootstrapOptions = {},
): Bootstrap {
  const { resamples, seed, confidence, ...fitting } = options ?? {};
  const checked = validate(record(BOOTSTRAP_FIELDS), { resamples, seed, confidence }, "options");
  const figuresOf = figuresFrom<AggregateClaims>(measure);
  const fitted = fitListing(losses, fitting);
  return bootstrapFitted(fitted, figuresOf(fitted.fit.model), figuresOf, checked);
}
