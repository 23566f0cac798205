// Dates that give only the year.
import type { CellReader } from "./cells.js";
import type { Column } from "./header.js";
import { isMissing } from "./numbers.js";

// pandas writes 2020.0 for a whole number in a column with gaps.
const CALENDAR_YEAR = /^((?:1\d|2[01])\d\d)(?:\.0)?$/;
// A spreadsheet drops the 0 of 03.
const SHORT_YEAR = /^['’]?(\d\d?)(?:\.0)?$/;
const LATEST_SHORT_YEAR = 2049;

/** In order of preference: the year in which a loss occurred comes before that of its policy. */
export const YEAR_NAMES: readonly RegExp[] = [
  /^((loss|event|accident|occurrence)(year|yr)|yearof(loss|event|accident|occurrence)|ay|schadenjahr)$/,
  /^((calendar|claim)?(year|yr)|yy|jahr|annee|ano|anno|jaar)$/,
  /^((underwriting|uw|policy|treaty)(year|yr)|uwy)$/,
];

export const isYear = (cell: string): boolean => CALENDAR_YEAR.test(cell);

/** Whether these first cells of a column are years of two digits. Numbers from 1 to 9 alone only count the years. */
export function areShortYears(cells: readonly string[]): boolean {
  const years = cells.filter((cell) => /\d/.test(cell));
  return years.every((cell) => SHORT_YEAR.test(cell)) && years.some((cell) => /\d\d/.test(cell));
}

/** Gives years of two digits the centuries in which they lie closest together. */
function withCenturies(years: readonly string[]): string[] {
  const present = [...new Set(years)]
    .filter(Boolean)
    .map(Number)
    .sort((a, b) => a - b);
  const gapAfter = (i: number): number => (present[i + 1] ?? present[0] + 100) - present[i];
  const last = present[present.reduce((best, _, i) => (gapAfter(i) >= gapAfter(best) ? i : best), 0)];
  const latest = LATEST_SHORT_YEAR - ((LATEST_SHORT_YEAR - last) % 100);
  return years.map((year) => year && String(latest - ((last - Number(year) + 100) % 100)));
}

export class YearColumn implements CellReader {
  private readonly years: string[] = [];
  readonly notes: string[] = [];
  /** Whether years of two digits went on to three, so that they only count simulated years. */
  private areCounted = false;

  /** @param isSpare Whether it only stands in for missing dates, so that a bad cell is no fault. */
  constructor(
    readonly column: Column,
    private readonly areShort: boolean,
    private readonly isSpare = false,
  ) {}

  read(cell: string, index: number): string | undefined {
    const year = (this.areShort ? SHORT_YEAR : CALENDAR_YEAR).exec(cell)?.[1];
    this.areCounted ||= this.areShort && /^\d{3}$/.test(cell);
    if (!year && !isMissing(cell) && !this.isSpare && !this.areCounted)
      return `is not a year of ${this.areShort ? "two" : "four"} digits`;
    this.years[index] = year ?? "";
    return undefined;
  }

  /** Each item's year as yyyy, or "" if it has none. */
  settle(): readonly string[] {
    if (this.areCounted) return [];
    if (!this.areShort) return this.years;
    const years = withCenturies(this.years);
    const known = [...new Set(years)].filter(Boolean).sort();
    this.notes.push(`Years of two digits were read as ${known[0]} to ${known.at(-1)}.`);
    return years;
  }
}
