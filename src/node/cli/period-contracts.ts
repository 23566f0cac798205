// Contracts on a period loss table, whose events have periods but no times.
import type { CatBondPrice, CatBondTerms, LayerPrice, TowerPrice, TowerTerms } from "../../contracts/index.js";
import type { TowerLayer } from "../../contracts/index.js";
import { bondFromLosses } from "../../contracts/cat-bond.js";
import { total } from "../../engine/arithmetic.js";
import { combine, exact, type Estimate } from "../../engine/estimate.js";
import type { QueryOptions } from "../../engine/queries/accuracy.js";
import { estimateAt, estimateMoment, mean } from "../../engine/queries/index.js";
import { lawOfModel } from "../../engine/queries/subject.js";
import { ModelError, pathTo } from "../../model/errors.js";
import { portfolio, stopLoss } from "../../model/index.js";
import type { Curve, Discrete, Model } from "../../model/types.js";
import { applyEventLayer, type PeriodLosses } from "../../tables/period-losses.js";
import { expm1, log1p } from "../../wasm/elementary.js";
import { CommandError } from "./errors.js";

const LONGEST_BOND = 30;

export const totalsOnly = (): CommandError =>
  new CommandError("the table has only each period's total, and this needs a row for each event");

function withEvents(table: PeriodLosses): PeriodLosses & { readonly largest: Discrete } {
  if (table.largest) return { ...table, largest: table.largest };
  throw totalsOnly();
}

export function periodLayer(table: PeriodLosses, layer: TowerLayer & { interest?: Curve }, path: string): LayerPrice {
  const { retention, limit, reinstatements, aggregateDeductible = 0, interest = 0 } = layer;
  if (interest !== 0) {
    throw new ModelError(pathTo(path, "interest"), interest, "no interest: a period loss table has no times of events");
  }
  const model = applyEventLayer(withEvents(table), { retention, limit }).total;
  const cover = reinstatements && limit && (reinstatements.length + 1) * limit;
  const expectedLoss = mean(stopLoss({ model, retention: aggregateDeductible, limit: cover }));
  const used = (index: number, width: number): number =>
    mean(stopLoss({ model, retention: aggregateDeductible + index * width, limit: width })) / width;
  const premiums = total((reinstatements ?? []).map((rate, index) => rate * used(index, limit ?? Infinity)));
  const { value: price, error, method } = exact(expectedLoss / (1 + premiums));
  const rateOnLine = price / (limit ?? Infinity);
  return { price, error, method, expectedLoss, reinstatementPremium: price * premiums, rateOnLine };
}

export function periodTower(table: PeriodLosses, { layers, interest }: TowerTerms, path: string): TowerPrice {
  const prices = layers.map((layer) => periodLayer(table, { ...layer, interest }, path));
  const { value, error, method } = exact(total(prices.map(({ price }) => price)));
  return { price: value, error, method, layers: prices };
}

function checkBond({ trigger, attachment, exhaustion, paymentTimes, interest = 0 }: CatBondTerms, path: string): void {
  const refuse = (field: string, value: unknown, allowed: string): never => {
    throw new ModelError(pathTo(path, field), value, allowed);
  };
  if ((trigger === undefined) === (attachment === undefined && exhaustion === undefined)) {
    refuse("trigger", trigger, "either a trigger, or attachment and exhaustion");
  }
  if (trigger === undefined && !((exhaustion ?? NaN) > (attachment ?? NaN))) {
    refuse("exhaustion", exhaustion, "an amount above an attachment");
  }
  if (!paymentTimes.every((time) => Number.isInteger(time) && time <= LONGEST_BOND)) {
    refuse(
      "paymentTimes",
      paymentTimes,
      `whole years up to ${LONGEST_BOND}: a period loss table has no times of events`,
    );
  }
  if (terms.incurred) refuse("incurred", terms.incurred, "0: a period loss table has only whole years");
  if (typeof interest !== "number" || Math.abs(interest) > 1) refuse("interest", interest, "a number from -1 to 1");
}

/** The probability of a trigger within some independent years, and the share of the principal that is written down. */
function lossesOf(
  table: PeriodLosses,
  terms: CatBondTerms,
  years: number,
  options: QueryOptions,
): [Estimate, Estimate] {
  const { trigger, attachment: retention = trigger ?? 0, exhaustion, basis } = terms;
  const over = (year: Model): Model => (years === 1 ? year : portfolio({ parts: new Array<Model>(years).fill(year) }));
  const above = (model: Model): Estimate => estimateAt("survival", lawOfModel(model), retention, options, "trigger");
  const triggered =
    basis === "perEvent"
      ? exact(-expm1(years * log1p(-Math.min(above(withEvents(table).largest).value, 1))) + 0)
      : above(over(table.total));
  if (exhaustion === undefined) return [triggered, triggered];
  const limit = exhaustion - retention;
  const lost =
    basis === "perEvent"
      ? stopLoss({ model: over(applyEventLayer(table, { retention, limit }).total), retention: 0, limit })
      : stopLoss({ model: over(table.total), retention, limit });
  return [triggered, combine([[1 / limit, estimateMoment("mean", lawOfModel(lost), options)]])];
}

/** As `priceCatBond`, with each year drawn afresh from the table. */
export function periodBond(
  table: PeriodLosses,
  terms: CatBondTerms,
  options: QueryOptions,
  path: string,
): CatBondPrice {
  checkBond(terms, path);
  return bondFromLosses(terms, (years) => lossesOf(table, terms, years, options), options, path);
}
