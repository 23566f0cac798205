// One file may hold several tables. This picks the rows of one, or refuses to add those of several.
import { describe } from "../model/errors.js";
import type { NumberColumn } from "./cells.js";
import { kindOf } from "./column-kinds.js";
import { TableError } from "./errors.js";
import { fits, keyOf, type Column } from "./header.js";
import { LabelColumn, listValues, pickAdvice, valueKey } from "./labels.js";
import { spell } from "./numbers.js";
import type { OrdOptions, TableOptions } from "./options.js";
import { PART } from "./parts.js";
import { PERSPECTIVE, QUANTILE, SAMPLE, SUMMARY } from "./roles.js";
import { scan } from "./scan.js";
import type { Table } from "./table.js";
import { conditionsOf, findPerspectives, findSampleTypes } from "./where.js";

/** The rows to read where a column has several values, and nothing says which. */
export interface Default {
  readonly column: Column | undefined;
  readonly isWanted: (key: string) => boolean;
  readonly note: (name: string) => string;
}

/** Under any name, a column that holds only the words of one of these marks alternatives. */
const RIVAL_VALUES = [
  /^(stc|stochastic|hist|historic|historical|rds|eds|scenario|deterministic)$/,
  /^(rms|moodys|moodysrms|air|verisk|kcc|corelogic|eqe|eqecat|jba|oasis|blend|blended)$/,
  /^(longterm|nearterm|mediumterm|ltr|mtr|std|standard|wsst|warmsst)$/,
  /^(analytic|analytical|sampled)$/,
  /^(oep|aep|occurrence|aggregate)$/,
];
// In a list of claims, these describe each claim.
const KINDS_OF_CLAIM = /^(loss(type|basis)|result|stat$)/;
const MOST_FOLLOWED = 200;

function analyticByDefault(table: Table): Default {
  return {
    column: findSampleTypes(table),
    isWanted: (key) => key === "1",
    note: (name) => `Sample type 1 (analytic) was read. For the sampled losses, set where to ${describe(`${name}=2`)}.`,
  };
}

function applyDefault(table: Table, items: Int32Array, { column, isWanted, note }: Default): Int32Array {
  const reader = table.labels.find((label) => label.column === column && !label.isFull);
  if (!reader || table.conditions.some((condition) => condition.column === column)) return items;
  const values = reader.valuesAmong(items);
  const wanted = values.find((value) => isWanted(valueKey(value)));
  if (values.length < 2 || wanted === undefined) return items;
  const [code, { name }] = [reader.labels.indexOf(wanted), reader.column];
  table.notes.push(note(name));
  return table.keep(
    items,
    `a value of ${describe(name)} other than ${describe(wanted)}`,
    (item) => reader.codes[item] === code,
  );
}

function marksAlternatives(
  table: Table,
  reader: LabelColumn,
  values: string[],
  rows: number,
  observed: boolean,
): boolean {
  const { column, isFull } = reader;
  if (column === findPerspectives(table) || column === findSampleTypes(table)) return true;
  const kind = kindOf(column);
  // Under a name such as "ResultId", each row may have a number of its own.
  const cells = table.sampleOf(column);
  if (isFull && new Set(cells).size === cells.length && column !== table.find(SUMMARY) && !fits(column, SAMPLE))
    return false;
  if (kind === "alternatives") return !(observed && KINDS_OF_CLAIM.test(keyOf(column.name)));
  if (kind === "likelyAlternatives" && !observed && !isFull && values.length < rows) return true;
  return RIVAL_VALUES.some((words) => values.every((value) => words.test(keyOf(value))));
}

function refuseAlternatives(table: Table, items: Int32Array, observed: boolean): void {
  for (const reader of table.labels) {
    const { column, codes, labels } = reader;
    // Several values that were asked for by name are meant to be added.
    if (column === table.find(PART) || table.conditions.some((condition) => condition.column === column)) continue;
    const values = reader.valuesAmong(items).filter(Boolean);
    if (values.length < 2 || !marksAlternatives(table, reader, values, items.length, observed)) continue;
    const shortForm = observed ? undefined : [SUMMARY, PERSPECTIVE].find((role) => table.find(role) === column)?.key;
    const second = items.find((item) => labels[codes[item]] === values[1]);
    throw new TableError(`the values ${listValues(values)} mark different tables, which must not be added`, {
      row: second === undefined ? undefined : table.rows[second],
      column: column.name,
      value: values[1],
      option: shortForm ?? "where",
      setting: (shortForm ? "to one of them, or set where " : "") + pickAdvice(column, values),
    });
  }
}

function mayHoldLabels(table: Table, column: Column): boolean {
  const kind = kindOf(column);
  if (kind === "loss" || kind === "uncertainty") return !table.mostly(column, spell);
  return kind !== "time" && kind !== "rowNumber" && kind !== "ignored";
}

/**
 * Scans a table whose readers are attached, and returns the items of the one table that is meant.
 * @param observed Whether the rows are real claims, and not a model's results.
 * @throws {TableError} If the rows belong to several tables.
 */
export function selectRows(
  table: Table,
  amounts: NumberColumn,
  options: TableOptions & OrdOptions,
  { observed = false, byDefault }: { observed?: boolean; byDefault?: Default } = {},
): Int32Array {
  table.conditions.push(...conditionsOf(table, options));
  const followed = table.unreadColumns().filter((column) => mayHoldLabels(table, column));
  // In a very wide table, the columns with telling names come first.
  if (followed.length > MOST_FOLLOWED)
    followed.sort((a, b) => Number(kindOf(a) === "other") - Number(kindOf(b) === "other"));
  const parts = table.find(PART);
  if (parts) followed.unshift(...(followed.includes(parts) ? followed.splice(followed.indexOf(parts), 1) : [parts]));
  table.labels.push(...followed.slice(0, MOST_FOLLOWED).map((column) => new LabelColumn(column, table.capacity)));
  let items = scan(table, amounts);
  for (const condition of table.conditions) condition.refuseIfUnmet();
  table.notes.push(...table.conditions.flatMap((condition) => condition.nearMisses()));
  for (const one of [analyticByDefault(table), ...(byDefault ? [byDefault] : [])])
    items = applyDefault(table, items, one);
  if (items.length > 0) refuseAlternatives(table, items, observed);
  return items;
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
