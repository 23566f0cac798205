// Text to cells with every care, for a file's first rows and for its odd ones.
import Papa from "papaparse";
import { TABLE_LIMITS } from "./options.js";

export const PREVIEW_CHARACTERS = 65_536;

/** @param preview The most rows, or 0 for all. */
function parse(text: string, delimiter: string, preview = 0): Papa.ParseResult<string[]> {
  const result = new Papa.Parser({ delimiter, newline: "\n", preview }).parse(text, 0, false) as Papa.ParseResult<
    string[]
  >;
  // A run of spaces lines columns up, unless a quoted empty cell shows that empty cells count.
  if (delimiter !== " " || text.includes('""')) return result;
  return { ...result, data: result.data.map((cells) => (cells.some(Boolean) ? cells.filter(Boolean) : [""])) };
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
  const { data } = parse(start, delimiter, 2 * TABLE_LIMITS.headerRow + 1);
  if (text.length > PREVIEW_CHARACTERS && data.length > 1) data.pop();
  return data.slice(0, 2 * TABLE_LIMITS.headerRow).map((cells) => cells.map((cell) => cell.trim()));
}

/** The trimmed cells of one row, or else what is wrong with its quotes. */
export function cellsOf(row: string, delimiter: string): string[] | "open" | "stray" {
  if (delimiter !== " " && !row.includes('"')) return row.split(delimiter).map((cell) => cell.trim());
  const { data, errors } = parse(withQuotesFirst(row.trimEnd(), delimiter), delimiter);
  if (errors.length > 0) return errors[0].code === "MissingQuotes" ? "open" : "stray";
  return data.length <= 1 ? (data[0] ?? [""]).map((cell) => cell.trim()) : "stray";
}
