import { printable } from "../model/errors.js";

/** Cells, or a line that stands by itself. */
export type Row = readonly string[] | string;

/** Lines as text that is safe in a terminal. */
export const textOf = (lines: readonly string[]): string => lines.map((line) => `${printable(line)}\n`).join("");

/** Where the whole part of a number ends. A word ends there too. */
const pointOf = (cell: string): number => (/^[-<]?\d/.test(cell) ? cell.search(/[.e%*]|$/) : cell.length);

/**
 * Lines up the cells of each column. The first row holds the titles.
 * @param alignments For each column `<` (left), `>` (right) or `.` (on the decimal point).
 */
export function inColumns(rows: readonly Row[], alignments: string): string[] {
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
  return rows.map((row) =>
    typeof row === "string"
      ? row
      : aligners
          .map((align, column) => align(row[column] ?? "", row === table[0]))
          .join("   ")
          .trimEnd(),
  );
}
