// One file of Oasis's Open Results Data may hold several tables, told apart by SummaryId and SampleType, as any file
// may by its perspectives.
import * as v from "valibot";
import { wholeNumber } from "../model/fields.js";
import type { NumberColumn } from "./cells.js";
import { TableError } from "./errors.js";
import { perspectiveSelector } from "./perspective.js";
import { QUANTILE, SAMPLE_TYPE, SUMMARY } from "./roles.js";
import type { Table } from "./table.js";

/** Chooses among the tables that one file holds. */
export interface OrdOptions {
  /** Needed if the file has more than one SummaryId. */
  readonly summaryId?: number;
  /** 1 for analytic means, 2 for sampled losses. A file with a SampleType column and both kinds is read as 1. */
  readonly sampleType?: 1 | 2;
  /** Needed if the rows have more than one financial perspective, such as "Gross" and "Net". */
  readonly perspective?: string;
}

export const ORD_OPTIONS = {
  summaryId: v.optional(wholeNumber(0, Number.MAX_SAFE_INTEGER)),
  sampleType: v.optional(v.picklist([1, 2], "1 (analytic) or 2 (sampled)")),
  perspective: v.optional(v.string('the name of a perspective, such as "Gross"')),
};

const LISTED_VALUES = 10;

/** The first few distinct values of a column. */
function someValues({ values }: NumberColumn, items: Int32Array): number[] {
  const seen = new Set<number>();
  for (let i = 0; i < items.length && seen.size <= LISTED_VALUES; i++) seen.add(values[items[i]]);
  return [...seen];
}

function select(table: Table, items: Int32Array, reader: NumberColumn, option: string, wanted?: number): Int32Array {
  if (items.length === 0) return items;
  const { column, values } = reader;
  const present = someValues(reader, items);
  const list = present.slice(0, LISTED_VALUES).join(", ") + (present.length > LISTED_VALUES ? ", …" : "");
  const place = { column: column.name, option, setting: `to one of ${list}` };
  if (wanted === undefined) {
    if (present.length === 1) return items;
    const second = items.find((item) => values[item] === present[1]) ?? 0;
    throw new TableError("the file holds more than one table", { ...place, row: table.rows[second] });
  }
  if (!items.some((item) => values[item] === wanted)) throw new TableError(`no row has the value ${wanted}`, place);
  return table.keep(items, `a ${option} other than ${wanted}`, (item) => values[item] === wanted);
}

/** Attaches the columns that tell the tables apart, and returns the function that picks one after the scan. */
export function ordSelector(table: Table, options: OrdOptions): (items: Int32Array) => Int32Array {
  const summaries = table.numbersIfAny(SUMMARY, "index");
  const types = table.numbersIfAny(SAMPLE_TYPE, "index");
  for (const [option, column] of [
    ["summaryId", summaries],
    ["sampleType", types],
  ] as const) {
    if (options[option] !== undefined && !column) {
      throw new TableError(`the table has no ${option} column`, { option, setting: "only for a table that has one" });
    }
  }
  const ofPerspective = perspectiveSelector(table, options.perspective);
  return (scanned) => {
    const all = ofPerspective(scanned);
    const items = summaries ? select(table, all, summaries, "summaryId", options.summaryId) : all;
    if (!types) return items;
    const byDefault = options.sampleType === undefined && someValues(types, items).length > 1;
    if (byDefault) table.notes.push("Sample type 1 (analytic) was read. The file also has sampled losses, type 2.");
    return select(table, items, types, "sampleType", byDefault ? 1 : options.sampleType);
  };
}

/**
 * Refuses a table with a row for each quantile of a loss. A column of that name may also hold each loss's random draw.
 * @param repeats Whether the events come several rows at a time.
 */
export function refuseQuantiles(table: Table, repeats: boolean): void {
  const column = (repeats || table.has(SUMMARY)) && table.find(QUANTILE);
  if (!column) return;
  throw new TableError(
    "the rows are quantiles of each event's loss, which are neither its parts nor separate losses: " +
      "read the mean or sampled losses of the same run instead, which Oasis names mplt or splt",
    { row: table.layout.headerRow, column: column.name },
  );
}
