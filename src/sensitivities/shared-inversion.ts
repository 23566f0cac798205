// Derivatives of the queries that are linear in a sum's law near their answer. They share the inversion of the value.
import { remembered } from "../engine/cache.js";
import type { Resolution } from "../engine/drivers/driver.js";
import { combine, DEFAULT_EFFORT, type Effort, type Estimate } from "../engine/estimate.js";
import { Compound } from "../engine/inversion/compound.js";
import { DENSITY, tailAt, type Question } from "../engine/inversion/question.js";
import { Slope } from "../engine/inversion/slope.js";
import { lawOfValid, sizeOfModel } from "../engine/laws/index.js";
import { roughly, type Law, type Size } from "../engine/laws/law.js";
import { resolutionFor } from "../engine/laws/refined.js";
import { POINT_QUERIES } from "../engine/queries/measures.js";
import { definitionOf } from "../model/nodes/index.js";
import type { Payout } from "../model/payout.js";
import { resolve } from "../model/resolve.js";
import { partsOf } from "../model/resolved.js";
import type { Model } from "../model/types.js";
import { hasDrivers, ifValid, type Parameter } from "./parameters.js";

/** A change in a result, from the changes in readings of a law and in its mean. */
interface LinearForm {
  readonly readings: readonly (readonly [weight: number, Question])[];
  readonly mean?: number;
  /** The relative error of the weights. */
  readonly error?: number;
}

// The estimates of error are some hundred times too large here, and differences would cost ten times as much.
const [AIM, GOOD_ENOUGH] = [1e-6, 1e-5];
// As a share of the parameter. The log transform is so smooth that one central difference gives eight digits.
const STEP = 2e-5;
// What two tables of nearly the same measure differ by, for no reason but their panels.
const TABLE_NOISE = 2e-14;

// A derivative is this many times less sure than the value that it comes from.
const ROUGHER = 30;

const limitedAt = (x: number): Question => ({ x, order: 1, centre: 0, upper: true });

function formOfQuantile(law: Law, x: number, upper: boolean, effort: Effort): LinearForm {
  const { value, error } = law.density(x, effort);
  return { readings: [[(upper ? 1 : -1) / value, tailAt(x, upper)]], error: error / value + ROUGHER * effort.aim };
}

function formOfQuery(law: Law, type: string, at: number, value: number, effort: Effort): LinearForm | undefined {
  if (type === "survival" || type === "cdf") return { readings: [[1, tailAt(at, type === "survival")]] };
  if (type === "limitedMean") return { readings: [[1, limitedAt(at)]] };
  if (type === "density") return { readings: [[1, { ...tailAt(at, true), order: DENSITY }]] };
  if (!(value > law.lowest && value < law.highest)) return undefined;
  if (type === "quantile") return formOfQuantile(law, value, at > 0.5, effort);
  if (type === "returnPeriod") return formOfQuantile(law, value, true, effort);
  if (type !== "tvar") return undefined;
  // TVaR is least at the quantile, so the quantile's own move has no effect.
  const level = POINT_QUERIES.quantile.estimate(law, at, effort);
  return {
    readings: [[-1 / (1 - at), limitedAt(level.value)]],
    mean: 1 / (1 - at),
    error: (ROUGHER * level.error) / level.value,
  };
}

/** The mean of what is paid on the total. */
function formOfPayout(payout: Payout): LinearForm {
  const readings = payout.pieces.flatMap(({ from, to, slope, start }, i): [number, Question][] => [
    [start - (payout.pieces[i - 1]?.end ?? payout.atZero), tailAt(from, true)],
    [from > 0 ? -slope : 0, limitedAt(from)],
    [to < Infinity ? slope : 0, limitedAt(to)],
  ]);
  return { readings: readings.filter(([weight]) => weight !== 0), mean: payout.pieces.at(-1)?.slope };
}

const onTotalOf = (model: Model): { model: Model; payout: Payout } | undefined => definitionOf(model).onTotal?.(model);
const compoundOf = (size: Size): Compound => remembered(size, compoundOf, () => new Compound(size.factors()));
const isSmoothSum = (size: Size): boolean => size.isSum && !size.tabulated && Slope.suits(compoundOf(size));

const areIndependent = (model: Model): boolean => !partsOf(resolve(model)).some(({ kind }) => kind === "shared");

/** Of models that differ in one parameter, the part of each that holds it. The other parts cancel in a difference. */
function partsThatDiffer(models: readonly Model[]): readonly Model[] {
  const lists = models.map((model) => (areIndependent(model) ? (definitionOf(model).parts?.(model).parts ?? []) : []));
  const index = lists[0].findIndex((part, i) => part !== lists[1][i]);
  return index < 0 ? models : partsThatDiffer(lists.map((parts) => parts[index]));
}

