// A period (or year) loss table: the losses of simulated periods, of which those with no loss may be left out.
import * as v from "valibot";
import { oneOf, record, wholeNumber } from "../model/fields.js";
import { LIMITS } from "../model/limits.js";
import { validate } from "../model/validate.js";
import type { NumberColumn } from "./cells.js";
import type { FileContents } from "./decode.js";
import { TableError } from "./errors.js";
import { preciseSum } from "./event-severity.js";
import { requireNoExceedance } from "./exceedance.js";
import { IdColumn } from "./ids.js";
import { isMissing } from "./numbers.js";
import { distinctOccurrences } from "./occurrences.js";
import { columnChoice, TABLE_OPTIONS, type ColumnChoice, type Duplicates, type TableOptions } from "./options.js";
import { ORD_OPTIONS, ordSelector, type OrdOptions } from "./ord.js";
import { summarise, type PeriodLosses } from "./period-losses.js";
import type { TableReport } from "./report.js";
import * as roles from "./roles.js";
import { Table } from "./table.js";

export interface PeriodLossTableOptions extends TableOptions, OrdOptions {
  readonly periodColumn?: ColumnChoice;
  readonly weightColumn?: ColumnChoice;
  readonly lossColumn?: ColumnChoice;
  /** The column of event ids, whose presence shows that a row is one event and not a period's total. */
  readonly idColumn?: ColumnChoice;
  /** The number of periods simulated, empty ones included. */
  readonly periods?: number;
  /** The number of samples of each period, in a table with a SampleId. By default it is the largest SampleId. */
  readonly samples?: number;
  /** Rows with one period, event and date are parts of one loss (`"add"`), or occurrences of their own (`"separate"`). */
  readonly duplicates?: Duplicates;
}

export interface PeriodLossTable extends PeriodLosses {
  readonly report: TableReport;
}

const MOST_PERIODS = 1e12;
const OPTIONS = record({
  ...TABLE_OPTIONS,
  ...ORD_OPTIONS,
  periodColumn: v.optional(columnChoice),
  weightColumn: v.optional(columnChoice),
  lossColumn: v.optional(columnChoice),
  idColumn: v.optional(columnChoice),
  periods: v.optional(wholeNumber(1, MOST_PERIODS)),
  samples: v.optional(wholeNumber(1, MOST_PERIODS)),
  duplicates: v.optional(oneOf("add", "separate")),
});

// Oasis rounds weights to six decimals.
const WEIGHT_ROUNDING = 5.0001e-7;
const ANALYTIC_MEAN = -1;
const ASK_PERIODS = { option: "periods", setting: "to the number of periods simulated, empty ones included" };

/** The periods that have a row, in order, with the weight that the file gives each. */
interface Listed {
  readonly count: number;
  readonly first: number;
  readonly last: number;
  readonly weights: readonly number[];
}

function listPeriods(table: Table, items: Int32Array, periods: NumberColumn, weights?: NumberColumn): Listed {
  const listed: number[] = [];
  items.forEach((item, i) => {
    const [weight, before] = [weights?.values[item] ?? 0, items[i - 1]];
    if (i === 0 || periods.values[item] !== periods.values[before]) listed.push(weight);
    else if (weights && weight !== weights.values[before]) {
      const place = { row: table.rows[item], column: weights.column.name, value: weight };
      throw new TableError(`the period has another weight in row ${table.rows[before]}`, place);
    }
  });
  const [first, last] = [periods.values[items[0]], periods.values[items[items.length - 1]]];
  return { count: listed.length, first, last, weights: listed };
}

/** The number of periods that a weight shared by all of them shows. */
function periodsOfWeight(weight: number, listed: Listed, column: string): number {
  const fits = (periods: number): boolean => Math.abs(1 / periods - weight) <= WEIGHT_ROUNDING;
  const nearest = Math.round(1 / weight);
  // A million periods and 800,000 both have the weight 0.000001, so a complete list speaks first.
  if (listed.count === listed.last && fits(listed.count) && Math.abs(listed.count * weight - 1) > 0.01) {
    return listed.count;
  }
  if (Math.abs(nearest * weight - 1) < 1e-9 && nearest <= MOST_PERIODS) return nearest;
  if (fits(nearest) && !fits(nearest - 1) && !fits(nearest + 1)) return nearest;
  if (listed.count === listed.last && fits(listed.count)) return listed.count;
  throw new TableError(`the weight ${weight} does not show the number of periods`, { column, ...ASK_PERIODS });
}

function countPeriods(table: Table, listed: Listed, column: string): number {
  const { count, first, last } = listed;
  // Numbers from 2 up are more likely a list whose first periods are empty, but calendar years are not.
  const complete = count === last - first + 1 && (first <= 1 || (first >= 1000 && count > 1));
  if (!complete) {
    const problem = `only ${count} periods from ${first} to ${last} have a row, and no weight shows how many there are`;
    throw new TableError(problem, { column, ...ASK_PERIODS });
  }
  table.notes.push(`The table was taken to cover the ${count} periods from ${first} to ${last}, and no empty ones.`);
  return count;
}

