// Catastrophe bonds (Schmidt, "Catastrophe insurance modelled with shot-noise processes").
import * as v from "valibot";
import { total } from "../engine/arithmetic.js";
import { combine, exact, type Effort, type Estimate } from "../engine/estimate.js";
import { lawOf } from "../engine/laws/index.js";
import { accepted, checkOptions, effortFor, type QueryOptions } from "../engine/queries/accuracy.js";
import { curveOf } from "../engine/time/curves.js";
import { distortedLayer } from "../loads/distorted-mean.js";
import { distortedProbability, distortionSchema, type Distortion } from "../loads/distortion.js";
import { interestSchema } from "../model/curves.js";
import { ModelError, pathTo } from "../model/errors.js";
import { between, fraction, increasing, listOf, nonNegative, oneOf, positive, record } from "../model/fields.js";
import { LIMITS } from "../model/limits.js";
import { checkModel } from "../model/models.js";
import { resolve } from "../model/resolve.js";
import type { Resolved } from "../model/resolved.js";
import type { Curve, Model } from "../model/types.js";
import { validate } from "../model/validate.js";
import { expOf } from "../wasm/vectors.js";
import { largestOf, upTo, withClaimLayer, withKnownClaim } from "./claims.js";
import {
  shareFigure,
  underLoad,
  type ContractDefinition,
  type ContractReport,
  type Figure,
  type Wording,
} from "./definition.js";
import { priced, type Priced } from "./priced.js";
import { overPeriods, periodsOf } from "./reset.js";

/** A bond with a principal of 1. Give either `trigger`, or `attachment` and `exhaustion`. */
export interface CatBondTerms {
  /** The whole principal is lost once the loss is above this. */
  readonly trigger?: number;
  /** The principal is written down in proportion as the loss goes from `attachment` to `exhaustion`. */
  readonly attachment?: number;
  readonly exhaustion?: number;
  /** Whether the loss is the model's total (the default), or each claim by itself, before discounting. */
  readonly basis?: "aggregate" | "perEvent";
  /** The years after which the loss starts again from 0. Write-downs add up until the principal is gone. */
  readonly reset?: number;
  /** Paid at each payment time, on the principal that is left. */
  readonly coupon: number;
  /** The last is the maturity. They take the place of the model's horizon. */
  readonly paymentTimes: readonly number[];
  /** For a bond in mid-term: the loss that already counts towards the trigger. Per event, it is that of one event. */
  readonly incurred?: number;
  /** The share of lost principal that is still repaid at maturity. The default is 0. */
  readonly recovery?: number;
  /** The force of interest that discounts the payments. The default is 0. */
  readonly interest?: Curve;
  /** Loads the write-down at each date, and so the price and the par coupon. Probabilities and the expected loss stay. */
  readonly load?: Distortion;
}

export interface CatBondPrice extends Priced {
  /** At each payment time, the probability that the loss is above the trigger or the attachment. */
  readonly triggerProbabilities: readonly number[];
  /** The estimate of the absolute error of each. */
  readonly triggerErrors: readonly number[];
  /** The share of the principal that is expected to be lost by maturity, after recovery. */
  readonly expectedLoss: number;
  /** The coupon at which the price is 1. It is `Infinity` if no coupon is ever paid. */
  readonly parCoupon: number;
  /** What the par coupons add, in a year, to those of a bond that cannot be triggered. */
  readonly parSpread: number;
}

const CAT_BOND_FIELDS = {
  trigger: v.optional(nonNegative),
  attachment: v.optional(nonNegative),
  exhaustion: v.optional(positive),
  basis: v.optional(oneOf("aggregate", "perEvent")),
  reset: v.optional(positive),
  coupon: nonNegative,
  paymentTimes: v.pipe(
    listOf(between(0, LIMITS.horizon), 1, LIMITS.payments),
    v.check((times) => increasing(times) && times[0] > 0, "times above 0, in increasing order"),
  ),
  incurred: v.optional(nonNegative),
  recovery: v.optional(fraction),
  interest: v.optional(interestSchema),
  load: v.optional(distortionSchema),
};
const termsSchema = record(CAT_BOND_FIELDS);

function layerOf(
  { trigger, attachment, exhaustion }: CatBondTerms,
  path: string,
): { retention: number; limit: number } {
  if (attachment === undefined && exhaustion === undefined) {
    if (trigger === undefined)
      throw new ModelError(pathTo(path, "trigger"), trigger, "an amount, or else attachment and exhaustion");
    return { retention: trigger, limit: 0 };
  }
  if (trigger !== undefined)
    throw new ModelError(pathTo(path, "trigger"), trigger, "no trigger beside attachment and exhaustion");
  if (attachment === undefined)
    throw new ModelError(pathTo(path, "attachment"), attachment, "the amount at which the write-down starts");
  if (exhaustion === undefined || exhaustion <= attachment) {
    throw new ModelError(
      pathTo(path, "exhaustion"),
      exhaustion,
      `an amount above the attachment, which is ${attachment}`,
    );
  }
  return { retention: attachment, limit: exhaustion - attachment };
}

