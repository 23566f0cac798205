// Finds the delimiter and the header together: the right pair gives a row of names as wide as the data below it.
import { looksLikeDate } from "./dates.js";
import { TableError } from "./errors.js";
import { keyOf } from "./header.js";
import { CURRENCY, isMissing, spell } from "./numbers.js";
import { TABLE_LIMITS, type TableOptions } from "./options.js";
import { ROLES } from "./roles.js";
import { previewRows } from "./rows.js";

export interface Layout {
  readonly delimiter: string;
  /** From 1, or 0 if there is no header. */
  readonly headerRow: number;
  /** One for each column, empty where it has no name. */
  readonly names: readonly string[];
  /** The first rows of data. */
  readonly sample: readonly (readonly string[])[];
  /** The row of units below the header, if there is one. */
  readonly units?: readonly string[];
}

/** Numbers compared in turn, the larger the better. */
type Score = readonly number[];

// A tie goes to the earlier, so that in a file of one column a comma is part of a number.
const DELIMITERS = ["\t", ";", "|", ","];
const ROW_NAMES = /^".*"\r?\n"\d+"(.)/;
const UNIT = /* @__PURE__ */ new RegExp(
  `^(?:[([].*[)\\]]|-|%|‰|(?:in )?(?:${CURRENCY})? ?(?:m|mn|k|bn|millions?|thousands?|'?000s?)?|` +
    "(?:1 ?)?/ ?(?:a|yr|year)|per (?:year|annum)|p\\.a\\.|years?|[dmy]+[-/.][dmy]+[-/.][dmy]+)$",
  "iu",
);

const isValue = (cell: string): boolean => spell(cell) !== undefined || looksLikeDate(cell);
const isData = (cells: readonly string[]): boolean => cells.some(isValue);
const filled = (cells: readonly string[]): number => cells.filter(Boolean).length;

function isUnitsRow(cells: readonly string[]): boolean {
  return !isData(cells) && cells.every((cell) => cell.length < 40 && UNIT.test(cell));
}

function isBetter(score: Score, best: Score): boolean {
  const differs = score.findIndex((value, i) => value !== best[i]);
  return differs >= 0 && score[differs] > best[differs];
}

function commonestWidth(rows: readonly (readonly string[])[]): number {
  const counts = new Map<number, number>();
  for (const { length } of rows) counts.set(length, (counts.get(length) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [0, 0])[0];
}

function knownNames(cells: readonly string[], chosen: readonly string[]): number {
  const isKnown = (key: string): boolean =>
    chosen.includes(key) || ROLES.some(({ names }) => names.some((pattern) => pattern.test(key)));
  return cells.filter((cell) => cell !== "" && isKnown(keyOf(cell))).length;
}

/** The row that looks most like a header, from 1, with its score. */
function findHeader(
  rows: readonly string[][],
  data: readonly boolean[],
  chosen: readonly string[],
): [row: number, score: Score] | undefined {
  const width = commonestWidth(rows.filter((_, i) => data[i]));
  const firstData = rows.findIndex((cells, i) => data[i] && cells.length === width && !cells[0].startsWith("#"));
  let best: [number, Score] | undefined;
  rows.slice(0, TABLE_LIMITS.headerRow).forEach((cells, i) => {
    if (cells.every(isMissing) || cells[0].startsWith("```") || (best && isUnitsRow(cells))) return;
    const known = knownNames(cells, chosen);
    const aboveData = firstData < 0 || i < firstData;
    // Names such as "2024" look like data, and so do details of the export above the table.
    if (data[i] && !cells.some((cell) => isValue(cell) && chosen.includes(keyOf(cell)))) {
      if (known < 2 || i > firstData) return;
    } else if (!data[i] && !aboveData && (width === 1 || known === 0 || !data.includes(true, i))) return;
    const fits = width === 0 || (filled(cells) <= width && 2 * cells.length > width);
    if (!fits && known < 2) return;
    // A mistyped number at the top of a bare list must not pass for its name.
    if (width === 1 && known === 0 && /^\d/.test(cells[0]) && !/\p{L}{3}/u.test(cells[0]) && !data[i]) return;
    // In a single column, a title is as wide as the header, and may well hold the word "loss".
    const score = [width === 1 && known === 1 ? 0 : known, filled(cells), aboveData ? i : -i];
    if (!best || isBetter(score, best[1])) best = [i + 1, score];
  });
  return best;
}

function layOut(text: string, delimiter: string, options: TableOptions, chosen: readonly string[]): [Layout, Score] {
  const rows = previewRows(text, delimiter);
  const data = rows.map(isData);
  const headerRow = options.headerRow ?? findHeader(rows, data, chosen)?.[0] ?? 0;
  const sample = rows.filter((_, i) => i >= headerRow && data[i]);
  const width = commonestWidth(sample);
  const written = headerRow === 0 ? Array<string>(width).fill("") : (rows[headerRow - 1] ?? []);
  // R's write.table starts each row with its quoted number, and gives that column no place in the header.
  const rowNames = written.length === width - 1 && ROW_NAMES.exec(text.slice(0, 10_000))?.[1] === delimiter;
  const names = rowNames ? ["", ...written] : written;
  const below = rows[headerRow];
  const units = headerRow > 0 && below?.some(Boolean) && isUnitsRow(below) ? below : undefined;
  const values = sample.slice(0, 10).reduce((count, cells) => count + cells.filter(isValue).length, 0);
  // With no header to go by, any delimiter that splits the rows is likelier than a comma, which may be decimal.
  const splits = width > 1 && delimiter !== ",";
  const named = filled(names) > 1 ? filled(names) : 0;
  const known = knownNames(names, chosen);
  // Likewise one column under a known name is likelier than several under none.
  const score = [+(values > 0), named && known, named, +splits, known, headerRow === 0 ? values : 0];
  return [{ delimiter, headerRow, names, sample, units }, named > 1 && score[1] > 1 ? [1, ...score.slice(1)] : score];
}

/** @param chosen Names of columns that the caller asked for. */
export function findLayout(text: string, options: TableOptions, chosen: readonly string[]): Layout {
  if (!/[^\s\0]/.test(text)) throw new TableError("the file is empty");
  const declared = /^"?sep=([^"\r\n])"?\r?\n/i.exec(text)?.[1];
  const given = options.delimiter ?? declared;
  const keys = chosen.map(keyOf);
  const layouts = (given === undefined ? DELIMITERS : [given]).map((one) => layOut(text, one, options, keys));
  const [layout] = layouts.reduce((best, next) => (isBetter(next[1], best[1]) ? next : best));
  // Spaces also separate thousands and words, so they are the delimiter only where no other gives any value.
  if (given === undefined && layout.sample.length === 0 && layout.names.length <= 1) {
    const [spaced] = layOut(text, " ", options, keys);
    if (spaced.headerRow > 0 && spaced.sample[0]?.length === spaced.names.length) return spaced;
  }
  if (layout.names.length > 0) return layout;
  throw new TableError("the file has no table that could be found", {
    option: options.headerRow === undefined ? "delimiter" : "headerRow",
    setting: "if it has one",
  });
}
