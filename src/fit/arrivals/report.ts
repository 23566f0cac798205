// Turns the end of a search into an estimate with a verdict.
import { cox } from "../../model/index.js";
import type { Kernel } from "../../model/types.js";
import { listed, rounded, type Values } from "../estimate.js";
import type { Verdict } from "../types.js";
import type { ArrivalsEstimate, Errors, Found, Task } from "./types.js";
import * as uncertainty from "./uncertainty.js";

function judge(found: Found, { data, form }: Task, errors: Values | undefined): Verdict {
  const { values, trials, loss } = found;
  const failure = (warning: string): Verdict => ({ converged: false, identified: false, warnings: [warning] });
  if (values.scale === 0) return failure("The data cannot identify the kernel: catastrophes bring no extra claims.");
  if (trials.length > 1 && Math.min(trials[0].value, trials.at(-1)!.value) <= loss + 1e-9 * (Math.abs(loss) + 1)) {
    return failure(
      `The fit did not converge: the data cannot identify ${form.timeField}, which runs out of its range.`,
    );
  }
  if (!errors) return failure("The data cannot identify the parameters: others fit just as well. Hold one fixed.");
  const loose = Object.keys(errors).filter((name) => {
    if (name === "baseline") return errors.baseline * data.years > data.claims / 4;
    if (name === "scale") return errors.scale > values.scale / 2;
    return name === form.timeField && errors[name] > values[name];
  });
  const dispersion = uncertainty.excessDispersion(found, data);
  const warnings = [
    loose.length > 0 && `The data cannot identify ${listed(loose)}: the standard error is too large.`,
    dispersion !== undefined &&
      `The counts between catastrophes have ${rounded(dispersion)} times the variance that the fit allows, so the ` +
        "intervals are too narrow. The kernel may be wrong, or the sizes a poor guide.",
  ].filter((warning) => warning !== false);
  return { converged: true, identified: loose.length === 0, warnings };
}

export function report(found: Found, task: Task, { names, covariance, irregular }: Errors): ArrivalsEstimate {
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
