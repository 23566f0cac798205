// Losses by simulated period, as typed arrays. Each law or ranking is made only if it is asked for.
import * as v from "valibot";
import { ModelError } from "../model/errors.js";
import { between, type Schema } from "../model/fields.js";
import { LIMITS } from "../model/limits.js";
import { outcomesOf as outcomesOfRows, type Outcomes } from "../model/table-rows.js";
import type { Discrete, Layer, PeriodTable } from "../model/types.js";
import { trusted, validate, validateNode } from "../model/validate.js";
import { TableError } from "./errors.js";
import { preciseSum } from "../model/event-severity.js";
import { firstItems, valuesAt } from "./items.js";
import type { PeriodEvents, PeriodLosses } from "./period-losses.js";

function outcomesOf(events: PeriodEvents, of: "total" | "largest"): Outcomes {
  const outcomes = outcomesOfRows(events, of);
  if (outcomes.values.length <= LIMITS.outcomes) return outcomes;
  throw new TableError(
    `the table has more than the limit of ${LIMITS.outcomes} periods, with all that have no loss as one`,
  );
}

/** The rows of a table that was read by parts, before those of one occurrence are added. */
interface Split extends PeriodEvents {
  readonly names: readonly string[];
  readonly parts: Float64Array;
  readonly events: Float64Array;
}

/** It is valid as built, and checking it against the schema would copy it. */
const lawOf = ({ values, weights }: Outcomes): Discrete =>
  validateNode(v.unknown() as Schema<Discrete>, { type: "discrete", values: [...values], weights: [...weights] });

/** The outcomes from the largest down. */
export function ranked({ values, weights }: Outcomes): Outcomes {
  // Periods mostly weigh the same, but for a last outcome of 0. The weights can then stay where they are.
  const even = values[values.length - 1] === 0 ? values.length - 1 : values.length;
  let same = 0;
  while (same < even && weights[same] === weights[0]) same++;
  if (same === even) return { values: values.toSorted().reverse(), weights };
  const order = firstItems(values.length).sort((a, b) => values[b] - values[a]);
  return { values: valuesAt(values, order), weights: valuesAt(weights, order) };
}

/** As `rankedLoss`, from ranked outcomes. */
export function lossAt({ values, weights }: Outcomes, periods: number, returnPeriod: number): number {
  validate(between(1, Math.max(periods, Math.round(1 / weights[0]))), returnPeriod, "returnPeriod");
  let exceedance = 0;
  let periodAbove = NaN;
  for (let i = 0; i < values.length; i++) {
    const loss = values[i];
    // Empty periods share one weight, but only the first of them comes next in rank.
    exceedance += loss === 0 ? Math.min(weights[i], 1 / periods) : weights[i];
    const period = 1 / exceedance;
    if (Math.abs(period - returnPeriod) <= 1e-9 * returnPeriod) return loss;
    if (period < returnPeriod) {
      return i > 0 ? loss + ((values[i - 1] - loss) * (returnPeriod - period)) / (periodAbove - period) : loss;
    }
    periodAbove = period;
  }
  return values[values.length - 1] ?? 0;
}

export class Periods {
  readonly mean: number;
  /** With the divisor n − 1. */
  readonly sampleStandardDeviation: number;
  private readonly totals: Outcomes;
  private ranking: Outcomes | undefined;
  private plain: PeriodLosses | undefined;

  /**
   * @param count The number of periods, empty ones included.
   * @param isByEvent Whether each loss is one event's, and not a period's total.
   */
  constructor(
    readonly count: number,
    readonly events: PeriodEvents,
    readonly isByEvent: boolean,
    private readonly split?: Split,
  ) {
    const { values, weights } = (this.totals = outcomesOf(events, "total"));
    const terms = new Float64Array(values.length);
    for (let i = 0; i < terms.length; i++) terms[i] = weights[i] * values[i];
    const mean = (this.mean = preciseSum(terms));
    for (let i = 0; i < terms.length; i++) terms[i] = weights[i] * (values[i] - mean) * (values[i] - mean);
    const variance = preciseSum(terms);
    if (!Number.isFinite(variance)) throw new ModelError("the mean loss", mean, "losses whose squares are finite");
    this.sampleStandardDeviation = count > 1 ? Math.sqrt((variance * count) / (count - 1)) : 0;
  }

  /** As plain data, with its laws. */
  get losses(): PeriodLosses {
    const { count: periods, events, mean, sampleStandardDeviation } = this;
    return (this.plain ??= {
      periods,
      total: lawOf(this.totals),
      mean,
      sampleStandardDeviation,
      ...(this.isByEvent && { largest: lawOf(outcomesOf(events, "largest")), events }),
    });
  }

  /** Its columns are typed arrays, which saves a copy of millions of rows. */
  get model(): PeriodTable {
    const model = { type: "periodTable", ...(this.split ?? this.events), ...(!this.isByEvent && { totalsOnly: true }) };
    return trusted(model as unknown as PeriodTable);
  }

  /** The same periods, each with one loss: its total or its largest. */
  reduced(to: "total" | "largest"): Periods {
    const { values: losses, weights } = to === "total" ? this.totals : outcomesOf(this.events, "largest");
    const starts = new Uint32Array(firstItems(losses.length + 1).buffer);
    return new Periods(this.count, { weights, starts, losses }, true);
  }

  /** The same periods, with a layer applied to each loss. */
  layered({ retention, limit = Infinity, side }: Layer): Periods {
    const losses = this.events.losses.map((loss) => {
      const excess = Math.max(loss - retention, 0);
      return side === "retained" ? Math.min(loss, retention) + Math.max(excess - limit, 0) : Math.min(excess, limit);
    });
    return new Periods(this.count, { ...this.events, losses }, true);
  }

  totalAt(returnPeriod: number): number {
    return lossAt((this.ranking ??= ranked(this.totals)), this.count, returnPeriod);
  }

  /** The mean of the total's quantiles above a level below 1. */
  tailMean(level: number): number {
    const { values, weights } = (this.ranking ??= ranked(this.totals));
    // Kahan's sums, since millions of equal weights round the same way.
    let [sum, lostOfSum, left, lostOfLeft] = [0, 0, 1 - level, 0];
    for (let i = 0; i < values.length && left > 0; i++) {
      const term = Math.min(weights[i], left) * values[i] - lostOfSum;
      const step = -weights[i] - lostOfLeft;
      lostOfSum = sum + term - sum - term;
      lostOfLeft = left + step - left - step;
      sum += term;
      left += step;
    }
    return sum / (1 - level);
  }
}