/** The number of periods, and the factor on the file's weights if they differ from one another. */
function weigh(
  table: Table,
  listed: Listed,
  columns: { periods: NumberColumn; weights?: NumberColumn },
  given?: number,
): { periods: number; factor?: number } {
  const column = (columns.weights ?? columns.periods).column.name;
  const { count, weights } = listed;
  if (weights.some((weight) => weight !== weights[0])) {
    const sum = preciseSum(weights);
    if (sum > 1 + count * WEIGHT_ROUNDING)
      throw new TableError(`the weights sum to ${sum}, which is above 1`, { column });
    if (given !== undefined && given < count) throw tooFew(count, given);
    const complete = given === count || (given === undefined && count === listed.last - listed.first + 1);
    const onlyRounding = sum > 1 || (complete && 1 - sum <= count * WEIGHT_ROUNDING);
    if (!onlyRounding) table.notes.push(`The weights sum to ${sum.toPrecision(6)}; the rest is periods with no loss.`);
    const numbered = listed.first < 1000 ? listed.last : count;
    return { periods: given ?? Math.max(count, numbered), factor: onlyRounding ? 1 / sum : 1 };
  }
  const periods =
    given ?? (columns.weights ? periodsOfWeight(weights[0], listed, column) : countPeriods(table, listed, column));
  const span = listed.last - listed.first + 1;
  if (periods < span) throw tooFew(span, periods);
  if (columns.weights && Math.abs(1 / periods - weights[0]) > WEIGHT_ROUNDING) {
    table.notes.push(`Each period was given the weight 1/${periods}, in place of the file's ${weights[0]}.`);
  }
  return { periods };
}

function tooFew(needed: number, periods: number): TableError {
  return new TableError(`the rows span ${needed} periods, which is more than ${periods}`, ASK_PERIODS);
}

/** Keeps the samples of a table with a SampleId, or else its analytic means. Other negative ids are statistics. */
function selectSamples(
  table: Table,
  all: Int32Array,
  { values, column }: NumberColumn,
  options: PeriodLossTableOptions,
): { items: Int32Array; samples: number } {
  const largest = all.reduce((most, item) => Math.max(most, values[item]), 0);
  if (options.sampleType === 1 || (options.sampleType === undefined && largest === 0)) {
    const reason = "a sample id other than -1, the analytic mean";
    return { items: table.keep(all, reason, (item) => values[item] === ANALYTIC_MEAN), samples: 1 };
  }
  const { samples = largest } = options;
  if (samples < largest) {
    const place = { column: column.name, option: "samples", setting: "to the number of samples of each period" };
    throw new TableError(`there is a sample ${largest}, which is more than ${samples}`, place);
  }
  if (options.samples === undefined) table.notes.push(`The number of samples was taken as ${largest}, the largest id.`);
  return { items: table.keep(all, "a statistic, not a sample", (item) => values[item] > 0), samples };
}

/**
 * Reads a period or year loss table as the laws of a period's total and of its largest loss.
 * @example
 * const table = readPeriodLossTable("Year,Event,Loss\n1,7,100\n1,9,50\n4,7,100\n", { periods: 10 });
 * table.mean; // 25
 * @throws {TableError} If a cell is bad, or the file does not show how many periods were simulated.
 */
export function readPeriodLossTable(input: FileContents, options: PeriodLossTableOptions = {}): PeriodLossTable {
  const checked = validate<PeriodLossTableOptions>(OPTIONS, options, "options");
  const choices = new Map([
    [roles.PERIOD, checked.periodColumn],
    [roles.WEIGHT, checked.weightColumn],
    [roles.LOSS, checked.lossColumn],
    [roles.EVENT, checked.idColumn],
  ]);
  const table = new Table(input, checked, choices);
  const periods = table.numbers(requireNoExceedance(table, roles.PERIOD), "index");
  const weights = table.numbersIfAny(roles.WEIGHT, "rate");
  const losses = table.numbers(table.require(roles.LOSS), "amount");
  const sampleIds = table.numbersIfAny(roles.SAMPLE, "index");
  if (checked.samples !== undefined && !sampleIds) {
    throw new TableError("the table has no sampleId column", { option: "samples", setting: "only for one that has" });
  }
  const idColumn = table.find(roles.EVENT);
  // A period with no loss may have a row with no event.
  const ids = idColumn && table.attach(new IdColumn(idColumn, (cell) => (isMissing(cell) ? "" : cell)));
  const select = ordSelector(table, sampleIds ? { ...checked, sampleType: undefined } : checked);
  const all = select(table.scan(losses));
  const { items: rows, samples } = sampleIds
    ? selectSamples(table, all, sampleIds, checked)
    : { items: all, samples: 1 };
  if (rows.length === 0) throw table.emptyError("periods");

  const compare = (a: number, b: number): number =>
    periods.values[a] - periods.values[b] || (sampleIds ? sampleIds.values[a] - sampleIds.values[b] : 0);
  rows.sort((a, b) => compare(a, b) || a - b);
  const listed = listPeriods(table, rows, periods, weights);
  const items = distinctOccurrences(table, { ids, losses, items: rows, compare }, checked.duplicates);
  const { periods: count, factor } = weigh(table, listed, { periods, weights }, checked.periods);
  const starts = new Uint32Array(items.length + 1)
    .map((_, i) => i)
    .filter((i) => i === 0 || i === items.length || compare(items[i - 1], items[i]) !== 0);
  if (starts.length > LIMITS.outcomes) {
    throw new TableError(`${starts.length - 1} periods have a row, and the limit is ${LIMITS.outcomes - 1}`);
  }
  const weightOf = (item: number): number =>
    weights && factor !== undefined ? (factor * weights.values[item]) / samples : 1 / (count * samples);
  const events = {
    weights: new Float64Array(starts.length - 1).map((_, i) => weightOf(items[starts[i]])),
    starts,
    losses: new Float64Array(items.length).map((_, i) => losses.values[items[i]]),
  };
  const byEvent = ids !== undefined || starts.length <= items.length;
  return { ...summarise(count * samples, events, byEvent), report: table.report(rows.length) };
}
