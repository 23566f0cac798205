// Dates as people and spreadsheets write them. A time of day is ignored, and no time zone is applied.
import { describe } from "../model/errors.js";
import { conflict, type CellReader, type Witness } from "./cells.js";
import { TableError } from "./errors.js";
import type { Column } from "./header.js";
import { isMissing, toAscii } from "./numbers.js";

/** The order of day, month and year in a date such as 01/02/03. */
export type DateOrder = "dmy" | "mdy" | "ymd";

/** A cell as an ISO date, with the day first and with the month first. Only a date that can exist is given. */
interface Readings {
  readonly dmy?: string;
  readonly mdy?: string;
  /** What was assumed, as a sentence. */
  readonly note?: string;
}

const LONGEST_DATE = 60;
const REMEMBERED_DATES = 40_000;
const TIME = /(?:t|,? +)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$/;
// SAS and Stata write 05JAN2018, and SAS joins a time to it with a colon.
const UNSEPARATED = /^(\d{1,4})([a-z]{3})(\d{2,4})(?:[: ]\d\d?:[\d:.]+(?: ?[ap]m)?)?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /;
const THREE_PARTS = /^(\d{1,4}|[a-z]{3,10})([-/., ]+)(\d{1,2}|[a-z]{3,10})[-/., ]+(\d{1,4})\.?$/;
// How the names begin in English, German, French, Spanish, Italian, Dutch, Portuguese and the Nordic languages.
const MONTHS = [
  /^(jan|ene|gen)/,
  /^fe[bv]/,
  /^(mar|mrz|maa|mrt)/,
  /^a[pvb]r/,
  /^(ma[yijg]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|aou|ago)/,
  /^se[pt]/,
  /^o[cktu]t/,
  /^nov/,
  /^d[ei][czs]/,
];
// A year, alone or with a month or with blanks for the rest: 2016, 2016-03, 2016-03-00, 03/2016, Mar 2016.
const NO_DAY =
  /^(?:((?:1[89]|20)\d\d)(?:[-/.](?:\d\d?|\?\?|xx)(?:[-/.](?:00|\?\?|xx))?)?|(?:(?:00|\?\?|xx)[-/.])?(?:\d\d?|\?\?|xx|\p{L}{3,10})[-/. ]((?:1[89]|20)\d\d))$/iu;
const UNKNOWN = /^(?:unknown|not known|nat|tb[acd]|various|0000-00-00)$/i;
const DAY_MILLISECONDS = 86_400_000;
// 1927 to 2119. Smaller numbers are more likely years or counts.
const SERIALS = { lowest: 10_000, highest: 80_000, of1970: 25_569 };
const CENTURY_PIVOT = 50;
const SHORT_YEARS = "Years of two digits were read as 1950 to 2049.";
const SERIAL_DAYS = "Dates were read as a spreadsheet's serial numbers, in which 45292 is 2024-01-01.";

function isoDate(yearText: string, monthText: string, dayText: string): string | undefined {
  if (![2, 4].includes(yearText.length) || dayText.length > 2) return undefined;
  const century = yearText.length === 4 ? 0 : Number(yearText) < CENTURY_PIVOT ? 2000 : 1900;
  const year = century + Number(yearText);
  const month = Number(monthText) || MONTHS.findIndex((name) => name.test(monthText)) + 1;
  const day = Number(dayText);
  if (!(year >= 1000 && month >= 1 && month <= 12 && day >= 1)) return undefined;
  if (Date.UTC(year, month - 1, day) >= Date.UTC(year, month, 1)) return undefined;
  return `${year}-${String(month).padStart(2, "0")}-${String(day).padStart(2, "0")}`;
}

function certain(date: string | undefined, note?: string): Readings {
  return { dmy: date, mdy: date, note };
}

function simplified(cell: string): string {
  return toAscii(cell)
    .toLowerCase()
    .replace(/[年月년월]/g, "-")
    .replace(/[日일]/g, "")
    .normalize("NFD")
    .replace(/\p{M}|(?<=\d)(?:st|nd|rd|th|er)\b| (?:de|of)(?= )/gu, "")
    .replace(UNSEPARATED, "$1-$2-$3")
    .replace(TIME, "")
    .replace(WEEKDAY, "");
}

