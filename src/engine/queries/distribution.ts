// The whole law on a grid.
import * as v from "valibot";
import { AccuracyError, ModelError, pathTo } from "../../model/errors.js";
import { nonNegative, positive, record, wholeNumber } from "../../model/fields.js";
import type { Model } from "../../model/types.js";
import { validate } from "../../model/validate.js";
import { tidyCurve } from "../../wasm/curve.js";
import { countUpTo, evenlySpaced, SNAP } from "../arithmetic.js";
import { type Effort, type Method } from "../estimate.js";
import { roughly, type Law } from "../laws/law.js";
import { effortFor, OPTION_FIELDS, toleranceOf, type QueryOptions } from "./accuracy.js";
import { lawOfModel } from "./subject.js";

export interface DistributionOptions extends QueryOptions {
  /** From 2 to 2^20. The default is 1024. */
  readonly points?: number;
  /** The ends of the grid. By default it leaves out at most 1e-4 of the mass on the right, and 1e-9 on the left. */
  readonly from?: number;
  readonly to?: number;
}

export interface Distribution {
  /** Evenly spaced amounts. */
  readonly x: Float64Array;
  /** With the atoms. */
  readonly cdf: Float64Array;
  readonly survival: Float64Array;
  /** Of the continuous part. */
  readonly density: Float64Array;
  /** The atoms up to the end of the grid, that at 0 included. */
  readonly atoms: { readonly values: Float64Array; readonly masses: Float64Array };
  /** The largest absolute error of `cdf` and `survival`. */
  readonly error: number;
  readonly method: Method;
}

export const GRID_FIELDS = {
  points: v.optional(wholeNumber(2, 1 << 20)),
  from: v.optional(nonNegative),
  to: v.optional(positive),
};
const optionsSchema = record({ ...OPTION_FIELDS, ...GRID_FIELDS });

/** The least number of two significant digits above `value`, so that the grid reads well and steps over no atom. */
function roundedUp(value: number): number {
  const [digits, exponent] = value.toExponential(6).split("e").map(Number);
  return Number(`${Math.floor(10 * digits) + 1}e${exponent - 1}`);
}

function endsOf(law: Law, { from, to }: DistributionOptions, effort: Effort, path: string): [number, number] {
  const rough = roughly(effort, 1e-4);
  const busy = law.probability(law.lowest, true, rough).value;
  const far =
    to ?? (busy > 0 ? Math.min(law.quantile(1e-4 * Math.min(1, 10 * busy), true, rough).value, 1e290) : law.lowest);
  // By Markov's inequality, a law with its mean well inside the first half has mass there.
  const crowded =
    from === undefined &&
    law.cumulant(1, rough).value > 0.49 * far &&
    law.probability(far / 2, false, rough).value < 1e-9;
  const start = from ?? (crowded ? Math.min(law.quantile(1e-9, false, rough).value * (1 - 1e-4), far / 1.0002) : 0);
  const end = to ?? (far > start ? start + roundedUp((far - start) * 1.001) : 2 * start || 1);
  if (!(end > start)) throw new ModelError(pathTo(path, "to"), to, `a number above from, which is ${start}`);
  return [start, end];
}

/** @param checked Validated. */
export function distributionOf(law: Law, checked: DistributionOptions, path: string): Distribution {
  const [{ points = 1024 }, tolerance] = [checked, toleranceOf(checked)];
  const effort = effortFor(checked);
  const [start, end] = endsOf(law, checked, effort, path);
  const x = evenlySpaced(start, (end - start) / (points - 1), points);
  x[points - 1] = end;
  const curve = law.curve(x, effort);
  if (!(curve.error <= tolerance))
    throw new AccuracyError("distribution", curve.survival[points >> 1], curve.error, tolerance);

  const [zero, above] = [law.mass(0, effort).value, law.atoms(end, effort).sorted];
  const count = countUpTo(above.values, end * (1 + SNAP));
  const withZero = (first: number, rest: Float64Array): Float64Array => {
    const list = new Float64Array(count + 1).fill(first);
    list.set(rest.subarray(0, count), 1);
    return list.slice(zero > 0 ? 0 : 1);
  };
  return {
    x,
    ...tidyCurve(curve),
    atoms: { values: withZero(0, above.values), masses: withZero(zero, above.masses) },
    error: curve.error,
    method: curve.method,
  };
}

/**
 * The whole law on an evenly spaced grid, by FFT, with its atoms. Its error is absolute: for a far tail, use `survival`.
 * @throws {AccuracyError} If the error is past the tolerance.
 */
export function distribution(model: Model, options: DistributionOptions = {}): Distribution {
  return distributionOf(lawOfModel(model), validate(optionsSchema, options, "options"), "options");
}
