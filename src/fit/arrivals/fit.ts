// The minimum-distance estimator of Kopperschmidt and Stute, as in section 4 of Schmidt's "Catastrophe insurance
// modelled with shot-noise processes", and maximum likelihood beside it.
import * as v from "valibot";
import { cox } from "../../model/arrivals.js";
import { between, fraction, oneOf, record } from "../../model/fields.js";
import type { Cox, Kernel } from "../../model/types.js";
import { validate } from "../../model/validate.js";
import { withDesign, type Design } from "../../wasm/fit-arrivals.js";
import { listed, rounded, type Values } from "../estimate.js";
import type { Matrix } from "../matrix.js";
import type { Verdict } from "../types.js";
import { flipped, FORMS, freedomOf, namesOf, valuesOf, type Form, type KernelType } from "./kernels.js";
import { nodesOf, observationsOf, type Alignment, type ClaimsRecord, type Observations } from "./records.js";
import { bestOf, scanTimes, tryTime, type Trial } from "./search.js";
import * as uncertainty from "./uncertainty.js";
import type { Interval, Solution } from "./uncertainty.js";

export interface FitArrivalsOptions {
  readonly kernel: KernelType;
  /** Values at which to hold `baseline`, `scale` or fields of the kernel. */
  readonly fixed?: Readonly<Record<string, number>>;
  /** The level of the intervals, 0.95 by default. */
  readonly confidence?: number;
  /**
   * How the minimum-distance estimator lines up the series that it averages. By default the clock restarts at each
   * `"catastrophe"`. With `"start"`, each record is one series, as in the paper.
   */
  readonly align?: Alignment;
}

export interface ArrivalsEstimate extends Verdict {
  /** Claims a year that no catastrophe causes. */
  readonly baseline: number;
  /** The shot of a catastrophe of size 1. */
  readonly scale: number;
  readonly kernel: Kernel;
  /** A model for pricing: catastrophes at their observed rate, each with one of the observed sizes. */
  readonly arrivals: Cox;
  /** These three go by the names of the estimated parameters, and are empty if the fit did not converge. */
  readonly standardErrors: Readonly<Record<string, number>>;
  readonly intervals: Readonly<Record<string, Interval>>;
  readonly covariance: Readonly<Record<string, Readonly<Record<string, number>>>>;
}

export interface ArrivalsFit {
  readonly minimumDistance: ArrivalsEstimate & { readonly distance: number };
  /** Absent if the fixed parameters make a claim impossible. */
  readonly maximumLikelihood?: ArrivalsEstimate & { readonly logLikelihood: number; readonly aic: number };
}

interface Task {
  readonly data: Observations;
  readonly kernel: KernelType;
  readonly form: Form;
  readonly fixed: Values;
  /** The parameters to estimate. */
  readonly names: readonly string[];
  readonly confidence: number;
}

interface Found extends Solution {
  readonly loss: number;
  readonly trials: readonly Trial[];
}

/** The covariance of `names`, and the intervals of the parameters to which the normal law does not apply. */
interface Errors {
  readonly names: readonly string[];
  readonly covariance: Matrix | undefined;
  readonly irregular: Readonly<Record<string, Interval>>;
}

// The distance is summed over fewer nodes once it would take more kernel values than this.
const MOST_TERMS = 400_000;
const FEWEST_NODES = 128;

function search(design: Design, { data, form, fixed }: Task, roughness = 0): Found {
  const { timeField } = form;
  const freedom = freedomOf(form, fixed);
  const attempt = (time: number): Trial => tryTime(design, freedom, data.claims, time);
  const shortest = data.lags.values.reduce((least, lag) => (lag > 0 ? Math.min(least, lag) : least), data.longestLag);
  const lowest = Math.max(shortest / 10, 1e-9 * data.longestLag);
  const highest = data.longestLag * (timeField === "duration" ? 1 : 100);
  const trials =
    timeField in fixed ? [attempt(flipped(form, fixed[timeField]))] : scanTimes(attempt, lowest, highest, roughness);
  const { time, coefficients, value } = bestOf(trials);
  const values = { ...valuesOf(form, coefficients), [timeField]: flipped(form, time), ...fixed };
  return { design, form, values, loss: value, trials };
}

function judge(found: Found, { data, form }: Task, errors: Values | undefined): Verdict {
  const { values, trials, loss } = found;
  const failure = (warning: string): Verdict => ({ converged: false, identified: false, warnings: [warning] });
  if (values.scale === 0) return failure("The data cannot identify the kernel: catastrophes bring no extra claims.");
  if (trials.length > 1 && Math.min(trials[0].value, trials.at(-1)!.value) <= loss + 1e-9 * (Math.abs(loss) + 1)) {
    return failure(
      `The fit did not converge: the data cannot identify ${form.timeField}, which runs out of its range.`,
    );
  }
  if (!errors) return failure("The data cannot identify the parameters: others fit just as well.");
  const loose = Object.keys(errors).filter((name) => {
    if (name === "scale") return errors.scale > values.scale / 2;
    return name === form.timeField && errors[name] > values[name];
  });
  const dispersion = uncertainty.excessDispersion(found, data);
  const warnings = [
    loose.length > 0 && `The data cannot identify ${listed(loose)}: the standard error is as large as the effect.`,
    dispersion !== undefined &&
      `The counts between catastrophes have ${rounded(dispersion)} times the variance that the fit allows, so the ` +
        "intervals are too narrow. The kernel may be wrong, or the sizes a poor guide.",
  ].filter((warning) => warning !== false);
  return { converged: true, identified: loose.length === 0, warnings };
}

