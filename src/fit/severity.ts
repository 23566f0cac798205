// Maximum likelihood for the sizes of losses.
import * as v from "valibot";
import { total } from "../engine/arithmetic.js";
import { ModelError, pathTo } from "../model/errors.js";
import { listOf, nonNegative, oneOf, positive, record, type Schema } from "../model/fields.js";
import type { Plan } from "../model/severities/fitting.js";
import { familyOf } from "../model/severities/index.js";
import { shapeOf } from "../model/shape.js";
import type { ParametricSeverity } from "../model/types.js";
import { validate, validateNode } from "../model/validate.js";
import { distancesOf, withLikelihood, type Likelihood } from "../wasm/fit-severity.js";
import { estimate, rounded, type Estimate, type Values } from "./estimate.js";
import { familyNames, fittingOf, planOf, rankedFamilies, recordedLaw, type SeverityFamily } from "./families.js";
import { censoredAt, checkAmounts, checkLimits, sampleOf, summaryOf, type Limits, type Sample } from "./sample.js";
import type { Verdict } from "./types.js";

/** How the amounts were recorded. */
export interface RecordingOptions {
  /** Losses below it go unrecorded. Amounts below it are left out, and those equal to it are kept. */
  readonly threshold?: number;
  /** An amount at or above it is only known to have reached it. A list gives each amount its own, or `Infinity`. */
  readonly limit?: Limits;
}

export interface FitSeverityOptions<F extends SeverityFamily = SeverityFamily> extends RecordingOptions {
  readonly family: F;
  /** Parameters to hold at these values. */
  readonly fixed?: Readonly<Record<string, number>>;
}

export interface RankSeveritiesOptions extends RecordingOptions {
  /** By default, all but `singlePareto`, `inverseGaussian`, `inverseGamma`, `uniform` and `mbbefd`. */
  readonly families?: readonly SeverityFamily[];
}

export interface SeverityFit<F extends SeverityFamily = SeverityFamily> extends Verdict {
  /** The law of all losses, below the threshold and above the limit too. */
  readonly severity: ParametricSeverity & { readonly type: F };
  readonly logLikelihood: number;
  /** By name, for each parameter that was estimated. Empty if the fit did not converge. */
  readonly standardErrors: Readonly<Record<string, number>>;
  readonly aic: number;
  /** Distances between the amounts and the fit, from the threshold to the limit. Smaller is better. */
  readonly kolmogorovSmirnov: number;
  readonly andersonDarling: number;
  /** The number of amounts fitted, of those at the limit among them, and of those left out. */
  readonly count: number;
  readonly censored: number;
  readonly belowThreshold: number;
  /** Only a spliced fit has one. */
  readonly splice?: undefined;
}

export interface SeverityRanking {
  /** Identified fits by rising AIC, then the others likewise. */
  readonly fits: readonly SeverityFit[];
  /** The families that cannot hold these amounts. */
  readonly skipped: readonly { readonly family: SeverityFamily; readonly reason: string }[];
}

export const familySchema = (): Schema<SeverityFamily> => oneOf(...familyNames());
const recordingFields = (): v.ObjectEntries => ({
  threshold: v.optional(nonNegative),
  limit: v.optional(v.lazy((input) => (typeof input === "object" && input ? v.unknown() : positive))),
});
export const rankingFields = (): v.ObjectEntries => ({
  ...recordingFields(),
  families: v.optional(listOf(familySchema(), 1, 100)),
});

// The 1% point of √n times the Kolmogorov–Smirnov distance from a given law. A fitted law lies closer still.
const POOR_FIT = 1.63;
const FEW_AMOUNTS = 10;

function maximize(family: SeverityFamily, sample: Sample, plan: Plan, fixed: Values): Estimate {
  const ofValues = (likelihood: Likelihood) => (values: Values) => {
    const severity = { type: family, ...values } as ParametricSeverity;
    return likelihood(recordedLaw(severity, sample.threshold) ?? severity);
  };
  const run = (exact: Likelihood, rough?: Likelihood): Estimate =>
    estimate({ ...plan, fixed, logLikelihood: ofValues(exact), rough: rough && ofValues(rough) });
  const [exactly, reached] = [summaryOf(sample.exact), summaryOf(sample.reached)];
  const summary = (exactly ?? reached) && { exact: exactly ?? sample.exact, reached: reached ?? sample.reached };
  return withLikelihood(sample, (exact) =>
    summary ? withLikelihood({ ...sample, ...summary }, (rough) => run(exact, rough)) : run(exact),
  );
}

function cautions(severity: ParametricSeverity, { count }: Sample, distance: number): string[] {
  const { tailIndex } = shapeOf(severity);
  const hasSharpEnd = fittingOf(severity.type).endsSharply?.(severity) === true;
  return [
    count < FEW_AMOUNTS && `With fewer than ${FEW_AMOUNTS} amounts, standard errors and AIC are rough guides.`,
    hasSharpEnd && "The fitted law ends sharply, so the standard error of its upper end is a rough guide.",
    distance * Math.sqrt(count) > POOR_FIT &&
      `The fit is poor: its distribution function is up to ${rounded(distance)} from that of the amounts.`,
    tailIndex <= 2 && `The fitted tail is so heavy that the ${tailIndex <= 1 ? "mean" : "variance"} is infinite.`,
  ].filter((warning) => warning !== false);
}

const onExtreme = (name: string): string =>
  `The best ${name} is at the end of the amounts, so it has no standard error.`;