/** The probability of a trigger by the model's horizon, and the share of the principal expected to be written down. */
function lossesOf(
  model: Resolved,
  layer: { retention: number; limit: number },
  perEvent: boolean,
  effort: Effort,
  load?: Distortion,
): [Estimate, Estimate] {
  const { retention, limit } = layer;
  const law = lawOf(perEvent ? largestOf(model) : model);
  // A remote probability of a table is a few events that add up to just enough, and its digits would cost seconds.
  const own = { ...effort, reach: retention + limit || undefined, leastTail: law.isTable && limit > 0 ? 1 : undefined };
  const triggered = law.probability(retention, true, law.isTable && limit === 0 ? { ...own, leastTail: 0.1 } : own);
  if (limit === 0) return [triggered, load ? distortedProbability(load, triggered) : triggered];
  // A date at which almost nothing can be lost needs no digits of its own.
  const share = law.isTable ? 0.5 * (1 - triggered.value) : 1e-4;
  const loose = { ...effort, reach: perEvent ? limit : own.reach, scale: share * limit };
  const [subject, from] = perEvent ? [withClaimLayer(model, layer), 0] : [model, retention];
  const lost = load
    ? distortedLayer(subject, { retention: from, limit }, load, loose, perEvent)
    : (perEvent ? lawOf(subject, true) : law).layerMoment(1, from, from + limit, loose);
  return [triggered, combine([[1 / limit, lost]])];
}

/** The same, for periods in each of which the loss starts from 0. */
function lossesOverPeriods(
  periods: readonly Resolved[],
  layer: { retention: number; limit: number },
  effort: Effort,
  load?: Distortion,
): [Estimate, Estimate] {
  const [triggered, writeDowns] = overPeriods(
    periods,
    layer,
    lawOf(periods[0]).isTable ? { ...effort, leastTail: 0.1 / periods.length } : effort,
  );
  if (layer.limit === 0) return [triggered, load ? distortedProbability(load, triggered) : triggered];
  return [triggered, lossesOf(writeDowns, { retention: 0, limit: layer.limit }, false, effort, load)[1]];
}

/**
 * @param terms Validated.
 * @param lossesBy The probability of a trigger by a time, and the share of the principal expected to be written down.
 */
export function bondFromLosses(
  terms: CatBondTerms,
  lossesBy: (time: number) => readonly [Estimate, Estimate],
  options: QueryOptions,
  path: string,
): CatBondPrice {
  const { coupon, paymentTimes, recovery = 0, interest = 0 } = terms;
  const last = paymentTimes.length - 1;
  const curve = curveOf(interest, paymentTimes[last], pathTo(path, "interest"), true);
  const discounts = expOf(curve.integral(Float64Array.from(paymentTimes)), -1);
  if (!discounts.every((discount) => discount > 0 && discount < Infinity)) {
    throw new ModelError(pathTo(path, "interest"), interest, "interest whose integral up to maturity is within ±700");
  }
  const dates = paymentTimes.map((time) => lossesBy(time));
  const left = dates.map(([, lost]) => ({ ...lost, value: Math.max(1 - lost.value, 0) }));
  const annuity = combine(left.map((share, i) => [discounts[i], share]));
  const principal = combine([
    [discounts[last] * recovery, exact(1)],
    [discounts[last] * (1 - recovery), left[last]],
  ]);
  const price = combine([
    [coupon, annuity],
    [1, principal],
  ]);
  const parCoupon = annuity.value > 0 ? (1 - principal.value) / annuity.value : Infinity;
  return {
    // A bond that is almost surely lost is judged against a small share of its principal.
    ...priced({ ...price, scale: 1e-4 }, "the bond's price", options),
    triggerProbabilities: dates.map(
      ([triggered], i) => accepted(triggered, () => `the trigger probability at ${paymentTimes[i]}`, options).value,
    ),
    triggerErrors: dates.map(([{ error }]) => error),
    expectedLoss: (1 - recovery) * Math.min(dates[last][1].value, 1),
    parCoupon,
    parSpread: ((parCoupon - (1 - discounts[last]) / total(discounts)) * paymentTimes.length) / paymentTimes[last],
  };
}

