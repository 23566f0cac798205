// Text to rows of cells, a piece at a time, so that the cells of a large file never exist all at once.
import Papa from "papaparse";
import { TableError } from "./errors.js";
import { TABLE_LIMITS } from "./options.js";

const PREVIEW_CHARACTERS = 65_536;

function parse(text: string, delimiter: string, unfinished: boolean): Papa.ParseResult<string[]> {
  const result = new Papa.Parser({ delimiter, newline: "\n" }).parse(text, 0, unfinished) as Papa.ParseResult<string[]>;
  // A run of spaces lines columns up, unless a quoted empty cell shows that empty cells count.
  if (delimiter !== " " || text.includes('""')) return result;
  return { ...result, data: result.data.map((cells) => (cells.some(Boolean) ? cells.filter(Boolean) : [""])) };
}

/** Makes every line end in a line feed. A carriage return before it goes when the last cell is trimmed. */
export function withLineFeeds(text: string): string {
  if (!text.includes("\r")) return text;
  // In pieces, because a replacement holds all its matches in memory.
  const pieces: string[] = [];
  for (let start = 0; start < text.length; start += TABLE_LIMITS.rowLength) {
    const end = start + TABLE_LIMITS.rowLength;
    const pattern = text[end] === "\n" ? /\r(?!\r?\n|$)/g : /\r(?!\r?\n)/g;
    pieces.push(text.slice(start, end).replace(pattern, "\n"));
  }
  return pieces.every((piece, i) => text.startsWith(piece, i * TABLE_LIMITS.rowLength)) ? text : pieces.join("");
}

/** Papaparse knows a quote only as a cell's first character, so move the spaces after a delimiter inside it. */
function withQuotesFirst(text: string, delimiter: string): string {
  if (delimiter === " " || !text.includes(`${delimiter} "`)) return text;
  // Quoted cells are matched whole, so that nothing inside them moves.
  return text.replace(/ ?"[^"]*(?:"|$)/g, (quoted, at: number) =>
    quoted[0] === " " && text[at - 1] === delimiter ? `" ${quoted.slice(2)}` : quoted,
  );
}

/** The first rows, trimmed. Faults are left for `forEachRow` to report, since the delimiter may be wrong. */
export function previewRows(text: string, delimiter: string): string[][] {
  const start = withQuotesFirst(text.slice(0, PREVIEW_CHARACTERS), delimiter);
  const { data } = parse(start, delimiter, false);
  if (text.length > PREVIEW_CHARACTERS && data.length > 1) data.pop();
  return data.slice(0, 2 * TABLE_LIMITS.headerRow).map((cells) => cells.map((cell) => cell.trim()));
}

/** The trimmed cells of one row, or else what is wrong with its quotes. */
export function cellsOf(row: string, delimiter: string): string[] | "open" | "stray" {
  if (delimiter !== " " && !row.includes('"')) return row.split(delimiter).map((cell) => cell.trim());
  const { data, errors } = parse(withQuotesFirst(row.trimEnd(), delimiter), delimiter, false);
  if (errors.length > 0) return errors[0].code === "MissingQuotes" ? "open" : "stray";
  return data.length === 1 ? data[0].map((cell) => cell.trim()) : "stray";
}

/** Calls `visit` with the cells of each row, not trimmed, and its number from 1. */
export function forEachRow(text: string, delimiter: string, visit: (cells: string[], row: number) => void): void {
  let row = 0;
  for (let start = 0; start < text.length;) {
    const end = start + TABLE_LIMITS.rowLength;
    const unfinished = end < text.length;
    const { data, errors, meta } = parse(withQuotesFirst(text.slice(start, end), delimiter), delimiter, unfinished);
    if (data.length === 0) {
      const problem = `the row is longer than the limit of ${TABLE_LIMITS.rowLength} characters, or a quote is not closed`;
      throw new TableError(problem, { row: row + 1 });
    }
    for (let i = 0; i < data.length; i++) {
      row++;
      if (i === errors[0]?.row) throw new TableError("a quote is not closed, or text follows a closing quote", { row });
      visit(data[i], row);
    }
    if (row > TABLE_LIMITS.rows + 1) {
      throw new TableError(`the file has more than the limit of ${TABLE_LIMITS.rows} rows`);
    }
    start = unfinished ? start + meta.cursor : end;
  }
}