/** The fit, or else what the family needs of the amounts, phrased to follow "needs". */
export function fitSample(
  family: SeverityFamily,
  whole: Sample,
  held: Values = {},
  start?: Values,
): SeverityFit | string {
  const plan = { ...planOf(family, whole), ...(start && { starts: [start] }) };
  const { count, belowThreshold, threshold, values } = whole;
  const censored = total(whole.reached.weights);
  if (values[0] <= (plan.floor ?? -1)) return `amounts above ${plan.floor}, but the smallest is ${values[0]}`;
  const extremes = Object.keys(plan.extremes ?? {}).filter((name) => !(name in held));
  const fixed = { ...plan.fixed, ...plan.extremes, ...held };
  const first = { type: family, ...plan.starts[0], ...fixed } as ParametricSeverity;
  const sample = familyOf(first).hasAtom ? censoredAt(whole, shapeOf(first).highest) : whole;
  if (sample.values.length === 0) return "some amounts below a total loss";
  const { values: parameters, ...found } = maximize(family, sample, plan, fixed);
  const { schema } = familyOf(first);
  if (found.logLikelihood === -Infinity || !v.is(schema, { type: family, ...parameters }))
    return "parameters under which every amount is possible, and none were found";

  const severity = validateNode(schema, { type: family, ...parameters });
  const distances = distancesOf(recordedLaw(severity, threshold) ?? severity, sample);
  const free = Object.keys(plan.ranges).filter((name) => !(name in fixed)).length + extremes.length;
  const isEnough = values.length + Math.min(censored, 1) >= free;
  const warnings = isEnough
    ? [...found.warnings, ...extremes.map(onExtreme), ...cautions(severity, sample, distances.kolmogorovSmirnov)]
    : [`The data cannot identify ${free} parameters from fewer than ${free} different amounts.`];
  const verdict = isEnough ? {} : { converged: false, identified: false, standardErrors: {} };
  const aic = found.aic + 2 * extremes.length;
  return { severity, ...found, aic, ...verdict, ...distances, count, censored, belowThreshold, warnings };
}

/** The family of a fit on other amounts. The search starts where that fit ended. */
export function refitSample({ severity }: SeverityFit, sample: Sample): SeverityFit | undefined {
  const { type, ...start } = severity;
  const near = fitSample(type, sample, {}, start as Values);
  const fit = typeof near !== "string" && near.converged ? near : fitSample(type, sample);
  return typeof fit === "string" ? undefined : fit;
}

function checkedSample(input: unknown, { threshold, limit }: RecordingOptions): Sample {
  const amounts = checkAmounts(input, "amounts");
  return sampleOf(amounts, threshold, checkLimits(limit, amounts.length, "options.limit"));
}

function checkFixed(family: SeverityFamily, fixed: unknown): Values {
  const fields = Object.entries(familyOf({ type: family }).fields);
  const entries = Object.fromEntries(fields.map(([field, range]) => [field, v.optional(range)]));
  const given = Object.entries(validate(record(entries), fixed, pathTo("options", "fixed")));
  return Object.fromEntries(given.filter(([, value]) => value !== undefined)) as Values;
}

/**
 * Fits one family to amounts by maximum likelihood. A generalized Pareto has its location at the threshold.
 * @example
 * const { severity, standardErrors } = fitSeverity([12, 15, 21, 34, 80], { family: "lognormal", threshold: 10 });
 * @throws {ModelError} If an amount or an option is wrong, or the family cannot hold the amounts.
 */
export function fitSeverity<F extends SeverityFamily>(
  amounts: ArrayLike<number>,
  options: FitSeverityOptions<F>,
): SeverityFit<F> {
  const schema = record({ family: familySchema(), ...recordingFields(), fixed: v.optional(v.unknown()) });
  const { family, fixed = {}, ...recording } = validate(schema, options, "options") as FitSeverityOptions;
  const sample = checkedSample(amounts, recording);
  const fit = fitSample(family, sample, checkFixed(family, fixed));
  if (typeof fit !== "string") return fit as SeverityFit<F>;
  throw new ModelError("options.family", family, `a family that can hold the amounts: this one needs ${fit}`);
}

export function rankSample(sample: Sample, families: readonly SeverityFamily[] = rankedFamilies()): SeverityRanking {
  const results = [...new Set(families)].map((family) => ({ family, fit: fitSample(family, sample) }));
  // Two families may give the same law, as a Pareto and a generalized Pareto do. Rounding must not order them.
  const byAic = (a: SeverityFit, b: SeverityFit): number => (Math.abs(a.aic - b.aic) < 1e-5 ? 0 : a.aic - b.aic);
  return {
    fits: results
      .flatMap(({ fit }) => (typeof fit === "string" ? [] : [fit]))
      .sort((a, b) => Number(b.identified) - Number(a.identified) || byAic(a, b)),
    skipped: results.flatMap(({ family, fit }) =>
      typeof fit === "string" ? [{ family, reason: `It needs ${fit}.` }] : [],
    ),
  };
}

/**
 * Fits each of `families`, and ranks the fits by AIC.
 * @example
 * const [best] = rankSeverities([12, 15, 21, 34, 80], { threshold: 10 }).fits;
 * @throws {ModelError} If an amount or an option is wrong.
 */
export function rankSeverities(amounts: ArrayLike<number>, options: RankSeveritiesOptions = {}): SeverityRanking {
  const { families, ...recording } = validate<RankSeveritiesOptions>(record(rankingFields()), options, "options");
  return rankSample(checkedSample(amounts, recording), families);
}