/** The relative error that the first level of a quadrature in time may leave in a derivative. */
function errorInTime(sum: Model, { readings }: LinearForm, effort: Effort): number {
  const gaps = readings.map(([, { x, upper }]) => {
    const [coarse, fine] = [0, 1].map((level) =>
      sizeOfModel(sum, resolutionFor(effort.tolerance, level)).probability(x, upper, effort),
    );
    return Math.abs(coarse.value / fine.value - 1);
  });
  return ROUGHER * Math.max(0, ...gaps);
}

/**
 * For each parameter, the derivative of a query, or undefined where this route has none to the aim.
 * @param at The query's point, if it has one.
 */
export function sharedDerivatives(
  model: Model,
  { type, at, value }: { readonly type: string; readonly at: number; readonly value: number },
  tolerance: number | undefined,
): ((parameter: Parameter) => Estimate | undefined) | undefined {
  const [effort, aim] = [DEFAULT_EFFORT, tolerance ? tolerance / 2 : AIM];
  const layer = type === "mean" || type === "premium" ? onTotalOf(model) : undefined;
  const sumOf = (whole: Model): Model => (layer && onTotalOf(whole)?.model) ?? whole;
  const [sum, first] = [sumOf(model), resolutionFor(effort.tolerance, 0)];
  if ((!layer && Number.isNaN(at)) || !isSmoothSum(sizeOfModel(sum, first))) return undefined;
  const law = lawOfValid(sum);
  const form = layer ? formOfPayout(layer.payout) : formOfQuery(law, type, at, value, effort);
  if (!form?.readings.every(([weight, { x }]) => Number.isFinite(weight) && x > law.lowest && x < law.highest))
    return undefined;
  const tails = form.readings.map(([, { x, upper }]) => law.probability(x, upper, roughly(effort, 0.1)).value);
  const [own, scale] = [{ ...effort, aim, enough: aim }, 0.01 * Math.abs(value)];

  const isIndependent = !hasDrivers(sum);
  // The error of a quadrature in time is measured once, on the value. Only where it is large is each derivative made twice.
  const inTime = !sizeOfModel(sum, first).refinable ? 0 : errorInTime(sum, form, effort);

  /** Per unit of the parameter's logarithm. */
  const slopeAt = (around: readonly Model[], resolution: Resolution): Estimate | undefined => {
    const sizes = around.map((each) => sizeOfModel(each, resolution));
    if (sizes.some(({ tabulated }) => tabulated)) return undefined;
    const slope = new Slope(compoundOf(sizeOfModel(sum, resolution)), sizes.map(compoundOf), STEP);
    const terms: [number, Estimate][] = [];
    for (const [i, [weight, question]] of form.readings.entries()) {
      const reading = slope.answer(question, scale / Math.abs(weight), tails[i], own);
      if (!reading) return undefined;
      terms.push([weight, reading]);
    }
    for (const side of form.mean ? [-1, 1] : [])
      terms.push([(side * (form.mean ?? 0)) / (2 * STEP), sizes[1 + side].cumulant(1, effort)]);
    return combine(terms);
  };

  return ({ value: x, modelAt }) => {
    const moved = x === 0 ? undefined : ifValid(() => [1 - STEP, 1 + STEP].map((share) => sumOf(modelAt(share * x))));
    // A term of the layer itself leaves the sum as it is.
    if (!moved || moved[0] === sum) return undefined;
    const wholes = [moved[0], sum, moved[1]];
    const around = isIndependent ? partsThatDiffer(wholes) : wholes;
    const coarse = ifValid(() => slopeAt(around, first));
    const isRefined = coarse && inTime > aim;
    const fine = isRefined ? ifValid(() => slopeAt(around, resolutionFor(effort.tolerance, 1))) : coarse;
    if (!coarse || !fine) return undefined;
    const inherited =
      ((form.error ?? 0) + (isRefined ? 0 : inTime)) * Math.abs(fine.value) + (TABLE_NOISE * Math.abs(value)) / STEP;
    const error = fine.error + Math.abs(fine.value - coarse.value) + inherited;
    // A parameter near 0 may have a small effect only because it is small.
    const least = scale * Math.min(100 * Math.abs(x), 1);
    const isGood = error <= (tolerance ?? GOOD_ENOUGH) * Math.max(Math.abs(fine.value), least) && error < Infinity;
    return isGood ? { value: fine.value / x, error: error / Math.abs(x), method: "transform" } : undefined;
  };
}