function readNumeric(text: string): Readings {
  if (/^\d{8}$/.test(text)) return certain(isoDate(text.slice(0, 4), text.slice(4, 6), text.slice(6)));
  const serial = /^\d{5}(?:[.,]\d+)?$/.test(text) ? parseInt(text) : 0;
  if (serial < SERIALS.lowest || serial > SERIALS.highest) return {};
  return certain(new Date((serial - SERIALS.of1970) * DAY_MILLISECONDS).toISOString().slice(0, 10), SERIAL_DAYS);
}

function readDate(cell: string, order?: DateOrder): Readings {
  if (cell.length > LONGEST_DATE) return {};
  const text = /^[\d/.-]*$/.test(cell) ? cell : simplified(cell);
  const parts = THREE_PARTS.exec(text);
  if (!parts) return readNumeric(text);
  const [, first, separator, second, third] = parts;
  const note = /\d{4}/.test(text) ? undefined : SHORT_YEARS;
  if (/^\d{4}$/.test(first) || (order === "ymd" && note)) return certain(isoDate(first, second, third), note);
  const [dmy, mdy] = [isoDate(third, second, first), isoDate(third, first, second)];
  if (/[a-z]/.test(text)) return certain(dmy ?? mdy, note);
  if (order) return order === "ymd" ? {} : certain(order === "dmy" ? dmy : mdy, note);
  // No locale puts the month first between points.
  return separator.startsWith(".") ? certain(dmy, note) : { dmy, mdy, note };
}

/** Whether a cell can be read as a date in some order. */
export function isDate(cell: string): boolean {
  const { dmy, mdy } = readDate(cell);
  return (dmy ?? mdy ?? readDate(cell, "ymd").dmy) !== undefined;
}

/** Whether a cell is a date by its form alone, which a plain number never is. */
export function looksLikeDate(cell: string): boolean {
  return /\d/.test(cell) && !/^\d+(?:[.,]\d+)?$/.test(cell) && isDate(cell);
}

export class DateColumn implements CellReader {
  private readonly dayFirst: string[] = [];
  private readonly monthFirst: string[] = [];
  /** The first cells that can only have the day first, only the month first, and either. */
  private readonly witnesses: { dmy?: Witness; mdy?: Witness; doubt?: Witness } = {};
  readonly notes = new Set<string>();
  /** A long list has each day many times. */
  private readonly known = new Map<string, Readings>();

  constructor(
    readonly column: Column,
    private readonly order: DateOrder | undefined,
  ) {}

  read(cell: string, index: number, row: number): string | undefined {
    const readings = this.known.get(cell) ?? readDate(cell, this.order);
    if (this.known.size < REMEMBERED_DATES) this.known.set(cell, readings);
    const { dmy, mdy, note } = readings;
    if (dmy === undefined && mdy === undefined) {
      const year = isMissing(cell) || UNKNOWN.test(cell) ? "" : NO_DAY.exec(cell)?.slice(1).find(Boolean);
      if (year === undefined) return this.order ? `is not a date in the order "${this.order}"` : "is not a date";
      this.dayFirst[index] = this.monthFirst[index] = year;
      return undefined;
    }
    if (dmy !== mdy) this.witnesses[dmy && mdy ? "doubt" : dmy ? "dmy" : "mdy"] ??= { row, cell };
    if (note) this.notes.add(note);
    this.dayFirst[index] = dmy ?? "";
    this.monthFirst[index] = mdy ?? "";
    return undefined;
  }

  /** The dates in the one order that fits them all. One with no day is its year, or "" if that is missing too. */
  settle(): readonly string[] {
    const { dmy, mdy, doubt } = this.witnesses;
    if (dmy && mdy) throw conflict(this.column, "order of day and month", [dmy, mdy], "dateOrder");
    if (doubt && !dmy && !mdy) {
      throw new TableError(
        `${describe(doubt.cell)} may have the day or the month first, and no other cell shows which`,
        {
          row: doubt.row,
          column: this.column.name,
          value: doubt.cell,
          option: "dateOrder",
          setting: 'to "dmy", "mdy" or "ymd"',
        },
      );
    }
    return mdy ? this.monthFirst : this.dayFirst;
  }
}
