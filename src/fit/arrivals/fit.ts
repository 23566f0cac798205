// The minimum-distance estimator of Kopperschmidt and Stute, as in section 4 of Schmidt's "Catastrophe insurance
// modelled with shot-noise processes", and maximum likelihood beside it.
import * as v from "valibot";
import { between, fraction, oneOf, record } from "../../model/fields.js";
import { validate } from "../../model/validate.js";
import { withDesign, type Design, type Nodes } from "../../wasm/fit-arrivals.js";
import type { Values } from "../estimate.js";
import { dot } from "../../engine/matrix.js";
import { coefficientsOf, flipped, FORMS, freedomOf, namesOf, valuesOf, type Form, type KernelType } from "./kernels.js";
import { nodesOf, observationsOf, withEnd, type ClaimsRecord } from "./records.js";
import { report } from "./report.js";
import { bestOf, scanTimes, tryTime, type Trial } from "./search.js";
import type { ArrivalsFit, Errors, FitArrivalsOptions, Found, Task } from "./types.js";
import * as uncertainty from "./uncertainty.js";

// The distance is summed over fewer nodes once it would take more kernel values than this.
const MOST_TERMS = 100_000;
const FEWEST_NODES = 128;
// A stretch in which this many claims were due is all but never empty.
const MOST_UNSEEN = 15;

/** @param drop Durations whose loss is within this of the best are searched closely too. */
function search(design: Design, { data, form, fixed }: Task, drop = 0): Found {
  const { timeField } = form;
  const freedom = freedomOf(form, fixed);
  const attempt = (time: number, near?: Trial): Trial => tryTime(design, freedom, data.claims, time, near);
  const shortest = data.lags.values.reduce((least, lag) => (lag > 0 ? Math.min(least, lag) : least), data.longestLag);
  const lowest = Math.max(shortest / 10, 1e-9 * data.longestLag);
  const highest = data.longestLag * (timeField === "duration" ? 1 : 100);
  const roughness = timeField === "duration" ? drop : undefined;
  const trials =
    timeField in fixed ? [attempt(flipped(form, fixed[timeField]))] : scanTimes(attempt, lowest, highest, roughness);
  const { time, coefficients, value } = bestOf(trials);
  const values = { ...valuesOf(form, coefficients), [timeField]: flipped(form, time), ...fixed };
  return { design, form, values, loss: value, trials };
}

function byDistance(task: Task): ArrivalsFit["minimumDistance"] {
  const { data, kernel, names } = task;
  // A rational kernel has no short cut past the earlier catastrophes, but each of its terms is quick.
  const extra = kernel === "rationalResponse" ? data.spells.reduce((sum, s) => sum + s.next - s.oldest, 0) / 20 : 0;
  const nodes = nodesOf(data, Math.max(FEWEST_NODES, Math.floor(MOST_TERMS / (data.spells.length + extra))));
  const solve = (nodes: Nodes): [ArrivalsFit["minimumDistance"], number] =>
    withDesign(data, { kernel, atoms: true, nodes }, (design) => {
      const found = search(design, task);
      const covariance = uncertainty.distanceCovariance(found, names, nodes);
      const distance = Math.sqrt((2 * found.loss) / data.series) / data.series;
      const estimate = { ...report(found, task, { names, covariance, irregular: {} }), distance };
      design.setTime(flipped(task.form, found.values[task.form.timeField]));
      const coefficients = coefficientsOf(found.values);
      return [estimate, dot(design.totals, coefficients) - design.fitted(coefficients).at(-1)!];
    });
  // The norm sees only claim times, so nothing stops a fit from putting claims in an empty stretch after the last.
  const [estimate, expectedLater] = solve(nodes);
  const seenLater = data.claims - nodes.counts.at(-1)!;
  if (expectedLater < 2 * seenLater + MOST_UNSEEN) return estimate;
  const [anchored] = solve(withEnd(nodes, data));
  const warning = "The claims stop well before the end of observation, so the distance was measured there too.";
  return { ...anchored, warnings: [...anchored.warnings, warning] };
}

function likelihoodErrors(found: Found, task: Task): Errors {
  const irregular: Record<string, uncertainty.Interval> = {};
  const attempt = (): Errors => {
    const names = task.names.filter((name) => !(name in irregular));
    return { names, irregular, covariance: uncertainty.likelihoodCovariance(found, names, task.data) };
  };
  if (task.names.includes("duration")) {
    irregular.duration = uncertainty.changePointInterval(found.trials, task.confidence);
  }
  let errors = attempt();
  for (const name of ["immediate", "level", "baseline"]) {
    if (!task.names.includes(name) || found.values[name] > 0) continue;
    const interval = uncertainty.emptyInterval(found, name, task.confidence);
    const index = errors.names.indexOf(name);
    const margin = uncertainty.normalPoint(task.confidence) * Math.sqrt(errors.covariance?.[index][index] ?? Infinity);
    // The curvature comes from the claims alone, and misses what their absence tells.
    if (!interval || (name !== "immediate" && margin < interval[1])) continue;
    irregular[name] = interval;
    errors = attempt();
  }
  return errors;
}

function byLikelihood(task: Task): ArrivalsFit["maximumLikelihood"] {
  const { data, kernel, form, fixed, names, confidence } = task;
  const atoms = form.shareField === "immediate" && fixed.immediate !== 0;
  return withDesign(data, { kernel, atoms }, (design) => {
    const found = search(design, task, uncertainty.changePointDrop(confidence) + 2);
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
