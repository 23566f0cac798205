// An occurrence exceedance curve, as the Poisson events that have it.
import { describe } from "../model/errors.js";
import { exp, log, log1p } from "../wasm/elementary.js";
import type { NumberColumn } from "./cells.js";
import { askAbout } from "./duplicates.js";
import { TableError } from "./errors.js";
import type { EventRows } from "./event-rows.js";
import { fits, keyOf, namedColumn, type Column, type Role } from "./header.js";
import { firstItems, repeatsAmong } from "./items.js";
import { valueKey } from "./labels.js";
import type { OrdOptions, TableOptions } from "./options.js";
import { CURVE_TYPE, EVENT, EXCEEDANCE, LOSS, RATE, RETURN_PERIOD } from "./roles.js";
import { selectRows } from "./selection.js";
import type { Table } from "./table.js";
import { noteLabels, noteOtherLosses, noteUncertainty } from "./unused.js";

const MOST_POINTS = 1_000_000;
/** Events between two points, and in all. With 200, the mean is that of the smooth curve to about five digits. */
const [STEPS, MOST_STEPS] = [200, 20_000];
/** Each point gets a sliver of the rate, so that rounding cannot move its return period to the next event. */
const SLIVER = 1e-9;
/** In Oasis's EPType, 1 is this curve, and 2 to 4 are its TVaR and those of the aggregate. */
const OCCURRENCE = /^(1|oep|occ|occurrence)$/;
const OTHER_CURVE = /aep|aggregate|tvar|tce|cvar|shortfall/;
const NO_AGGREGATE = "only an occurrence curve (OEP) fixes the rates of events";

const isCurve = (column: Column): boolean => fits(column, RETURN_PERIOD) || fits(column, EXCEEDANCE);

/** @throws {TableError} If the column for a role is, or could only be, one of an exceedance curve. */
export function refuseCurve(table: Table, role: Role): void {
  const column = table.find(role) ?? table.freeColumns().find(isCurve);
  if (!column || !isCurve(column)) return;
  const problem = fits(column, RETURN_PERIOD)
    ? `return periods are not ${role.contents}, and may be those of exceeding each loss rather than 1/rate`
    : `these are the chances of exceeding each loss, not ${role.contents}`;
  const place = { row: table.layout.headerRow, column: column.name };
  const setting = 'to "oep" if the table is an occurrence exceedance curve';
  if (!table.has(EVENT)) throw new TableError(problem, { ...place, option: "curve", setting });
  const own = role === RATE ? ": the table needs a column of each event's own annual rate" : "";
  throw new TableError(`${problem}${own}. Or set curve ${setting}`, place);
}

function findLosses(table: Table, points: Column): Column {
  const column = table.require(LOSS, (columns) => {
    const possible = columns.filter(({ name }) => !OTHER_CURVE.test(keyOf(name)) && !/ratio$/.test(keyOf(name)));
    const named = { ...LOSS, names: [/oep|occurrence/, ...LOSS.names, /^pml$/] };
    return namedColumn(possible, named) ?? columns.find(({ name }) => OTHER_CURVE.test(keyOf(name)));
  });
  const other = [points, column].find(({ name }) => OTHER_CURVE.test(keyOf(name)));
  if (other)
    throw new TableError(`this is of an aggregate curve or a tail mean, and ${NO_AGGREGATE}`, { column: other.name });
  return column;
}

/** The yearly rate at which the loss of each point is exceeded. */
function ratesOf(points: NumberColumn, areYears: boolean): (item: number) => number {
  if (areYears) return (item) => (points.values[item] > 1 ? -log1p(-1 / points.values[item]) : Infinity);
  if (/rate|freq/.test(keyOf(points.column.name))) return (item) => points.values[item];
  return (item) => (points.values[item] < 1 ? -log1p(-points.values[item]) : Infinity);
}

