// The excitation of Cox arrivals, from claim times alone, by maximum likelihood.
import * as v from "valibot";
import { logLikelihoodOf } from "../engine/intensity/likelihood.js";
import { pastOf } from "../engine/intensity/past.js";
import { resolutionFor } from "../engine/laws/refined.js";
import { dot } from "../engine/matrix.js";
import { minimize } from "../engine/minimize.js";
import { cox } from "../model/arrivals/cox.js";
import { historySchema } from "../model/dynamics.js";
import { ModelError } from "../model/errors.js";
import { between, nonNegative, oneOf, record } from "../model/fields.js";
import { modelSchema } from "../model/models.js";
import { NO_LOADING } from "../model/resolved.js";
import type { Cox, History, Model } from "../model/types.js";
import { validate } from "../model/validate.js";
import { exp, log } from "../wasm/elementary.js";
import { hawkesLogLikelihood } from "../wasm/fit-excitation.js";

/** `excitation` is the mean of the shot that a claim adds, and `decay` the rate of the kernel. */
export type ExcitationParameters = Readonly<Record<"baseline" | "decay" | "excitation", number>>;
type Name = keyof ExcitationParameters;

export interface FitExcitationOptions {
  /** The law of the shot that a claim adds. The default, one size for all, is a Hawkes process. */
  readonly family?: "constant" | "exponential";
  /** Hidden catastrophes that also set off claims. Their law is taken as known. The default is none. */
  readonly catastrophes?: { readonly rate: number; readonly shots: Model };
  /** Parameters that are known. */
  readonly fixed?: Partial<ExcitationParameters>;
}

export interface ExcitationFit {
  /** Add the `history` to price the time that follows it. */
  readonly arrivals: Cox;
  readonly parameters: ExcitationParameters;
  /** excitation/decay: the claims that each claim sets off. */
  readonly branchingRatio: number;
  /** From the observed information. That of a fixed parameter is 0, and all others are Infinity unless `converged`. */
  readonly standardErrors: ExcitationParameters & { readonly branchingRatio: number };
  readonly logLikelihood: number;
  readonly aic: number;
  /** Whether the likelihood has a proper maximum here. */
  readonly converged: boolean;
  readonly warnings: readonly string[];
}

const NAMES: readonly Name[] = ["baseline", "decay", "excitation"];
const FEWEST_CLAIMS = 10;
const ITERATIONS = 60;
// Beyond these the likelihood is level, or the filter slow: a search that gets there has found no excitation worth the name.
const [LARGEST_RATIO, WIDEST_LOG] = [20, 25];

function optionsSchema(): v.GenericSchema<unknown, FitExcitationOptions> {
  const known = v.optional(between(1e-50, 1e50));
  return record({
    family: v.optional(oneOf("constant", "exponential")),
    catastrophes: v.optional(record({ rate: nonNegative, shots: modelSchema })),
    fixed: v.optional(record({ baseline: v.optional(nonNegative), decay: known, excitation: known })),
  });
}

function arrivalsOf({ baseline, decay, excitation }: ExcitationParameters, options: FitExcitationOptions): Cox {
  return cox({
    ...(options.catastrophes ?? { rate: 0, shots: { type: "discrete", values: [0] } }),
    kernel: { type: "decay", rate: decay },
    baseline,
    excitation:
      options.family === "exponential"
        ? { type: "exponential", rate: 1 / excitation }
        : { type: "discrete", values: [excitation] },
  });
}

type Likelihood = (parameters: ExcitationParameters) => number;

const hawkes =
  ({ claimTimes, years }: History): Likelihood =>
  ({ baseline, decay, excitation }) =>
    hawkesLogLikelihood(claimTimes, years, baseline, decay, excitation);

function hidden(history: History, options: FitExcitationOptions): Likelihood {
  const setting = { loading: NO_LOADING, resolution: resolutionFor(undefined, 0), path: "" };
  const shots = arrivalsOf({ baseline: 1, decay: 1, excitation: 1 }, options).shots;
  return (parameters) =>
    logLikelihoodOf(pastOf({ ...setting, arrivals: { ...arrivalsOf(parameters, options), shots } }, history));
}

