// The sampling error of a period loss table: how its figures would vary in another run of as many periods.
import { total } from "../engine/arithmetic.js";
import { ModelError } from "../model/errors.js";
import { record } from "../model/fields.js";
import { validate } from "../model/validate.js";
import type { PeriodEvents, PeriodLosses } from "../tables/period-losses.js";
import { Periods } from "../tables/periods.js";
import { bootstrap, BOOTSTRAP_FIELDS, drawsOf, figuresFrom, UNIFORM } from "./intervals.js";
import type { Bootstrap, BootstrapOptions } from "./intervals.js";

/** The periods drawn again, with replacement. Each keeps its weight, and those that are not listed share the rest. */
function resampled({ weights, starts, losses }: PeriodEvents, uniforms: Float64Array): PeriodEvents {
  const count = uniforms.length;
  const drawn = Uint32Array.from(uniforms.map((uniform) => uniform * count)).filter(
    (period) => period < weights.length,
  );
  const [newWeights, newStarts] = [new Float64Array(drawn.length), new Uint32Array(drawn.length + 1)];
  drawn.forEach((period, i) => {
    newWeights[i] = weights[period];
    newStarts[i + 1] = newStarts[i] + starts[period + 1] - starts[period];
  });
  const newLosses = new Float64Array(newStarts[drawn.length]);
  drawn.forEach((period, i) => {
    for (let from = starts[period], to = newStarts[i]; to < newStarts[i + 1];) newLosses[to++] = losses[from++];
  });
  const unlisted = count > weights.length ? Math.max(1 - total(weights), 0) / (count - weights.length) : 0;
  const whole = total(newWeights) + unlisted * (count - drawn.length);
  return { weights: newWeights.map((weight) => weight / whole), starts: newStarts, losses: newLosses };
}

/** @param values The figures of the table itself. */
export function bootstrapTable(
  table: Periods,
  values: readonly number[],
  measure: (table: Periods) => number[],
  options: Required<BootstrapOptions>,
): Bootstrap {
  const { count, events, isByEvent } = table;
  const draw = drawsOf(options.seed);
  const next = (): number[] => measure(new Periods(count, resampled(events, draw(UNIFORM, count)), isByEvent));
  return bootstrap(values, next, options);
}

const MOST_PERIODS = 10_000_000;

/** A table of totals keeps only their law, in which each period with a loss is one value. */
function eventsOf({ events, total: { values, weights = [] } }: PeriodLosses): PeriodEvents {
  if (events) return events;
  const losses = Float64Array.from(values.filter((value) => value > 0));
  const starts = Uint32Array.from({ length: losses.length + 1 }, (_, i) => i);
  return { weights: Float64Array.from(weights.filter((_, i) => values[i] > 0)), starts, losses };
}

/**
 * Intervals for figures of a period loss table, from tables of as many periods drawn from it with replacement.
 * @param measure Gives the figures of a table.
 * @example bootstrapPeriods(table, (table) => [table.mean, rankedLoss(table, 100)]).intervals
 * @throws {ModelError} If the table or an option is wrong.
 */
export function bootstrapPeriods(
  table: PeriodLosses,
  measure: (table: PeriodLosses) => number | ArrayLike<number>,
  options: BootstrapOptions = {},
): Bootstrap {
  const checked = validate(record(BOOTSTRAP_FIELDS), options, "options");
  const figuresOf = figuresFrom<PeriodLosses>(measure);
  if (table?.total?.type !== "discrete" || !(table.periods >= 2 && table.periods <= MOST_PERIODS)) {
    throw new ModelError("table", table, `a period loss table of 2 to ${MOST_PERIODS} periods`);
  }
  const periods = new Periods(table.periods, eventsOf(table), table.events !== undefined);
  return bootstrapTable(periods, figuresOf(table), ({ losses }) => figuresOf(losses), checked);
}
