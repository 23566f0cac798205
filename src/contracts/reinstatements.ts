// Layers whose cover is used up and bought back (Sundt, "On excess of loss reinsurance with reinstatements").
import * as v from "valibot";
import { cached, edgesBetween } from "../engine/arithmetic.js";
import { combine, exact, roughest, type Effort, type Estimate } from "../engine/estimate.js";
import { lawOf } from "../engine/laws/index.js";
import { tighter } from "../engine/laws/law.js";
import { sampled } from "../engine/measure/sampled.js";
import { integralOf, resolveFunction } from "../engine/mesh.js";
import { checkOptions, effortFor, type QueryOptions } from "../engine/queries/accuracy.js";
import { curveOf, valueAt } from "../engine/time/curves.js";
import { distortedLayer } from "../loads/distorted-mean.js";
import { distortionSchema, type Distortion } from "../loads/distortion.js";
import { interestSchema } from "../model/curves.js";
import { ModelError, pathTo } from "../model/errors.js";
import { listOf, nonNegative, positive, record } from "../model/fields.js";
import { LIMITS } from "../model/limits.js";
import { checkModel } from "../model/models.js";
import { resolve } from "../model/resolve.js";
import type { Resolved } from "../model/resolved.js";
import type { Curve, Model } from "../model/types.js";
import { validate } from "../model/validate.js";
import { exp } from "../wasm/elementary.js";
import { breaksOf, horizonsOf, upTo, withClaimLayer } from "./claims.js";
import {
  shareFigure,
  underLoad,
  type ContractDefinition,
  type ContractReport,
  type Figure,
  type Wording,
} from "./definition.js";
import { priced, type Priced } from "./priced.js";
import { coverName } from "./views.js";

/** A layer on each claim. With no `reinstatements`, its cover is never used up and costs nothing more. */
export interface TowerLayer {
  readonly retention: number;
  readonly limit?: number;
  /** The rate of each reinstatement, as a share of the initial premium, pro rata to amount. */
  readonly reinstatements?: readonly number[];
  /** What the layer's claims must add up to before it pays. */
  readonly aggregateDeductible?: number;
}

export interface ReinstatementTerms extends TowerLayer {
  readonly limit: number;
  readonly reinstatements: readonly number[];
  /** Discounts recoveries and reinstatement premiums from when the claims occur. The model's interest plays no part. */
  readonly interest?: Curve;
  /** Distorts the law of the layer's total, for the recoveries and the reinstatement premiums alike. */
  readonly load?: Distortion;
}

type LoadedLayer = TowerLayer & Pick<ReinstatementTerms, "interest" | "load">;

export interface LayerPrice extends Priced {
  /** The expected recoveries. With no load, they equal the price plus the reinstatement premium. */
  readonly expectedLoss: number;
  /** The expected total of the reinstatement premiums. */
  readonly reinstatementPremium: number;
  /** The price over the limit, so 0 for an unlimited layer. */
  readonly rateOnLine: number;
}

export const REINSTATEMENT_FIELDS = {
  retention: nonNegative,
  limit: positive,
  reinstatements: listOf(nonNegative, 0, LIMITS.payments),
  aggregateDeductible: v.optional(nonNegative),
  interest: v.optional(interestSchema),
  load: v.optional(distortionSchema),
};
const termsSchema = record(REINSTATEMENT_FIELDS);

/** The recoveries, and the reinstatement premiums for an initial premium of 1. */
export type Legs = [recoveries: Estimate, premiums: Estimate];

const MOST_NEAR = 4;

function legsOf(
  ceded: Resolved,
  { limit = Infinity, reinstatements, aggregateDeductible = 0, load }: LoadedLayer,
  asked: Effort,
): Legs {
  const law = lawOf(ceded, true);
  const cover = reinstatements ? (reinstatements.length + 1) * limit : Infinity;
  // A cover so long that it is never used up says nothing of where the law lies.
  const isNear = cover <= MOST_NEAR * limit && cover < Infinity;
  const effort = { ...asked, reach: isNear ? aggregateDeductible + cover : undefined };
  const worthOf = (from: number, width: number, own: Effort): Estimate =>
    load
      ? distortedLayer(ceded, { retention: from, limit: width }, load, own, true)
      : from === 0 && width === Infinity
        ? law.cumulant(1, own)
        : law.layerMoment(1, from, from + width, own);
  const recoveries = worthOf(aggregateDeductible, cover, tighter(effort, 0.7));
  const premiums: [number, Estimate][] = [];
  let reach = Math.min(recoveries.value / limit, 1);
  reinstatements?.forEach((rate, index) => {
    if (rate === 0 || reach < 1e-20) return;
    const from = aggregateDeductible + index * limit;
    // Its premium is added to the initial one, so a reinstatement that is seldom reached needs few digits of its own.
    const scale = (Math.max(0.1 * reach, 1e-3) * limit) / Math.max(rate, 1) / reinstatements.length;
    const used = worthOf(from, limit, { ...effort, scale });
    premiums.push([rate / limit, used]);
    reach = used.value / limit;
  });
  return [recoveries, combine(premiums)];
}

