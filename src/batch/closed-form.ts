// The fast path: premiums of Poisson claims with a parametric severity, a column at a time in wasm.
import * as v from "valibot";
import type { Job } from "../jobs/job.js";
import { LIMITS } from "../model/limits.js";
import { familyOf, isParametric } from "../model/severities/index.js";
import type { Arrivals, MixedPoisson, ParametricSeverity, Poisson } from "../model/types.js";
import { claimPremiums } from "../wasm/claim-premiums.js";
import { pathOf, type Field } from "./fields.js";

export const CHUNK = 2048;

/** Prices `count` rows, at most CHUNK, into a buffer of its own. NaN marks a row that needs the general path. */
export type ClosedForm = (columns: readonly ArrayLike<unknown>[], start: number, count: number) => Float64Array;

/** A number of the formula. Its bounds lie inside the valid range: the general path judges whatever is outside. */
interface Term {
  readonly path: string;
  readonly value: unknown;
  readonly lowest: number;
  readonly highest: number;
}

const [SMALL, LARGE] = [1e-30, 1e30];
const LOOSEST_ERROR = 1e-10;

const term = (path: string, value: unknown, lowest: number, highest = LARGE): Term => ({
  path,
  value,
  lowest,
  highest,
});

function severityTerms(severity: ParametricSeverity, path: string): Term[] {
  const fields = Object.entries(familyOf(severity).fields);
  return [0, 1, 2].map((i) => {
    if (i >= fields.length) return term("", 0, 0);
    const [name, range] = fields[i];
    const lowest = [-LARGE, 0].find((bound) => v.is(range, bound)) ?? SMALL;
    return term(`${path}.${name}`, severity[name as keyof ParametricSeverity], lowest);
  });
}

/** Whether the expected number of claims is the integral of `rate`, and every horizon is valid. */
const isMeanOfRate = (arrivals: Arrivals): arrivals is Poisson | MixedPoisson =>
  arrivals.type === "poisson" || (arrivals.type === "mixedPoisson" && !arrivals.mixing && (arrivals.period ?? 1) >= 1);

/** The six terms that the kernel takes, then the two that multiply its result. */
function termsOf({ model }: Job): { family: ParametricSeverity["type"]; terms: Term[] } | undefined {
  const measure = model.type === "esscher" ? model : undefined;
  const [claims, path] = measure ? [measure.model, "model.model"] : [model, "model"];
  if (claims.type !== "aggregateClaims" || claims.valuation === "accumulated") return undefined;
  const { arrivals, horizon, interest = 0 } = claims;
  if (!isMeanOfRate(arrivals) || measure?.tilt === "constant" || (measure?.theta ?? 1) !== 1) return undefined;
  const { severity } = claims;
  if (typeof severity === "function" || !isParametric(severity) || familyOf(severity).hasRules) return undefined;
  const terms = [
    ...severityTerms(severity, `${path}.severity`),
    term("model.gamma", measure?.gamma ?? 0, -LARGE),
    term(`${path}.interest`, interest, -LARGE),
    horizon === "perpetual" ? term("", Infinity, 0, Infinity) : term(`${path}.horizon`, horizon, SMALL, LIMITS.horizon),
    term(`${path}.arrivals.rate`, arrivals.rate, SMALL),
    term("model.psi", measure?.psi ?? 1, SMALL),
  ];
  return { family: severity.type, terms };
}

/** Copies a stretch of a column. A value out of bounds gives way to a harmless one, and spoils the row's factor. */
function gather(
  column: ArrayLike<unknown>,
  start: number,
  bounds: Term,
  into: Float64Array,
  factors: Float64Array,
): void {
  const { lowest, highest } = bounds;
  for (let i = 0; i < into.length; i++) {
    const value = column[start + i];
    if (typeof value === "number" && value >= lowest && value <= highest) into[i] = value;
    else {
      into[i] = 1;
      factors[i] = NaN;
    }
  }
}

function multiply(values: Float64Array, factors: number | Float64Array): void {
  if (typeof factors === "number") for (let i = 0; i < values.length; i++) values[i] *= factors;
  else for (let i = 0; i < values.length; i++) values[i] *= factors[i];
}

// Shared by every batch, since nothing else runs between filling them and reading them.
const buffers: Float64Array[] = [];
const buffer = (index: number, length: number): Float64Array =>
  (buffers[index] ??= new Float64Array(CHUNK)).subarray(0, length);

/** The fast path for a checked job, if it asks only for a mean that has one. */
export function closedFormOf(job: Job, fields: readonly Field[]): ClosedForm | undefined {
  const { queries = [], tolerance = 1 } = job;
  if (queries.length !== 1 || queries[0].type !== "mean" || queries[0].of || tolerance < LOOSEST_ERROR)
    return undefined;
  const formula = termsOf(job);
  if (!formula) return undefined;
  const { family, terms } = formula;
  const paths = fields.map(pathOf);
  const sources = terms.map(({ path }) => paths.indexOf(path));
  const fits = ({ value, lowest, highest }: Term, i: number): boolean =>
    sources[i] >= 0 || (typeof value === "number" && value >= lowest && value <= highest);
  if (!terms.every(fits) || !paths.every((_, column) => sources.includes(column))) return undefined;

  return (columns, start, count) => {
    const [premiums, factors] = [buffer(0, count), buffer(1, count).fill(1)];
    const inputs = terms.map((bounds, i) => {
      if (sources[i] < 0) return bounds.value as number;
      const input = buffer(2 + i, count);
      gather(columns[sources[i]], start, bounds, input, factors);
      return input;
    });
    claimPremiums(family, inputs.slice(0, 6), premiums);
    for (const factor of [...inputs.slice(6), factors]) multiply(premiums, factor);
    return premiums;
  };
}