/** The likelihood may peak at several decays, so they are scanned from one claim's gap to the whole period. */
function startOf(history: History, { fixed }: FitExcitationOptions): ExcitationParameters {
  const { claimTimes, years } = history;
  const [rate, likelihood] = [claimTimes.length / years, hawkes(history)];
  const trials: ExcitationParameters[] = [];
  for (let scanned = 1 / years; scanned < 30 * rate; scanned *= 2) {
    const decay = fixed?.decay ?? scanned;
    for (const ratio of [0.1, 0.3, 0.6, 0.9])
      trials.push({
        baseline: fixed?.baseline ?? rate * (1 - ratio),
        decay,
        excitation: fixed?.excitation ?? ratio * decay,
      });
  }
  const values = trials.map((trial) => likelihood({ ...trial, baseline: trial.baseline || rate / 100 }));
  return trials[values.indexOf(Math.max(...values))];
}

function warningsOf(
  { claimTimes }: History,
  { branchingRatio, standardErrors, converged }: Omit<ExcitationFit, "warnings">,
): string[] {
  const ties = claimTimes.filter((time, i) => time === claimTimes[i - 1]).length;
  return [
    !converged &&
      "The likelihood has no proper maximum here, so there are no standard errors. The claims may show no excitation, or no baseline.",
    converged &&
      branchingRatio < 2 * standardErrors.branchingRatio &&
      "The branching ratio is within two standard errors of 0, so the decay is poorly known.",
    branchingRatio >= 1 &&
      "The branching ratio is 1 or more, so the fitted process explodes. A trend in the claims can cause this.",
    ties > 0 &&
      `${ties} of the claims share a time with another, which looks like very quick excitation. Spread them within their day, or fix the decay.`,
  ].filter((warning) => warning !== false);
}

/**
 * Estimates the baseline, the decay and the excitation from claim times. The process is taken to begin with the history.
 * @example
 * const { arrivals, branchingRatio, standardErrors } = fitExcitation({ years: 10, claimTimes });
 * @throws {ModelError} If the history or an option is wrong, or there are fewer than 10 claims.
 */
export function fitExcitation(claims: History, options: FitExcitationOptions = {}): ExcitationFit {
  const [history, checked] = [
    validate(historySchema(), claims, "history"),
    validate(optionsSchema(), options, "options"),
  ];
  if (history.claimTimes.length < FEWEST_CLAIMS)
    throw new ModelError("history.claimTimes", history.claimTimes, `at least ${FEWEST_CLAIMS} claims`);
  if (history.years < 1e-50) throw new ModelError("history.years", history.years, "a period longer than 0");
  const hasShots = (checked.catastrophes?.rate ?? 0) > 0;
  if (checked.fixed?.baseline === 0 && !hasShots)
    throw new ModelError(
      "options.fixed.baseline",
      0,
      "a number above 0: with no catastrophes, nothing else brings the first claim",
    );
  const likelihood = hasShots || checked.family === "exponential" ? hidden(history, checked) : hawkes(history);
  const free = NAMES.filter((name) => checked.fixed?.[name] === undefined);
  const start = startOf(history, checked);
  const at = (point: readonly number[]): ExcitationParameters => ({
    ...start,
    ...Object.fromEntries(free.map((name, i) => [name, exp(point[i])])),
  });
  const origin = free.map((name) => log(start[name]));
  const largest = Math.max(LARGEST_RATIO, (2 * start.excitation) / start.decay);
  const loss = (point: readonly number[]): number => {
    const parameters = at(point);
    const isFar = point.some((value, i) => !(Math.abs(value - origin[i]) < WIDEST_LOG));
    return isFar || parameters.excitation > largest * parameters.decay ? Infinity : -likelihood(parameters);
  };
  const { point, value, axes, converged } = minimize(loss, origin, { iterations: ITERATIONS });
  const parameters = at(point);
  /** Of the product of the parameters to these powers, as a share of it. */
  const relativeError = (powers: Partial<ExcitationParameters>): number => {
    const slopes = free.map((name) => powers[name] ?? 0);
    if (!converged) return slopes.some((slope) => slope !== 0) ? Infinity : 0;
    const parts = axes.map((axis) => dot(axis, slopes));
    return Math.sqrt(dot(parts, parts));
  };
  const errorOf = (name: Name): number => parameters[name] * relativeError({ [name]: 1 });
  const branchingRatio = parameters.excitation / parameters.decay;
  const fit = {
    arrivals: arrivalsOf(parameters, checked),
    parameters,
    branchingRatio,
    standardErrors: {
      baseline: errorOf("baseline"),
      decay: errorOf("decay"),
      excitation: errorOf("excitation"),
      branchingRatio: branchingRatio * relativeError({ excitation: 1, decay: -1 }),
    },
    logLikelihood: -value,
    aic: 2 * (free.length + value),
    converged,
  };
  return { ...fit, warnings: warningsOf(history, fit) };
}
