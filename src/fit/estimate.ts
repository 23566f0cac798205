// Maximum likelihood over named parameters, with standard errors and a verdict on the fit.
import { exp, log } from "../wasm/elementary.js";
import { norm, type Vector } from "../engine/matrix.js";
import { minimize, type Minimum, type Objective } from "../engine/minimize.js";
import { LIMITS } from "../model/limits.js";
import type { Range, Values } from "../model/severities/fitting.js";
import type { Verdict } from "./types.js";

export type { Range, Values };

export const above = (lowest: number): Range => ({
  valueAt: (x) => lowest + exp(x),
  coordinateOf: (value) => log(value - lowest),
});
export const POSITIVE: Range = { valueAt: (x) => exp(x), coordinateOf: (value) => log(value) };
export const anyNumber = (unit: number): Range => ({ valueAt: (x) => x * unit, coordinateOf: (value) => value / unit });

export interface Problem {
  readonly ranges: Readonly<Record<string, Range>>;
  readonly starts: readonly Values[];
  /** Parameters that are not estimated. */
  readonly fixed: Values;
  logLikelihood(values: Values): number;
  /** A quick stand-in for a large sample's likelihood, which brings the search close. */
  readonly rough?: (values: Values) => number;
}

export interface Estimate extends Verdict {
  readonly values: Values;
  readonly logLikelihood: number;
  readonly aic: number;
  readonly standardErrors: Values;
}

const ITERATIONS = 200;
const POLISHING_ITERATIONS = 12;
/** Log-likelihoods this close are equal. */
const TIE = 1e-6;
// With this standard error in a logarithm, the 95% interval spans a factor of 20,000.
const WIDEST_ERROR = 2.5;

export const listed = (names: readonly string[]): string =>
  names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names.join("");

/** A number of three digits, for a message. */
export const rounded = (value: number): string => String(Number(value.toPrecision(3)));

/** An amount that indexation may have given endless digits. */
export const shown = (amount: number): string => String(Number(amount.toPrecision(8)));

/** A search that runs away must still end on parameters that a model accepts. */
const isWithinLimits = (value: number): boolean =>
  value === 0 || (Math.abs(value) >= LIMITS.smallest && Math.abs(value) <= LIMITS.largest);

function search({ ranges, starts, logLikelihood, rough }: Problem, fixed: Values): Estimate {
  const names = Object.keys(ranges).filter((name) => !(name in fixed));
  const valuesAt = (point: Vector): Values => {
    const values = { ...fixed };
    names.forEach((name, i) => (values[name] = ranges[name].valueAt(point[i])));
    return values;
  };
  const objective =
    (likelihood: Problem["logLikelihood"]): Objective =>
    (point) => {
      const values = valuesAt(point);
      const value = names.every((name) => isWithinLimits(values[name])) ? likelihood(values) : NaN;
      return Number.isFinite(value) ? -value : Infinity;
    };
  const merit = ({ value, converged }: Minimum): number => value - (converged ? TIE : 0);
  let best = starts
    .map((start) => names.map((name) => ranges[name].coordinateOf(start[name])))
    .map((start) => minimize(objective(rough ?? logLikelihood), start, { iterations: ITERATIONS }))
    .reduce((best, other) => (merit(other) < merit(best) ? other : best));
  if (rough)
    best = minimize(objective(logLikelihood), best.point, { iterations: POLISHING_ITERATIONS, axes: best.axes });

  const { point, axes, converged } = best;
  const errors = names.map((_, i) => norm(axes.map((axis) => axis[i])));
  const loose = names.filter((_, i) => !(errors[i] < WIDEST_ERROR));
  const slopeOf = ({ valueAt }: Range, x: number): number => Math.abs(valueAt(x + 1e-4) - valueAt(x - 1e-4)) / 2e-4;
  const standardErrors = names.map((name, i) => [name, errors[i] * slopeOf(ranges[name], point[i])]);
  return {
    values: valuesAt(point),
    logLikelihood: -best.value,
    aic: 2 * (names.length + best.value),
    standardErrors: converged ? (Object.fromEntries(standardErrors) as Values) : {},
    converged,
    identified: converged && loose.length === 0,
    warnings: warningsOn(converged, loose),
  };
}

function warningsOn(converged: boolean, loose: readonly string[]): string[] {
  if (converged) return loose.length > 0 ? [`The data cannot identify ${listed(loose)}: the likelihood is flat.`] : [];
  const cause = loose.length > 0 ? `, so the data cannot identify ${listed(loose)}` : "";
  return [`The fit did not converge: the likelihood rises towards the edge of the parameters' range${cause}.`];
}

/** The log-likelihood is −Infinity if no start is possible. */
export function estimate(problem: Problem): Estimate {
  const { ranges, fixed } = problem;
  const free = search(problem, fixed);
  for (const [name, { edge }] of Object.entries(ranges)) {
    if (!edge || name in fixed) continue;
    const passed = edge.isPassedBy(free.values[name]);
    if (free.converged && !passed) continue;
    const held = search(problem, { ...fixed, [name]: edge.value });
    if (!passed && held.logLikelihood < free.logLikelihood - TIE) continue;
    const warning = `The best ${name} is ${edge.value}, the end of its range, so it has no standard error.`;
    return { ...held, aic: held.aic + 2, warnings: [...held.warnings, warning] };
  }
  return free;
}