/** ∫ D dL = D(T)·L(T) + ∫ interest·D·L dt, for each leg L. */
function discountedLegs(ceded: Resolved, layer: LoadedLayer, interest: Curve, effort: Effort, path: string): Legs {
  const [end, ...others] = new Set(horizonsOf(ceded));
  if (typeof end !== "number" || others.length > 0)
    throw new ModelError(path, interest, "no interest, unless every part of the model has the same horizon");
  const curve = curveOf(interest, end, path, true);
  const edges = edgesBetween(0, end, [...curve.breaks, ...breaksOf(ceded)]);
  const known = new Map<number, Legs>();
  const legsAt = (time: number): Legs => cached(known, time, () => legsOf(upTo(ceded, time), layer, effort));
  const discountAt = (time: number): number => exp(-valueAt(curve.integral, time));
  return legsAt(end).map((whole, leg) => {
    if (whole.value === Infinity || whole.value === 0) return whole;
    let worst = 0;
    const integrand = sampled((time) => {
      const term = combine([[valueAt(curve.at, time) * discountAt(time), legsAt(time)[leg]]]);
      worst = Math.max(worst, term.error);
      return term;
    });
    // The integral only corrects the leg at the end, so its error counts next to that.
    const allowed = 0.1 * effort.aim * discountAt(end) * whole.value;
    const { value, error } = integralOf(
      resolveFunction(edges, integrand.values, effort.aim, (panel) =>
        Math.max(allowed / panel.width, integrand.errorOn(panel)),
      ),
    );
    return combine([
      [discountAt(end), whole],
      [1, { value, error: error + end * worst, method: "quadrature" }],
    ]);
  }) as Legs;
}

/** @param ceded The total of the layer's claims. */
export function legsFor(ceded: Resolved, layer: LoadedLayer, effort: Effort, path: string): Legs {
  const { interest = 0 } = layer;
  return interest === 0
    ? legsOf(ceded, layer, effort)
    : discountedLegs(ceded, layer, interest, effort, pathTo(path, "interest"));
}

/** The premium that, with its reinstatement premiums, meets the recoveries. */
export function initialPremium([recoveries, premiums]: Legs): Estimate {
  const income = 1 + premiums.value;
  const value = recoveries.value / income;
  if (value === Infinity) return exact(value);
  const error = (recoveries.error + value * premiums.error) / income;
  return { value, error, method: roughest(recoveries.method, premiums.method), scale: recoveries.scale };
}

export function checkFinite(model: Resolved): void {
  if (!horizonsOf(model).includes("perpetual")) return;
  const allowed = "a model with a finite horizon: cover is used up by nominal claims, which never end";
  throw new ModelError("model", "perpetual", allowed);
}

/** @param layer Validated. */
export function layerPrice(model: Resolved, layer: LoadedLayer, options: QueryOptions, path: string): LayerPrice {
  const { retention, limit } = layer;
  checkFinite(model);
  const [ceded, effort] = [withClaimLayer(model, { retention, limit }), effortFor(options)];
  const legs = legsFor(ceded, layer, effort, path);
  const [expected, reinstated] = layer.load ? legsFor(ceded, { ...layer, load: undefined }, effort, path) : legs;
  const estimate = initialPremium(legs);
  const { value } = estimate;
  return {
    ...priced(estimate, "the layer's price", options),
    expectedLoss: expected.value,
    reinstatementPremium: reinstated.value > 0 ? value * reinstated.value : 0,
    rateOnLine: limit === undefined ? 0 : value / limit,
  };
}

/**
 * The initial premium of a layer with paid reinstatements. Cover is used up by nominal claims.
 * @example priceReinstatements(claims, { retention: 100, limit: 100, reinstatements: [1, 0.5] })
 * @throws {ModelError} If a term is wrong, or the model has no single claims.
 * @throws {AccuracyError} If the error is past the tolerance.
 */
export function priceReinstatements(model: Model, terms: ReinstatementTerms, options?: QueryOptions): LayerPrice {
  return layerPrice(resolve(checkModel(model)), validate(termsSchema, terms, "terms"), checkOptions(options), "terms");
}

export function layerFigures(layer: LayerPrice, isReinstated: boolean): Figure[] {
  const { price, error, expectedLoss, reinstatementPremium, rateOnLine } = layer;
  const relative = price > 0 && price < Infinity ? error / price : 0;
  const amount = (name: string, field: string, value: number, errors: number): Figure => ({
    name,
    field,
    value,
    error: errors * relative * expectedLoss,
    mostDigits: 8,
  });
  return [
    { name: isReinstated ? "Initial premium" : "Premium", field: "price", value: price, error },
    ...(isReinstated
      ? [
          amount("Expected reinstatement premium", "reinstatementPremium", reinstatementPremium, 2),
          amount("Expected recoveries", "expectedLoss", expectedLoss, 1),
        ]
      : []),
    ...(rateOnLine > 0 ? [shareFigure("Rate on line", "rateOnLine", rateOnLine, relative * rateOnLine)] : []),
  ];
}

export function layerName(layer: TowerLayer, wording: Wording): string {
  const { plain, percent, counted } = wording;
  const { reinstatements: rates, aggregateDeductible } = layer;
  const shown = rates && (new Set(rates).size === 1 ? [rates[0]] : rates).map(percent).join(", ");
  return [
    coverName(layer, wording),
    rates && (rates.length === 0 ? "no reinstatement" : `${counted(rates.length, "reinstatement")} at ${shown}`),
    aggregateDeductible && `aggregate deductible ${plain(aggregateDeductible)}`,
  ]
    .filter(Boolean)
    .join(", ");
}

export const reinstatementsContract: ContractDefinition<ReinstatementTerms, LayerPrice> = {
  fields: REINSTATEMENT_FIELDS,
  price: (model, terms, options, path) => layerPrice(resolve(model), terms, options, path),
};

export const reinstatementsReport: ContractReport<ReinstatementTerms, LayerPrice> = {
  name: (terms, wording) => `Layer ${layerName(terms, wording)}${underLoad(terms.load, wording)}`,
  figures: (price) => layerFigures(price, true),
};
