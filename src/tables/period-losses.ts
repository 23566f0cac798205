// Losses by simulated period, and the laws and statistics that follow from them.
import * as v from "valibot";
import { ModelError } from "../model/errors.js";
import { nonNegative, oneOf, positive, record } from "../model/fields.js";
import type { Outcomes } from "../model/table-rows.js";
import type { Discrete, Layer } from "../model/types.js";
import { validate } from "../model/validate.js";
import { lossAt, Periods, ranked } from "./periods.js";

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

const LAYER = record({
  retention: nonNegative,
  limit: v.optional(positive),
  side: v.optional(oneOf("ceded", "retained")),
});

/**
 * The same periods, with a layer applied to each event's loss.
 * @example applyEventLayer(table, { retention: 1e6, limit: 2e6 }).mean
 * @throws {ModelError} If the table gives only totals, or a field of the layer is wrong.
 */
export function applyEventLayer(table: PeriodLosses, layer: Layer): PeriodLosses {
  const checked = validate<Layer>(LAYER, layer, "layer");
  if (!(table?.events?.losses instanceof Float64Array)) {
    throw new ModelError("table.events", undefined, "a period loss table with a row for each event, not only totals");
  }
  return new Periods(table.periods, table.events, true).layered(checked).losses;
}

// Each return period of a table needs the same.
const rankings = new WeakMap<Discrete, Outcomes>();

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
  const ranking =
    rankings.get(law) ?? ranked({ values: Float64Array.from(law.values), weights: Float64Array.from(law.weights) });
  if (Object.isFrozen(law.values)) rankings.set(law, ranking);
  return lossAt(ranking, table.periods, returnPeriod);
}
