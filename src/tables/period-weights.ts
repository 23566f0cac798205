// How many periods a table covers, empty ones included, and how likely each is.
import { describe } from "../model/errors.js";
import type { NumberColumn } from "./cells.js";
import { TableError } from "./errors.js";
import { preciseSum } from "../model/event-severity.js";
import { fits, namedColumn, type Column } from "./header.js";
import type { Groups } from "./items.js";
import { RATE, vendorNames, WEIGHT } from "./roles.js";
import { RowCursor } from "./row-cursor.js";
import type { Table } from "./table.js";

export const MOST_PERIODS = 1e12;
// Oasis rounds weights to six decimals, and keeps them in single precision.
const [FEWEST_DECIMALS, SINGLE_PRECISION] = [6, 1e-7];
/** The share by which a rounded weight may leave the number of periods in doubt, and a round number still be taken. */
const MOST_DOUBT = 0.051;
const ASK_PERIODS = { option: "periods", setting: "to the number of periods simulated, empty ones included" };

export interface Weighing {
  readonly periods: number;
  /** The probability of an item's period. */
  readonly weightOf: (item: number) => number;
}

/** The periods that have a row. */
interface Listed {
  readonly count: number;
  readonly first: number;
  readonly last: number;
}

/** The weights, or else a rate that all the events share, which is that of their period. */
export function attachWeights(table: Table): NumberColumn | undefined {
  const weights = table.numbersIfAny(WEIGHT, "rate");
  const rates = table.freeColumns().find((column) => fits(column, RATE));
  if (!rates) return weights;
  const cells = table.sampleOf(rates).filter(Boolean);
  const isWeight = !weights && cells.every((cell) => cell === cells[0] && /^\d/.test(cell));
  table.notes.push(
    `The events keep to their periods, and ${describe(rates.name)} was ${isWeight ? "read as the weight of each" : "not read"}. ` +
      "To let them arrive at those rates instead, read the file as an event loss table: set rateColumn to it.",
  );
  return isWeight ? table.numbersIfAny(WEIGHT, "rate", (columns) => namedColumn(columns, RATE)) : weights;
}

/** How far the true weight may lie from the one written. */
function roundingOf(table: Table, { column, divisor }: NumberColumn, weight: number): number {
  const [digits, exponent] = weight.toExponential().split("e");
  const written = /^0[.,](\d+)$/.exec(table.sampleOf(column)[0] ?? "")?.[1].length ?? 0;
  const decimals = Math.max(
    FEWEST_DECIMALS,
    digits.replace(".", "").length - 1 - Number(exponent),
    divisor === 1 ? written : 0,
  );
  return Math.max(Number(`5.0001e-${decimals + 1}`), SINGLE_PRECISION * weight);
}

/** The number of periods that a weight shared by all of them shows. */
function periodsOfWeight(table: Table, weights: NumberColumn, weight: number, { count, last }: Listed): number {
  const rounding = roundingOf(table, weights, weight);
  const suits = (periods: number): boolean => Math.abs(1 / periods - weight) <= rounding;
  const nearest = Math.round(1 / weight);
  const isExact = Math.abs(nearest * weight - 1) < 1e-9;
  const isComplete = count === last;
  // Oasis puts no constraint on the sum of the weights.
  if (isComplete && count * weight > 1 && !suits(count) && !fits(weights.column, RATE)) return count;
  if (isComplete && suits(count) && (!isExact || Math.abs(count * weight - 1) > 0.01)) return count;
  if (suits(nearest) && !suits(nearest - 1) && !suits(nearest + 1)) return nearest;
  // A million periods and 800,000 both have the weight 0.000001, unless the last period speaks for one.
  const isReached = last <= nearest && last >= 0.999 * nearest;
  if (isExact && nearest <= MOST_PERIODS && (isReached || rounding <= MOST_DOUBT * weight)) {
    const doubt = `The weight ${weight} was taken to mean ${nearest} periods, but may be rounded: set periods if so.`;
    if (!isReached) table.notes.push(doubt);
    return nearest;
  }
  const [fewest, most] = [weight + rounding, weight - rounding].map((end) => Number((1 / end).toPrecision(3)));
  const range = most > fewest + 1 ? `, as it fits any from about ${fewest} to ${most}` : "";
  const place = { column: weights.column.name, ...ASK_PERIODS };
  throw new TableError(`the weight ${weight} does not show the number of periods${range}`, place);
}

/** The highest period of any row, even of one that `where` passes over. */
function lastInFile(table: Table, { index }: Column): number {
  const cursor = new RowCursor(table.layout.delimiter);
  let last = -Infinity;
  cursor.walk(table.source, () => {
    const period = cursor.row > table.layout.headerRow ? Number(cursor.text(index)) : NaN;
    if (period > last) last = period;
  });
  return last;
}

