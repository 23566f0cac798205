// A period (or year) loss table: the losses of simulated periods, of which those with no loss may be left out.
import * as v from "valibot";
import { describe } from "../model/errors.js";
import { record, wholeNumber } from "../model/fields.js";
import { once } from "../model/lazy.js";
import { periodTable } from "../model/nodes/tables.js";
import { joinedRows } from "../model/table-rows.js";
import type { PeriodTable } from "../model/types.js";
import { validate } from "../model/validate.js";
import type { NumberColumn } from "./cells.js";
import { refuseCurve } from "./curve.js";
import { TableError } from "./errors.js";
import { grouped, runStarts, valuesAt } from "./items.js";
import { distinctOccurrences, occurrencesAcross } from "./occurrences.js";
import { columnChoice, duplicatesRule, ORD_OPTIONS, TABLE_OPTIONS } from "./options.js";
import type { ColumnChoice, Duplicates, OrdOptions, TableOptions } from "./options.js";
import { PART, partsAmong } from "./parts.js";
import type { PeriodLosses } from "./period-losses.js";
import { isByEvent, type PeriodRows } from "./period-sum.js";
import { attachWeights, MOST_PERIODS, weigh } from "./period-weights.js";
import { Periods } from "./periods.js";
import type { TableReport } from "./report.js";
import * as roles from "./roles.js";
import { selectRows } from "./selection.js";
import type { TableFile } from "./source.js";
import { Table } from "./table.js";
import { noteLabels, noteOtherLosses, noteUncertainty } from "./unused.js";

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
  /** A column whose values, such as lines or regions, become the named parts of the model. */
  readonly by?: ColumnChoice;
}

export interface PeriodLossTable extends PeriodLosses {
  /** The table as a model of one year, with the losses of each period as its claims. It is made on first use. */
  readonly model: PeriodTable;
  readonly report: TableReport;
}

const OPTIONS = record({
  ...TABLE_OPTIONS,
  ...ORD_OPTIONS,
  periodColumn: v.optional(columnChoice),
  weightColumn: v.optional(columnChoice),
  lossColumn: v.optional(columnChoice),
  idColumn: v.optional(columnChoice),
  periods: v.optional(wholeNumber(1, MOST_PERIODS)),
  samples: v.optional(wholeNumber(1, MOST_PERIODS)),
  by: v.optional(columnChoice),
  duplicates: v.optional(duplicatesRule),
});

const ANALYTIC_MEAN = -1;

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
  const items = table.keep(all, "a statistic, not a sample", (item) => values[item] > 0);
  const picked = table.conditions.find((condition) => condition.column === column)?.wanted;
  if (picked) return { items, samples: [...picked.keys()].filter((id) => Number(id) > 0).length };
  const { samples = largest } = options;
  if (samples < largest) {
    const place = { column: column.name, option: "samples", setting: "to the number of samples of each period" };
    throw new TableError(`there is a sample ${largest}, which is more than ${samples}`, place);
  }
  if (options.samples === undefined) table.notes.push(`The number of samples was taken as ${largest}, the largest id.`);
  return { items, samples };
}

export function readPeriodRows(input: TableFile, given: PeriodLossTableOptions): PeriodRows {
  const options = validate<PeriodLossTableOptions>(OPTIONS, given, "options");
  const choices = new Map([
    [roles.PERIOD, options.periodColumn],
    [roles.WEIGHT, options.weightColumn],
    [roles.LOSS, options.lossColumn],
    [PART, options.by],
    [roles.EVENT, options.idColumn],
  ]);
  const table = new Table(input, options, choices);
  refuseCurve(table, roles.PERIOD);
  const periods = table.numbers(table.require(roles.PERIOD), "index");
  const weights = attachWeights(table);
  const losses = table.numbers(table.require(roles.LOSS), "amount");
  const sampleIds = table.numbersIfAny(roles.SAMPLE, "index");
  if (options.samples !== undefined && !sampleIds) {
    throw new TableError("the table has no sampleId column", { option: "samples", setting: "only for one that has" });
  }
  // A period with no loss may have a row with no event.
  const ids = table.idsIfAny(roles.EVENT, true);
  const models = ids && table.idsIfAny(roles.MODEL, true);
  const all = selectRows(table, losses, sampleIds ? { ...options, sampleType: undefined } : options);
  const { items: rows, samples } = sampleIds
    ? selectSamples(table, all, sampleIds, options)
    : { items: all, samples: 1 };
  if (rows.length === 0) throw table.emptyError("periods");

  const keys = sampleIds ? [periods.values, sampleIds.values] : [periods.values];
  const byPeriod = grouped(rows, keys);
  const parts = partsAmong(table, rows);
  const read = { table, periods, ids, models, losses, keys, parts };
  const distinct = distinctOccurrences({ ...read, ...byPeriod }, options.duplicates);
  const starts = distinct === byPeriod.items ? byPeriod.starts : runStarts(distinct, keys);
  const occurrences = parts && occurrencesAcross({ ...read, items: distinct, starts }, parts, options.duplicates);
  const items = occurrences ? grouped(distinct, [...keys, occurrences]).items : distinct;
  const periodStarts = sampleIds ? runStarts(byPeriod.items, [periods.values]) : byPeriod.starts;
  const weighing = weigh(table, { items: byPeriod.items, starts: periodStarts }, periods, weights, options.periods);
  noteLabels(table, rows, "added");
  noteOtherLosses(table, losses.column);
  if (!sampleIds) {
    noteUncertainty(
      table,
      `each loss is taken as it stands in ${describe(losses.column.name)}, which may understate the tail`,
    );
  }
  return {
    table,
    items,
    starts,
    keys,
    ids,
    models,
    losses,
    parts,
    occurrences,
    samples,
    ...weighing,
    rowsUsed: rows.length,
  };
}

export function periodsOf(rows: PeriodRows): Periods {
  const { items, starts, losses, samples, periods, weightOf } = rows;
  const weights = new Float64Array(starts.length - 1);
  for (let i = 0; i < weights.length; i++) weights[i] = weightOf(items[starts[i]]) / samples;
  const listed = { weights, starts, losses: valuesAt(losses.values, items) };
  if (!rows.parts || !rows.occurrences) return new Periods(periods * samples, listed, isByEvent(rows));
  const events = valuesAt(rows.occurrences, items);
  const joined = { ...joinedRows(listed, events), weights };
  const split = { ...listed, events, names: rows.parts.names, parts: valuesAt(rows.parts.codes, items) };
  return new Periods(periods * samples, joined, rows.ids !== undefined || joined.losses.length > weights.length, split);
}

/**
 * Reads a period or year loss table as a model, and as the laws of a period's total and of its largest loss.
 * @example
 * const table = readPeriodLossTable("Year,Event,Loss\n1,7,100\n1,9,50\n4,7,100\n", { periods: 10 });
 * table.mean; // 25
 * @throws {TableError} If a cell is bad, or the file does not show how many periods were simulated.
 */
export function readPeriodLossTable(input: TableFile, options: PeriodLossTableOptions = {}): PeriodLossTable {
  const rows = readPeriodRows(input, options);
  const periods = periodsOf(rows);
  const model = once(() => periodTable(periods.model));
  return {
    ...periods.losses,
    get model() {
      return model();
    },
    report: rows.table.report(rows.rowsUsed),
  };
}
