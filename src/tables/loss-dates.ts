// When each loss of a list occurred, as far as the file says.
import { describe } from "../model/errors.js";
import { DateColumn, isDate, looksLikeDate, type DateOrder } from "./dates.js";
import { fits, namedColumn, onlyOne, type Column } from "./header.js";
import { isMissing } from "./numbers.js";
import { DATE } from "./roles.js";
import type { Table } from "./table.js";
import { areShortYears, isYear, YEAR_NAMES, YearColumn } from "./years.js";

const holdsYears = (table: Table, column: Column): boolean =>
  table.mostly(column, isYear) || areShortYears(table.sampleOf(column));

function findDates(table: Table): Column | undefined {
  return table.find(DATE, (columns) => {
    const filled = columns.filter((column) => table.sampleOf(column).some((cell) => !isMissing(cell)));
    const named = namedColumn(filled, DATE);
    if (named && table.sampleOf(named).some(isDate)) return named;
    const likeDates = filled.filter((column) => table.mostly(column, looksLikeDate));
    const dated = named ? undefined : onlyOne(likeDates, DATE);
    if (dated) return dated;
    const likeYears = filled.filter((column) => holdsYears(table, column));
    const years = namedColumn(likeYears, { ...DATE, names: [...DATE.names, ...YEAR_NAMES] });
    if (named && !years) {
      table.notes.push(`No dates were read, since ${describe(named.name)} does not give a day, a month and a year.`);
    }
    return years;
  });
}

/** Attaches the dates, if there are any, and returns the function that gives them after the scan. */
export function attachDates(
  table: Table,
  order?: DateOrder,
): ((items: Int32Array) => string[] | undefined) | undefined {
  const column = findDates(table);
  if (!column) return undefined;
  const yearsOf = (one: Column, isSpare: boolean): YearColumn =>
    table.attach(new YearColumn(one, areShortYears(table.sampleOf(one)), isSpare));
  const areYears = holdsYears(table, column) && !table.sampleOf(column).some(looksLikeDate);
  const reader = areYears ? yearsOf(column, false) : table.attach(new DateColumn(column, order));
  // The year of a policy cannot stand in for that of its loss.
  const isSpare = (one: Column): boolean => fits(one, { names: YEAR_NAMES.slice(0, 2) }) && holdsYears(table, one);
  const spareColumn = areYears ? undefined : table.freeColumns().find(isSpare);
  const spare = spareColumn && yearsOf(spareColumn, true);
  return (items) => {
    const [own, years] = [reader.settle(), spare?.settle()];
    const dates = Array.from(items, (item) => own[item] || (years?.[item] ?? ""));
    if (!dates.some(Boolean))
      return void table.notes.push(`No dates were read, since ${describe(column.name)} has none.`);
    if (areYears) table.notes.push("The dates give only the year, so they show no season.");
    table.notes.push(...reader.notes);
    if (areYears && dates.length > 2 && new Set(dates).size === dates.length) {
      table.notes.push("No year has two rows. Each was read as one loss: if they are yearly totals, remove the years.");
    }
    dates.forEach((date, i) => {
      if (date === "")
        table.adjusted.add(table.rows[items[i]], "no date, so the loss counts in the rate but in no one year");
      else if (date.length === 4 && !areYears)
        table.adjusted.add(table.rows[items[i]], "no day, so only its year is used");
    });
    return dates;
  };
}
