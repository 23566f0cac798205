// The natural allocation of a distorted mean (Mildenhall and Major, "Pricing Insurance Risk").
import * as v from "valibot";
import { total } from "../engine/arithmetic.js";
import type { Resolution } from "../engine/drivers/driver.js";
import { combine, exact, roughest, type Effort, type Estimate, type Method } from "../engine/estimate.js";
import { lawOf } from "../engine/laws/index.js";
import { tighter } from "../engine/laws/law.js";
import { resolutionFor } from "../engine/laws/refined.js";
import { accepted, effortFor, OPTION_FIELDS, type QueryOptions } from "../engine/queries/accuracy.js";
import { byStepsOrInversion } from "../engine/staircase/readings.js";
import { distortedMeanOfLaw } from "../loads/distorted-mean.js";
import { distortionSchema, isNeutral, jumpAtZero, type Distortion } from "../loads/distortion.js";
import { ModelError, pathTo } from "../model/errors.js";
import { positive, record } from "../model/fields.js";
import { checkModel } from "../model/models.js";
import { layerPayout } from "../model/payout.js";
import { resolve } from "../model/resolve.js";
import { mapped, type Resolved } from "../model/resolved.js";
import { shapeOfResolved } from "../model/shape.js";
import type { Model } from "../model/types.js";
import { validate } from "../model/validate.js";
import { biasedLawsOf, type BiasedLaws } from "./biased-laws.js";
import { splitOf, type Split } from "./parts.js";
import { steppedShares } from "./steps.js";
import { integrate, type Setting, type Sums } from "./stieltjes.js";
import { biasedLawsOfEvents, sharesOfPeriods, type SplitTable } from "./tables.js";

export interface AllocationTerms {
  readonly distortion: Distortion;
  /** The most that can be paid. Past it, the parts are paid in proportion to their losses. */
  readonly assets?: number;
}

export interface Allocation {
  /** The distorted mean of the total, or of the total up to the assets. */
  readonly total: number;
  /** What each part is charged. They add up to `total`. */
  readonly parts: readonly number[];
  /** If the parts have them. */
  readonly names?: readonly string[];
  /** The estimates of the absolute errors of the total, and of each part. */
  readonly error: number;
  readonly partErrors: readonly number[];
  readonly method: Method;
}

const ASSETS = { assets: v.optional(positive) };
export const ALLOCATION_FIELDS = { distortion: distortionSchema, ...ASSETS };
const optionsSchema = record({ ...ASSETS, ...OPTION_FIELDS });

/** Of a plain sum over millions of rows. */
const SUM_ROUNDING = 1e-11;

type Shares = Sums & { readonly method: Method };

/** The parts get what the integral gives them, and the rest of the price in their far shares. */
function integrated(count: number, laws: BiasedLaws, price: Estimate, setting: Setting): Shares {
  const { values, errors, farShares, method } = integrate(laws, setting);
  const [rest, errorOfRest] = [price.value - total(values), price.error + total(errors)];
  const byPart = (f: (term: number) => number): number[] =>
    Array.from({ length: count }, (_, index) =>
      total(laws.terms.map(({ part }, term) => (part === index ? f(term) : 0))),
    );
  return {
    values: byPart((i) => values[i] + rest * farShares.values[i]),
    errors: byPart((i) => errors[i] + Math.abs(rest) * farShares.errors[i] + errorOfRest * farShares.values[i]),
    method,
  };
}

function refinedShares(
  count: number,
  lawsAt: (resolution: Resolution) => BiasedLaws,
  price: Estimate,
  setting: Setting,
): Shares {
  const at = (level: number): BiasedLaws => lawsAt(resolutionFor(setting.effort.tolerance, level));
  const laws = at(0);
  const coarse = integrated(count, laws, price, setting);
  if (!laws.total.refinable) return coarse;
  const fine = integrated(count, at(1), price, setting);
  return {
    ...fine,
    errors: fine.errors.map((error, i) => Math.max(error, Math.abs(fine.values[i] - coarse.values[i]))),
  };
}

/** Where g is a straight line but for a jump at 0, each part pays for its own mean and its own largest loss. */
function linearShares(parts: readonly Resolved[], distortion: Distortion, effort: Effort): Shares {
  const jump = jumpAtZero(distortion);
  const prices = parts.map((part) =>
    combine([
      [1 - jump, lawOf(part).cumulant(1, effort)],
      [jump, exact(jump && lawOf(part).highest)],
    ]),
  );
  return {
    values: prices.map(({ value }) => value),
    errors: prices.map(({ error }) => error),
    method: prices.map(({ method }) => method).reduce(roughest),
  };
}

