// This file imports nothing, so that a page can write CSV without loading the readers.

export type CsvCell = string | number | boolean | null | undefined;

// A spreadsheet skips leading blanks before it looks for one of these, or for its full-width form.
const FORMULA = /^[\s\p{Cc}]*[-+=@－＋＝＠]|^[\t\r\n]/u;
// Where the locale's separator is not a comma, a spreadsheet may start a cell in the middle of ours.
const INNER_FORMULA = /([;\t\r\n])(?=[ "]*[-+=@－＋＝＠])/g;
const NUMBER = /^-\d+(?:\.\d+)?(?:e[-+]?\d+)?$/i;

function csvCell(cell: CsvCell): string {
  if (cell === null || cell === undefined) return "";
  // The same text as String gives, which V8 would cache and so keep until a full collection.
  if (Number.isFinite(cell)) return JSON.stringify(cell);
  // A spreadsheet takes -Infinity for a formula.
  if (typeof cell !== "string") return cell === -Infinity ? "'-Infinity" : String(cell);
  if (NUMBER.test(cell)) return cell;
  const text = (FORMULA.test(cell) ? "'" : "") + cell.replace(INNER_FORMULA, "$1'");
  return /[",;\t\r\n]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One row of CSV with its line feed. Text that a spreadsheet would run as a formula gets an apostrophe before it. */
export function csvLine(cells: readonly CsvCell[]): string {
  return `${cells.map(csvCell).join(",")}\n`;
}

/** Rows as CSV text in which no cell is a formula. Numbers keep every digit, and negative ones stay numbers. */
export function writeCsv(rows: Iterable<readonly CsvCell[]>): string {
  return Array.from(rows, csvLine).join("");
}