function countPeriods(table: Table, { count, first, last }: Listed, periods: Column): number {
  const column = periods.name;
  if (table.has(RATE)) {
    const setting = `${ASK_PERIODS.setting}, or else set rateColumn to let the events arrive at their rates`;
    throw new TableError("the table has both periods and rates", { column, option: "periods", setting });
  }
  if (table.has({ names: [vendorNames("eventSets")] })) {
    const setting = "to the years of all the event sets together, which OpenQuake calls the effective time";
    throw new TableError("the file does not show how many years were simulated", {
      column,
      option: "periods",
      setting,
    });
  }
  // Numbers from 2 up are more likely a list whose first periods are empty, but calendar years are not.
  const complete = count === last - first + 1 && (first <= 1 || (first >= 1000 && count > 1));
  if (!complete) {
    const problem = `only ${count} periods from ${first} to ${last} have a row, and no weight shows how many there are`;
    throw new TableError(problem, { column, ...ASK_PERIODS });
  }
  if (table.conditions.length > 0 && lastInFile(table, periods) > last) {
    throw new TableError(`the rows that were picked end at period ${last}, but others go on`, {
      column,
      ...ASK_PERIODS,
    });
  }
  table.notes.push(`The table was taken to cover the ${count} periods from ${first} to ${last}, and no empty ones.`);
  return count;
}

function tooFew(needed: number, periods: number): TableError {
  return new TableError(`the rows span ${needed} periods, which is more than ${periods}`, ASK_PERIODS);
}

function weighUnevenly(table: Table, listed: Listed, { values }: NumberColumn, sum: number, given?: number): Weighing {
  const { count, first, last } = listed;
  if (given !== undefined && given < count) throw tooFew(count, given);
  const complete = given === count || (given === undefined && count === last - first + 1);
  const onlyRounding = Math.abs(1 - sum) <= count * 5.0001e-7 && (complete || sum > 1);
  const said = `The weights sum to ${Number(sum.toPrecision(6))}`;
  if (!onlyRounding && sum < 1) table.notes.push(`${said}; the rest is periods with no loss.`);
  if (!onlyRounding && sum > 1) {
    table.notes.push(
      `${said}, and were divided by that to give probabilities, which leaves none for periods with no row. ` +
        "With the weights as they stand, the mean would be that many times as large.",
    );
  }
  const factor = onlyRounding || sum > 1 ? 1 / sum : 1;
  return { periods: given ?? Math.max(count, first < 1000 ? last : count), weightOf: (item) => factor * values[item] };
}

/** The weight of each period that has a row. */
function listWeights(
  table: Table,
  items: Int32Array,
  starts: Uint32Array,
  { values, column }: NumberColumn,
): Float64Array {
  return new Float64Array(starts.length - 1).map((_, run) => {
    const first = items[starts[run]];
    for (let i = starts[run] + 1; i < starts[run + 1]; i++) {
      if (values[items[i]] === values[first]) continue;
      const place = { row: table.rows[items[i]], column: column.name, value: values[items[i]] };
      throw new TableError(`the period has another weight in row ${table.rows[first]}`, place);
    }
    return values[first];
  });
}

export function weigh(
  table: Table,
  { items, starts }: Groups,
  numbers: NumberColumn,
  read?: NumberColumn,
  given?: number,
): Weighing {
  const [first, last] = [numbers.values[items[0]], numbers.values[items[items.length - 1]]];
  const listed = { count: starts.length - 1, first, last };
  // Rates that differ further down are those of events after all.
  const areRates = read && fits(read.column, RATE) && items.some((item) => read.values[item] !== read.values[items[0]]);
  if (areRates && given === undefined) {
    throw new TableError("the rates differ, so they do not show the number of periods", {
      column: read.column.name,
      ...ASK_PERIODS,
    });
  }
  const weights = read && !areRates ? listWeights(table, items, starts, read) : undefined;
  if (read && weights?.some((weight) => weight !== weights[0]))
    return weighUnevenly(table, listed, read, preciseSum(weights), given);
  const periods =
    given ??
    (read && weights ? periodsOfWeight(table, read, weights[0], listed) : countPeriods(table, listed, numbers.column));
  if (periods < last - first + 1) throw tooFew(last - first + 1, periods);
  if (read && weights && Math.abs(1 / periods - weights[0]) > roundingOf(table, read, weights[0])) {
    table.notes.push(`Each period was given the weight 1/${periods}, in place of the file's ${weights[0]}.`);
  }
  if (listed.count >= 10 && first < 1000 && 2 * last <= periods) {
    table.notes.push(
      `No row has a period above ${last}, of ${periods}. If the numbers start again in each set of periods, ` +
        "number them right through: different periods with one number were added.",
    );
  }
  return { periods, weightOf: () => 1 / periods };
}