function report(found: Found, task: Task, { names, covariance, irregular }: Errors): ArrivalsEstimate {
  const { data, confidence } = task;
  const byName = <T>(of: (name: string) => T): Record<string, T> =>
    Object.fromEntries(task.names.map((name) => [name, of(name)]));
  const between = (a: string, b: string): number => {
    if (!(a in irregular || b in irregular)) return covariance![names.indexOf(a)][names.indexOf(b)];
    const error = a === b ? (irregular[a][1] - irregular[a][0]) / (2 * uncertainty.normalPoint(confidence)) : 0;
    return error * error;
  };
  const errors = covariance && byName((name) => Math.sqrt(Math.max(between(name, name), 0)));
  const verdict = judge(found, task, errors);
  const { baseline, scale, ...fields } = found.values;
  const arrivals = cox({
    rate: data.occurred / data.years,
    shots: { type: "discrete", values: data.givenSizes.map((size) => scale * size) },
    kernel: { type: task.kernel, ...fields } as Kernel,
    baseline,
  });
  const estimate = { baseline, scale, kernel: arrivals.kernel, arrivals, ...verdict };
  if (!errors || !verdict.converged) return { ...estimate, standardErrors: {}, intervals: {}, covariance: {} };
  const intervals = byName(
    (name) => irregular[name] ?? uncertainty.normalInterval(name, found.values[name], errors[name], confidence),
  );
  return { ...estimate, standardErrors: errors, intervals, covariance: byName((a) => byName((b) => between(a, b))) };
}

function byDistance(task: Task): ArrivalsFit["minimumDistance"] {
  const { data, kernel, names } = task;
  // A rational kernel has no short cut past the earlier catastrophes, but each of its terms is quick.
  const extra = kernel === "rationalResponse" ? data.spells.reduce((sum, s) => sum + s.next - s.oldest, 0) / 20 : 0;
  const nodes = nodesOf(data, Math.max(FEWEST_NODES, Math.floor(MOST_TERMS / (data.spells.length + extra))));
  return withDesign(data, { kernel, atoms: true, nodes }, (design) => {
    const found = search(design, task);
    const covariance = uncertainty.distanceCovariance(found, names, nodes);
    const distance = Math.sqrt((2 * found.loss) / data.series) / data.series;
    return { ...report(found, task, { names, covariance, irregular: {} }), distance };
  });
}

function likelihoodErrors(found: Found, task: Task): Errors {
  const irregular: Record<string, Interval> = {};
  const attempt = (): Errors => {
    const names = task.names.filter((name) => !(name in irregular));
    return { names, irregular, covariance: uncertainty.likelihoodCovariance(found, names, task.data) };
  };
  if (task.names.includes("duration")) {
    irregular.duration = uncertainty.changePointInterval(found.trials, task.confidence);
  }
  let errors = attempt();
  for (const name of ["immediate", "level", "baseline"]) {
    if (errors.covariance || !task.names.includes(name) || found.values[name] > 0) continue;
    irregular[name] = uncertainty.emptyInterval(found, name, task.confidence);
    errors = attempt();
  }
  return errors;
}

function byLikelihood(task: Task): ArrivalsFit["maximumLikelihood"] {
  const { data, kernel, form, fixed, names, confidence } = task;
  const atoms = form.shareField === "immediate" && fixed.immediate !== 0;
  return withDesign(data, { kernel, atoms }, (design) => {
    const found = search(design, task, form.timeField === "duration" ? uncertainty.changePointDrop(confidence) + 2 : 0);
    if (found.loss === Infinity) return undefined;
    const estimate = report(found, task, likelihoodErrors(found, task));
    return { ...estimate, logLikelihood: -found.loss, aic: 2 * (names.length + found.loss) };
  });
}

function checkFixed(form: Form, fixed: unknown): Values {
  const rangeOf = (name: string): v.GenericSchema =>
    name === "immediate" ? fraction : between(name === "baseline" || name === "level" ? 0 : 1e-50, 1e50);
  const schema = record(Object.fromEntries(namesOf(form).map((name) => [name, v.optional(rangeOf(name))])));
  const given = Object.entries(validate(schema, fixed, "options.fixed"));
  return Object.fromEntries(given.filter(([, value]) => value !== undefined)) as Values;
}

/**
 * Estimates how claims follow catastrophes: the cumulated intensity is baseline·t + scale·Σ size·G(t − time).
 * @param records One record, or several that are independent.
 * @example
 * const record = { catastrophes: [{ time: 0 }], claims: [0.01, 0.03, 0.04, 0.1, 0.16, 0.3, 0.9], end: 2 };
 * const { kernel, intervals } = fitArrivals(record, { kernel: "decay" }).minimumDistance;
 * @throws {ModelError} If a record or an option is wrong.
 */
export function fitArrivals(records: ClaimsRecord | readonly ClaimsRecord[], options: FitArrivalsOptions): ArrivalsFit {
  const schema = record({
    kernel: oneOf(...(Object.keys(FORMS) as KernelType[])),
    fixed: v.optional(v.unknown(), {}),
    confidence: v.optional(between(0.5, 0.999999), 0.95),
    align: v.optional(oneOf("catastrophe", "start"), "catastrophe"),
  });
  const { kernel, confidence, align, ...rest } = validate(schema, options, "options");
  const form = FORMS[kernel];
  const fixed = checkFixed(form, rest.fixed);
  const names = namesOf(form).filter((name) => !(name in fixed));
  const task = { data: observationsOf(records, align), kernel, form, fixed, names, confidence };
  const minimumDistance = byDistance(task);
  const maximumLikelihood = byLikelihood(task);
  return { minimumDistance, ...(maximumLikelihood && { maximumLikelihood }) };
}
