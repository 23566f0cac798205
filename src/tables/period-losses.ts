// Losses by simulated period, and the laws and statistics that follow from them.
import * as v from "valibot";
import { ModelError } from "../model/errors.js";
import { between, nonNegative, oneOf, positive, record } from "../model/fields.js";
import { discrete } from "../model/index.js";
import type { Discrete, Layer } from "../model/types.js";
import { validate } from "../model/validate.js";
import { preciseSum } from "./event-severity.js";

/** The rows of a period loss table, grouped by period. Periods that have no row are not listed. */
export interface PeriodEvents {
  /** The probability of each listed period. */
  readonly weights: Float64Array;
  /** Period `i` has the losses from `starts[i]` up to, but not including, `starts[i + 1]`. */
  readonly starts: Uint32Array;
  readonly losses: Float64Array;
}

export interface PeriodLosses {
  /** The number of periods, empty ones included. In a table of samples, each sample of a period counts as one. */
  readonly periods: number;
  /** The law of a period's total. */
  readonly total: Discrete;
  /** The law of a period's largest loss. It is absent if the table gives only totals. */
  readonly largest?: Discrete;
  /** The losses of each period. It is absent if the table gives only totals. */
  readonly events?: PeriodEvents;
  /** The mean of the total. */
  readonly mean: number;
  /** The deviation of the total with the divisor n − 1, as Oasis reports it. That of the model `total` has n. */
  readonly sampleStandardDeviation: number;
}

// Probability below this, left over by the listed periods, is rounding and not an empty period.
const ROUNDING = 1e-12;

const LAYER = record({
  retention: nonNegative,
  limit: v.optional(positive),
  side: v.optional(oneOf("ceded", "retained")),
});

function lawOf({ weights, starts, losses }: PeriodEvents, combine: (a: number, b: number) => number): Discrete {
  const values: number[] = [];
  const probabilities: number[] = [];
  weights.forEach((weight, period) => {
    let value = 0;
    for (let i = starts[period]; i < starts[period + 1]; i++) value = combine(value, losses[i]);
    if (value === 0) return;
    values.push(value);
    probabilities.push(weight);
  });
  const rest = 1 - preciseSum(probabilities);
  if (rest > ROUNDING) {
    values.push(0);
    probabilities.push(rest);
  }
  return discrete({ values, weights: probabilities });
}

/** @param byEvent Whether each loss is one event's, and not a period's total. */
export function summarise(periods: number, events: PeriodEvents, byEvent: boolean): PeriodLosses {
  const total = lawOf(events, (sum, loss) => sum + loss);
  const { values, weights = [] } = total;
  const mean = preciseSum(values.map((value, i) => weights[i] * value));
  const variance = preciseSum(values.map((value, i) => weights[i] * (value - mean) * (value - mean)));
  if (!Number.isFinite(variance)) throw new ModelError("the mean loss", mean, "losses whose squares are finite");
  const sampleStandardDeviation = periods > 1 ? Math.sqrt((variance * periods) / (periods - 1)) : 0;
  const summary = { periods, total, mean, sampleStandardDeviation };
  return byEvent ? { ...summary, largest: lawOf(events, Math.max), events } : summary;
}

/**
 * The same periods, with a layer applied to each event's loss.
 * @example applyEventLayer(table, { retention: 1e6, limit: 2e6 }).mean
 * @throws {ModelError} If the table gives only totals, or a field of the layer is wrong.
 */
export function applyEventLayer(table: PeriodLosses, layer: Layer): PeriodLosses {
  const { retention, limit = Infinity, side } = validate<Layer>(LAYER, layer, "layer");
  if (!(table?.events?.losses instanceof Float64Array)) {
    throw new ModelError("table.events", undefined, "a period loss table with a row for each event, not only totals");
  }
  const losses = table.events.losses.map((loss) => {
    const excess = Math.max(loss - retention, 0);
    return side === "retained" ? Math.min(loss, retention) + Math.max(excess - limit, 0) : Math.min(excess, limit);
  });
  return summarise(table.periods, { ...table.events, losses }, true);
}

/**
 * The loss at a return period as Oasis ranks it: the k-th largest of n periods has the return period n/k, and losses
 * between two ranks are linear in the return period. `quantile(table.total, 1 − k/n)` is the next loss down.
 * @throws {ModelError} If the return period is below 1 or longer than the table can show.
 */
export function rankedLoss(table: PeriodLosses, returnPeriod: number, of: "total" | "largest" = "total"): number {
  const law = table?.[validate(oneOf("total", "largest"), of, "of")];
  if (law?.type !== "discrete" || !law.weights) {
    throw new ModelError(`table.${of}`, law, "the law from a period loss table that has these losses");
  }
  const { values, weights } = law;
  const order = Uint32Array.from(values.keys()).sort((a, b) => values[b] - values[a]);
  const longest = Math.max(table.periods, Math.round(1 / weights[order[0]]));
  validate(between(1, longest), returnPeriod, "returnPeriod");
  let exceedance = 0;
  let above: { period: number; loss: number } | undefined;
  for (const i of order) {
    // Empty periods share one weight, but only the first of them comes next in rank.
    exceedance += values[i] === 0 ? Math.min(weights[i], 1 / table.periods) : weights[i];
    const [period, loss] = [1 / exceedance, values[i]];
    if (Math.abs(period - returnPeriod) <= 1e-9 * returnPeriod) return loss;
    if (period < returnPeriod) {
      return above ? loss + ((above.loss - loss) * (returnPeriod - period)) / (above.period - period) : loss;
    }
    above = { period, loss };
  }
  return above?.loss ?? 0;
}
