import { describe, ModelError } from "../model/errors.js";
import { TABLE_LIMITS } from "./options.js";

/** Where a fault lies, and the option that settles it. */
export interface TablePlace {
  readonly row?: number;
  readonly column?: string;
  readonly value?: string | number;
  readonly option?: string;
  /** What to give the option, phrased to follow its name: `to "." or ","`. */
  readonly setting?: string;
}

export type Remedy = Pick<TablePlace, "option" | "setting">;

/** A file that cannot be read, or that can be read in more than one way. */
export class TableError extends ModelError {
  override readonly name: string = "TableError";
  /** The row as a spreadsheet numbers it: from 1, with titles and empty rows counted. */
  readonly row: number | undefined;
  /** The column's name in the header, or its number from 1 where it has no name. */
  readonly column: string | undefined;
  /** The reader's option that settles the matter, if one does. */
  readonly option: string | undefined;
  private readonly fault: string;
  private readonly setting: string;

  /** @param problem What is wrong, as a clause with no full stop. */
  constructor(
    readonly problem: string,
    { row, column, value, option, setting = "" }: TablePlace = {},
  ) {
    const parts = [row === undefined ? "" : `row ${row}`, column === undefined ? "" : `column ${describe(column)}`];
    const place = parts.filter(Boolean).join(", ");
    super(place, value, "a table that can be read in one way");
    this.row = row;
    this.column = column;
    this.option = option;
    this.fault = place === "" ? problem : `${place}: ${problem}`;
    this.setting = setting;
    this.message = this.explain((name) => `the option ${name}`);
  }

  /** The message, with the option spelled as the caller's interface spells it, such as `--date-order`. */
  explain(spell: (option: string) => string): string {
    return this.option === undefined
      ? this.fault
      : `${this.fault}. Set ${spell(this.option)} ${this.setting}`.trimEnd();
  }
}

export const tooManyRows = (): TableError =>
  new TableError(`the table has more than the limit of ${TABLE_LIMITS.rows} rows`);

export const tooLarge = (limit: number, when = ""): TableError =>
  new TableError(`the file is larger than the limit of ${limit / 1e6} MB${when}`);