/** Between two points, the logarithm of the rate is linear in the loss. Each step has the loss at its middle. */
function eventsOf(points: readonly { rate: number; loss: number }[]): { rates: Float64Array; losses: Float64Array } {
  const steps = Math.min(STEPS, Math.ceil(MOST_STEPS / points.length));
  const [rates, losses]: number[][] = [[], []];
  let left = points[0].rate * (1 + SLIVER);
  const addDownTo = (rate: number, loss: number): void => {
    if (!(rate < left)) return;
    if (loss > 0 && loss === losses.at(-1)) rates[rates.length - 1] += left - rate;
    else if (loss > 0) [rates[rates.length], losses[losses.length]] = [left - rate, loss];
    left = rate;
  };
  points.forEach(({ rate, loss }, i) => {
    const next = points[i + 1];
    addDownTo(next ? rate * (1 - SLIVER) : 0, loss);
    for (let step = 1; next && step <= steps; step++) {
      const end = step < steps ? rate * exp((log(next.rate / rate) * step) / steps) : next.rate * (1 + SLIVER);
      addDownTo(end, loss + ((next.loss - loss) * (step - 0.5)) / steps);
    }
  });
  return { rates: Float64Array.from(rates), losses: Float64Array.from(losses) };
}

function refuseOtherCurves(table: Table, points: NumberColumn, items: Int32Array): void {
  const types = table.labels.find(({ column }) => column === table.find(CURVE_TYPE));
  const other = types
    ?.valuesAmong(items)
    .find((value) => /^[234]$/.test(value) || OTHER_CURVE.test(keyOf(value)) || /^agg$/i.test(value));
  if (other)
    throw new TableError(`the curve is of type ${describe(other)}, but ${NO_AGGREGATE}`, {
      column: types?.column.name,
    });
  const repeats = repeatsAmong(items, [points.values]);
  if (repeats.items.length > 0)
    throw askAbout({ ...repeats, table, column: points.column, subject: "point" }, 0, undefined);
}

export function curveRowsOf(table: Table, options: TableOptions & OrdOptions): EventRows {
  const years = table.find(RETURN_PERIOD);
  const column = years ?? table.find(EXCEEDANCE) ?? table.require(RETURN_PERIOD);
  const points = table.numbers(column, years ? "years" : "rate");
  const losses = table.numbers(findLosses(table, column), "amount");
  const byDefault = {
    column: table.find(CURVE_TYPE),
    isWanted: (key: string) => OCCURRENCE.test(valueKey(key)),
    note: (name: string) => `Of the curves in ${describe(name)}, that of occurrences was read.`,
  };
  const selected = selectRows(table, losses, options, { byDefault });
  if (selected.length > MOST_POINTS) throw new TableError(`the curve has more than the limit of ${MOST_POINTS} points`);
  refuseOtherCurves(table, points, selected);
  const rateOf = ratesOf(points, years !== undefined);
  const wrong = years ? undefined : selected.find((item) => rateOf(item) === Infinity && points.values[item] > 1);
  if (wrong !== undefined) {
    const place = { row: table.rows[wrong], column: column.name, value: points.values[wrong] };
    throw new TableError(
      `${place.value} is no probability: if these are percentages, end the column's name in (%)`,
      place,
    );
  }
  const items = table.keep(
    selected,
    "a loss that is exceeded every year, or never",
    (item) => rateOf(item) > 0 && rateOf(item) < Infinity,
  );
  const curve = Array.from(items, (item) => ({ item, rate: rateOf(item), loss: losses.values[item] }));
  curve.sort((a, b) => b.rate - a.rate);
  const fall = curve.findIndex(({ loss }, i) => i > 0 && loss < curve[i - 1].loss);
  if (fall > 0) {
    const place = { row: table.rows[curve[fall].item], column: losses.column.name, value: curve[fall].loss };
    throw new TableError(`the loss is rarer than that of row ${table.rows[curve[fall - 1].item]}, but smaller`, place);
  }
  const [first, last] = [curve[0], curve[curve.length - 1]];
  if (!(last?.loss > 0)) throw table.emptyError("point with a loss");
  table.notes.push(
    "The curve was read as Poisson events: a loss with the return period T is exceeded at the rate -ln(1 - 1/T). " +
      "Between two points, the logarithm of that rate is linear in the loss.",
    `No event is larger than the last point, ${last.loss}, so the tail beyond it is understated.` +
      (first.loss > 0 ? ` None is smaller than the first, ${first.loss}, so the total lacks the smaller losses.` : ""),
  );
  noteLabels(table, items, "taken as points of one curve");
  noteOtherLosses(table, losses.column);
  noteUncertainty(table, "the curve is taken as it stands");
  const values = eventsOf(curve);
  return { table, items: firstItems(values.rates.length), values, rowsUsed: items.length };
}