function sharesOfEvents(table: SplitTable, price: Estimate, setting: Setting): Shares {
  const { names } = table.split;
  const laws = biasedLawsOfEvents(table, resolutionFor(setting.effort.tolerance, 0));
  const scale = price.value / names.length;
  const shares = byStepsOrInversion(
    isNeutral(setting.distortion) && setting.assets === undefined ? undefined : laws.total.eventSum?.()?.events,
    setting.effort,
    (events) =>
      steppedShares(
        events,
        names.map((_, part) => laws.lossesOf(part)),
        setting,
      )?.map((share) => ({ ...share, scale })),
    () => {
      const { values, errors, method } = integrated(names.length, laws, price, setting);
      return values.map((value, i) => ({ value, error: errors[i], method, scale }));
    },
  );
  return {
    values: shares.map(({ value }) => value),
    errors: shares.map(({ error }) => error),
    method: shares[0].method,
  };
}

function sharesOf({ parts, table, count }: Split, whole: Resolved, price: Estimate, setting: Setting): Shares {
  const { distortion, assets, effort } = setting;
  const each = (value: number): number[] => new Array<number>(count).fill(value);
  if (count === 1 || price.value === 0)
    return { values: each(price.value), errors: each(price.error), method: price.method };
  if (table && !table.events) {
    const values = sharesOfPeriods(table, distortion, assets);
    return { values, errors: values.map((value) => SUM_ROUNDING * value), method: "closedForm" };
  }
  if (table) return sharesOfEvents(table, price, setting);
  if (assets === undefined && (isNeutral(distortion) || jumpAtZero(distortion) > 0))
    return linearShares(parts, distortion, effort);
  return refinedShares(count, (resolution) => biasedLawsOf(parts, whole, resolution), price, setting);
}

/** The model and the terms are validated, and `path` is what to call the terms in an error. */
export function allocationOf(model: Model, terms: AllocationTerms, options: QueryOptions, path: string): Allocation {
  const [whole, effort, { distortion }] = [resolve(model), effortFor(options), terms];
  const split = splitOf(model);
  const shape = shapeOfResolved(whole);
  const assets = terms.assets !== undefined && terms.assets < shape.highest ? terms.assets : undefined;
  const paid = assets === undefined ? whole : mapped(whole, layerPayout({ retention: 0, limit: assets }));
  const price = distortedMeanOfLaw(lawOf(paid), shapeOfResolved(paid), distortion, tighter(effort, 0.5));
  accepted(price, () => "the distorted mean", options);
  if (shape.tailIndex <= 1)
    throw new ModelError("model", model, "parts with finite means, to allocate to them. Put a limit on their claims");
  if (price.value === Infinity)
    throw new ModelError(
      pathTo(path, "assets"),
      terms.assets,
      "an amount, since without it the total's price is infinite",
    );

  const setting = { distortion, assets, price: price.value, isHeavy: shape.tailIndex < Infinity, effort };
  const { values, errors, method } = sharesOf(split, whole, price, setting);
  // A slight part is judged against the average one, since its digits come from the tail of the total.
  const scale = price.value / values.length;
  values.forEach((value, i) =>
    accepted({ value, error: errors[i], method, scale }, () => `the share of part ${i}`, options),
  );
  return {
    total: price.value,
    parts: values.map((value) => Math.max(value, 0)),
    ...(split.names && { names: split.names }),
    error: price.error,
    partErrors: errors,
    method: roughest(method, price.method),
  };
}

/**
 * Shares the distorted mean of a portfolio among its parts: each gets E[X_i·g′(P(X > x))] at x = X, where an atom takes
 * the mean slope across it. With `tvar` this is co-TVaR.
 * @param model A portfolio or a table that was read `by` a column, with any measures and layers on each claim around it.
 * @example allocate(book, { type: "tvar", parameter: 0.99 }).parts
 * @throws {ModelError} If the model has no parts, or the price is infinite.
 * @throws {AccuracyError} If an error is past the tolerance.
 */
export function allocate(
  model: Model,
  distortion: Distortion,
  options: QueryOptions & { readonly assets?: number } = {},
): Allocation {
  const [valid, load] = [checkModel(model), validate(distortionSchema, distortion, "distortion")];
  const { assets, ...rest } = validate(optionsSchema, options, "options");
  return allocationOf(valid, { distortion: load, assets }, rest, "options");
}