/** @param terms Validated. */
export function catBondPrice(model: Resolved, terms: CatBondTerms, options: QueryOptions, path: string): CatBondPrice {
  const [layer, effort, perEvent] = [layerOf(terms, path), effortFor(options), terms.basis === "perEvent"];
  const [{ reset = Infinity }, maturity] = [terms, terms.paymentTimes[terms.paymentTimes.length - 1]];
  // The write-downs of single events add up already, so a reset changes nothing for them.
  const periodsBy =
    reset < maturity && !perEvent ? periodsOf(model, reset, maturity, pathTo(path, "reset")) : undefined;
  const withIncurred = (first: Resolved): Resolved => withKnownClaim(first, terms.incurred ?? 0);
  const lossesBy = (time: number, load?: Distortion): [Estimate, Estimate] =>
    periodsBy && time > reset
      ? lossesOverPeriods(
          periodsBy(time).map((period, i) => (i === 0 ? withIncurred(period) : period)),
          layer,
          effort,
          load,
        )
      : lossesOf(withIncurred(upTo(model, time)), layer, perEvent, effort, load);
  const under = (load?: Distortion): CatBondPrice =>
    bondFromLosses(terms, (time) => lossesBy(time, load), options, path);
  const plain = under();
  if (!terms.load) return plain;
  const loaded = under(terms.load);
  // The error of the expected loss is inferred from that of the price.
  return { ...loaded, error: Math.max(loaded.error, plain.error), expectedLoss: plain.expectedLoss };
}

/**
 * The price of a catastrophe bond for a principal of 1, under the model's own measure.
 * @example priceCatBond(claims, { trigger: 700, coupon: 0.04, paymentTimes: [1, 2, 3], recovery: 0.2, interest: 0.03 })
 * @throws {ModelError} If a term is wrong, or the model has no arrivals.
 * @throws {AccuracyError} If the error is past the tolerance.
 */
export function priceCatBond(model: Model, terms: CatBondTerms, options?: QueryOptions): CatBondPrice {
  return catBondPrice(
    resolve(checkModel(model)),
    validate(termsSchema, terms, "terms"),
    checkOptions(options),
    "terms",
  );
}

function bondFigures(bond: CatBondPrice, terms: CatBondTerms, { counted }: Wording, tolerance: number): Figure[] {
  const { coupon, paymentTimes, recovery = 0, interest = 0 } = terms;
  const last = paymentTimes.length - 1;
  const discounts = expOf(
    curveOf(interest, paymentTimes[last], "", true).integral(Float64Array.from(paymentTimes)),
    -1,
  );
  // The price's error is a weighted sum of those of the losses by each date, and so bounds each one that has a weight.
  const lossError = (i: number): number => {
    const weight = discounts[i] * (coupon + (i === last ? 1 - recovery : 0));
    return weight > 0 ? bond.error / weight : Infinity;
  };
  const { triggerErrors } = bond;
  const lossErrors = paymentTimes.map((_, i) =>
    Math.min(lossError(i), tolerance * bond.triggerProbabilities[i] + triggerErrors[i]),
  );
  // What is left at each date is at least the chance of no trigger, and at least what is left at the end.
  const leftAtEnd = recovery < 1 ? 1 - bond.expectedLoss / (1 - recovery) : 0;
  const annuity = total(
    discounts.map((discount, i) => discount * Math.max(1 - bond.triggerProbabilities[i], leftAtEnd)),
  );
  const annuityError = total(discounts.map((discount, i) => discount * lossErrors[i]));
  const parError = (bond.error + Math.abs(bond.parCoupon) * annuityError) / annuity;
  return [
    { name: "Price for a principal of 1", field: "price", value: bond.price, error: bond.error },
    shareFigure("Expected loss", "expectedLoss", bond.expectedLoss, bond.error / discounts[last]),
    shareFigure("Par coupon, each payment", "parCoupon", bond.parCoupon, parError),
    shareFigure("Par spread, a year", "parSpread", bond.parSpread, (parError * (last + 1)) / paymentTimes[last]),
    ...bond.triggerProbabilities.map((value, i) => ({
      ...shareFigure(
        `Triggered within ${counted(paymentTimes[i], "year")}`,
        `triggerProbabilities[${i}]`,
        value,
        triggerErrors[i],
      ),
      at: paymentTimes[i],
    })),
  ];
}

function bondName(terms: CatBondTerms, wording: Wording): string {
  const { plain, percent, counted } = wording;
  const { trigger, attachment = 0, exhaustion = 0, basis, coupon, paymentTimes } = terms;
  const loss = trigger === undefined ? `${plain(attachment)} to ${plain(exhaustion)}` : `trigger ${plain(trigger)}`;
  const incurred = terms.incurred ? `, ${plain(terms.incurred)} incurred` : "";
  const term = `${counted(paymentTimes.length, "coupon")} of ${percent(coupon)}`;
  const maturity = counted(paymentTimes[paymentTimes.length - 1], "year");
  const reset = terms.reset ? `, reset after ${counted(terms.reset, "year")}` : "";
  return `CAT bond, ${loss} ${basis === "perEvent" ? "per event" : "in aggregate"}${reset}${incurred}, ${term} over ${maturity}${underLoad(terms.load, wording)}`;
}

export const catBondContract: ContractDefinition<CatBondTerms, CatBondPrice> = {
  fields: CAT_BOND_FIELDS,
  price: (model, terms, options, path) => catBondPrice(resolve(model), terms, options, path),
  fallsWithLoading: true,
};

export const catBondReport: ContractReport<CatBondTerms, CatBondPrice> = {
  name: bondName,
  figures: bondFigures,
};
