// Readers of one column each. They keep values, never cells, and settle what is doubtful after the last row.
import { describe } from "../model/errors.js";
import type { Field } from "../wasm/plain-rows.js";
import { TableError } from "./errors.js";
import type { Column } from "./header.js";
import { isMissing, spell, type DecimalMark } from "./numbers.js";
import { rateDivisor } from "./units.js";

// Past these, the shapes of a beta law could overflow.
const [SMALLEST, LARGEST] = [1e-100, 1e100];

export interface CellReader {
  readonly column: Column;
  /**
   * Stores a trimmed cell's value as item `index`, which is written again if its row is set aside.
   * @returns What is wrong with the cell, phrased to follow it, if anything is.
   */
  read(cell: string, index: number, row: number): string | undefined;
  /** How the fast path can do what `read` would for plain cells, if it can. */
  plainField?(): Field | undefined;
  /** Hears that the fast path has written these items. */
  tookPlain?(first: number, count: number): void;
  /** Whether a row of data may leave the cell empty. */
  readonly isOptional?: boolean;
}

/** A cell that bears on how its column is read. */
export interface Witness {
  readonly row: number;
  readonly cell: string;
}

export const NO_VALUE = "is not a value";

/** The error for two cells of one column that cannot both be right. */
export function conflict(column: Column, what: string, cells: readonly Witness[], option?: string): TableError {
  const [first, second] = cells.toSorted((a, b) => a.row - b.row);
  const problem = `${describe(second.cell)} has another ${what} than ${describe(first.cell)} in row ${first.row}`;
  return new TableError(problem, {
    row: second.row,
    column: column.name,
    value: second.cell,
    option,
    setting: "to the right one, and correct the other cells",
  });
}

/** An amount and a rate are 0 or more, and only a rate may be a percentage. An index is whole, of either sign. */
export type NumberKind = "amount" | "rate" | "index" | "years";

/** The words around a return period, as in "1 in 100" and "100-year". */
const AROUND_YEARS = /^1[ -]?(?:in|:)[ -]?|[ -]?(?:years?|yrs?)$/gi;

export class NumberColumn implements CellReader {
  readonly values: Float64Array;
  /** The character code of the decimal mark once it is known, or −1. */
  private mark: number;
  /** The first cell that proves each decimal mark. */
  private readonly proofs: Partial<Record<DecimalMark, Witness>> = {};
  /** The first cell with two readings. */
  doubt: Witness | undefined;
  /** For each item, the character code of its doubtful mark, or 0. */
  private readonly doubtful: Uint8Array;
  private currency: (Witness & { unit: string }) | undefined;
  /** What the column's unit divides its cells by, unless they are percentages themselves. */
  readonly divisor: number;

  /** @param capacity The most items. Memory that is never written costs nothing, so it may be generous. */
  constructor(
    readonly column: Column,
    readonly kind: NumberKind,
    private readonly decimal: DecimalMark | undefined,
    capacity: number,
  ) {
    this.values = new Float64Array(capacity);
    this.doubtful = new Uint8Array(capacity);
    this.mark = kind === "index" ? -1 : (decimal?.charCodeAt(0) ?? -1);
    this.divisor = kind === "rate" ? rateDivisor(column) : 1;
  }

  plainField(): Field | undefined {
    const mode = this.kind === "index" ? "index" : "amount";
    return this.divisor === 1 ? { mode, column: this.column.index, mark: this.mark, target: this.values } : undefined;
  }

  tookPlain(first: number, count: number): void {
    // A row that was set aside may have left its doubt there.
    if (this.doubt && count > 0) this.doubtful[first] = 0;
  }

  read(cell: string, index: number, row: number): string | undefined {
    const spelling = spell(this.kind === "years" ? cell.replace(AROUND_YEARS, "") : cell);
    if (!spelling) return isMissing(cell) ? NO_VALUE : "is not a number";
    const { value, proves, doubtful, unit } = spelling;
    if (unit !== undefined && this.kind !== (unit === "%" ? "rate" : "amount")) return "has a unit that does not fit";
    if (this.kind === "index" ? !Number.isSafeInteger(value) : value < 0) {
      return this.kind === "index" ? "is not a whole number" : "is negative";
    }
    if (this.kind !== "index" && value !== 0 && !(value >= SMALLEST && value <= LARGEST)) {
      return `is neither 0 nor from ${SMALLEST} to ${LARGEST}`;
    }
    if (proves) {
      if (this.decimal && proves !== this.decimal) return `is not a number with the decimal mark "${this.decimal}"`;
      this.proofs[proves] ??= { row, cell };
      if (this.mark < 0 && this.kind !== "index") this.mark = proves.charCodeAt(0);
    }
    if (unit !== undefined) {
      this.currency ??= { row, cell, unit };
      if (unit !== this.currency.unit) throw conflict(this.column, "currency", [this.currency, { row, cell }]);
    }
    // Adding 0 turns −0 into 0.
    this.values[index] = (unit === "%" ? value : value / this.divisor) + 0;
    // A whole number has no decimals, so there 1.234 can only be 1234.
    const inDoubt = doubtful !== undefined && this.kind !== "index";
    if (inDoubt) this.doubt ??= { row, cell };
    if (this.doubt) this.doubtful[index] = inDoubt ? doubtful.charCodeAt(0) : 0;
    return undefined;
  }

  /** The decimal mark that the column's own cells prove, if they do. */
  provenMark(): DecimalMark | undefined {
    const { ".": point, ",": comma } = this.proofs;
    if (point && comma) throw conflict(this.column, "decimal mark", [point, comma], "decimal");
    return point ? "." : comma && ",";
  }

  /** Gives each doubtful cell the reading that fits `mark`. */
  settle(mark: DecimalMark): void {
    const code = mark.charCodeAt(0);
    for (let i = -1; (i = this.doubtful.indexOf(code, i + 1)) >= 0;) this.values[i] /= 1000;
  }
}

function unanimous(marks: readonly (DecimalMark | undefined)[]): DecimalMark | undefined {
  const distinct = new Set(marks.filter(Boolean));
  return distinct.size === 1 ? [...distinct][0] : undefined;
}

/**
 * Settles numbers such as 1.234 by the nearest evidence: the option, their own column, the other columns that were
 * read, any cell of the first rows, and lastly a comma as the delimiter.
 * @returns The decimal mark of the first column.
 */
export function settleNumbers(
  columns: readonly NumberColumn[],
  file: { decimal?: DecimalMark; delimiter: string; sample: readonly (readonly string[])[]; notes: string[] },
): DecimalMark {
  const proven = columns.map((column) => file.decimal ?? column.provenMark());
  const shared = unanimous(proven);
  const hinted = proven.some(Boolean)
    ? undefined
    : (unanimous(file.sample.flat().map((cell) => spell(cell)?.proves)) ?? (file.delimiter === "," ? "." : undefined));
  columns.forEach((reader, i) => {
    if (!reader.doubt) return;
    const { row, cell } = reader.doubt;
    const mark = proven[i] ?? shared ?? hinted;
    if (!mark) {
      const problem = `${describe(cell)} may have three decimals or a thousands separator, and no other cell shows which`;
      const setting = 'to the decimal mark, "." or ","';
      throw new TableError(problem, { row, column: reader.column.name, value: cell, option: "decimal", setting });
    }
    if (hinted) file.notes.push(`${describe(cell)} in row ${row} was read with "${mark}" as the decimal mark.`);
    reader.settle(mark);
  });
  return proven[0] ?? shared ?? hinted ?? ".";
}
