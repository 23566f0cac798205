// Notes on the columns that were not read, but could change the price.
import { describe } from "../model/errors.js";
import { kindOf, type ColumnKind } from "./column-kinds.js";
import { fits, listNames, wordsOf, type Column } from "./header.js";
import { listValues, pickAdvice, type LabelColumn } from "./labels.js";
import { isMissing, spell } from "./numbers.js";
import { PART } from "./parts.js";
import { EXPOSURE } from "./roles.js";
import type { Table } from "./table.js";

/** The most values that are a few. A column that is known to mark parts gets its note with any number. */
const FEW_VALUES = 20;
const MOST_NOTES = 20;
const COUNT = /(^| )(count|claims|events|number of)( |$)/;

function sortsRows({ column, isFull }: LabelColumn, values: readonly string[], rows: number): boolean {
  if (values.length < 2) return false;
  if (kindOf(column) !== "other" && kindOf(column) !== "likelyAlternatives") return true;
  if (isFull || values.length > FEW_VALUES) return false;
  const words = wordsOf(column.name);
  if (!values.every((value) => isMissing(value) || spell(value))) {
    return values.length < rows || !/(name|description|comment|date)$/.test(words);
  }
  // Numbers may be codes, but more often they measure or count.
  if (fits(column, EXPOSURE) || COUNT.test(words)) return false;
  return values.length < rows || /(code|type|flag|class|group)$/.test(words);
}

/** @param outcome What became of the rows, such as "added". */
export function noteLabels(table: Table, items: Int32Array, outcome: string): void {
  const notes = table.labels.flatMap((reader) => {
    const { column } = reader;
    const values = reader.valuesAmong(items);
    if (kindOf(column) === "currency") {
      const [first, second] = values.filter(Boolean).map(describe);
      const pick = `No amount was converted: set where ${pickAdvice(column, values)}.`;
      return second ? `The rows name more than one currency, such as ${first} and ${second}. ${pick}` : [];
    }
    if (column === table.find(PART) || !sortsRows(reader, values, items.length)) return [];
    const done = `Rows with different values of ${describe(column.name)} (${listValues(values)}) were ${outcome}`;
    const wereAskedFor = table.conditions.some((condition) => condition.column === column);
    return wereAskedFor ? `${done}.` : `${done}: set where ${pickAdvice(column, values)}.`;
  });
  table.notes.push(...notes.slice(0, MOST_NOTES));
}

/** The columns of numbers, of one kind, that no reader takes. */
export function unreadNumbers(table: Table, kind: ColumnKind): Column[] {
  const holdsNumbers = (column: Column): boolean =>
    table.mostly(column, spell) || table.sampleOf(column).every(isMissing);
  return table.unreadColumns().filter((column) => kindOf(column) === kind && holdsNumbers(column));
}

export function noteOtherLosses(table: Table, losses: Column): void {
  const others = unreadNumbers(table, "loss");
  if (others.length === 0) return;
  const read = `The losses were read from ${describe(losses.name)}, not ${listNames(others)}`;
  table.notes.push(`${read}: set lossColumn if that is wrong.`);
}

/** @param consequence What follows from it, or what to do. */
export function noteUncertainty(table: Table, consequence: string): void {
  const columns = unreadNumbers(table, "uncertainty");
  if (columns.length > 0) table.notes.push(`The uncertainty in ${listNames(columns)} was not read: ${consequence}.`);
}
