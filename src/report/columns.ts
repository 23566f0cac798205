import { printable } from "../model/errors.js";
import { plain } from "./digits.js";

/** Text, or a number with the text that shows it. A workbook takes the number. */
export type Cell = string | { readonly value: number; readonly text: string };

/** Cells, or a line that stands by itself. */
export type Row = readonly Cell[] | string;

/** A table for a terminal, a page or a workbook. */
export interface Table {
  /** The first holds the titles. */
  readonly rows: readonly Row[];
  /** For each column `<` (left), `>` (right) or `.` (on the decimal point). */
  readonly alignments: string;
  /** Sentences to go under it. */
  readonly notes?: readonly string[];
}

export const cellText = (cell: Cell): string => (typeof cell === "string" ? cell : cell.text);
export const numberCell = (value: number, digits?: number): Cell => ({ value, text: plain(value, digits) });

/** Lines as text that is safe in a terminal. */
export const textOf = (lines: readonly string[]): string => lines.map((line) => `${printable(line)}\n`).join("");

/** Where the whole part of a number ends. A word ends there too. */
export const pointOf = (cell: string): number => (/^[-<]?\d/.test(cell) ? cell.search(/[.e%*]|$/) : cell.length);

/** Lines up the cells of each column. */
export function inColumns(given: Table | undefined): string[] {
  if (!given) return [];
  const { rows: cells, alignments, notes = [] } = given;
  const rows = cells.map((row) => (typeof row === "string" ? row : row.map(cellText)));
  const table = rows.filter((row) => typeof row !== "string");
  const widest = (among: typeof table, column: number, width: (cell: string) => number): number =>
    among.reduce((most, row) => Math.max(most, width(row[column] ?? "")), 0);
  const aligners = Array.from(alignments, (alignment, column) => {
    const width = widest(table, column, (cell) => cell.length);
    if (alignment !== ".") return (cell: string) => (alignment === "<" ? cell.padEnd(width) : cell.padStart(width));
    const before = widest(table.slice(1), column, pointOf);
    const after = widest(table.slice(1), column, (cell) => cell.length - pointOf(cell));
    return (cell: string, isTitle: boolean) =>
      (isTitle ? cell : cell.padEnd(pointOf(cell) + after)).padStart(Math.max(width, before + after));
  });
  const lines = rows.map((row) =>
    typeof row === "string"
      ? row
      : aligners
          .map((align, column) => align(row[column] ?? "", row === table[0]))
          .join("   ")
          .trimEnd(),
  );
  return [...lines, ...notes];
}
