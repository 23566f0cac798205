// Dates that give only the year.
import { NO_VALUE, type CellReader } from "./cells.js";
import type { Column } from "./header.js";
import { isMissing } from "./numbers.js";

// pandas writes 2020.0 for a whole number in a column with gaps.
const CALENDAR_YEAR = /^(?:1\d|2[01])\d\d(?:\.0)?$/;

/** In order of preference: the year in which a loss occurred comes before that of its policy. */
export const YEAR_NAMES: readonly RegExp[] = [
  /^((loss|event|accident|occurrence)(year|yr)|yearof(loss|event|accident|occurrence)|ay|schadenjahr)$/,
  /^((calendar|claim)?(year|yr)|jahr|annee|ano|anno|jaar)$/,
  /^((underwriting|uw|policy|treaty)(year|yr)|uwy)$/,
];

export const isYear = (cell: string): boolean => CALENDAR_YEAR.test(cell);

export class YearColumn implements CellReader {
  private readonly years: string[] = [];
  readonly notes = ["The dates give only the year, so they show no season."];

  constructor(readonly column: Column) {}

  read(cell: string, index: number): string | undefined {
    if (!isYear(cell)) return isMissing(cell) ? NO_VALUE : "is not a year of four digits";
    this.years[index] = cell.slice(0, 4);
    return undefined;
  }

  settle(): readonly string[] {
    if (this.years.length > 2 && new Set(this.years).size === this.years.length) {
      this.notes.push("No year has two rows. Each was read as one loss: if they are yearly totals, remove the years.");
    }
    return this.years;
  }
}
