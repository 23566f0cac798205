// Opens a CSV of parameters: finds its layout from its first lines, and matches its columns to the template.
import { fieldsNamed, fieldsOf, findFields, pathOf } from "../../../batch/fields.js";
import type { Job } from "../../../jobs/job.js";
import { describe, ModelError, printable } from "../../../model/errors.js";
import { findLayout, type Layout } from "../../../tables/layout.js";
import { spell, type DecimalMark } from "../../../tables/numbers.js";
import type { TableOptions } from "../../../tables/options.js";
import { cellsOf } from "../../../tables/rows.js";
import { csvLine } from "../../../tables/write-csv.js";
import { CommandError } from "../errors.js";
import type { CsvBook } from "./csv-rows.js";
import type { Rows } from "./rows.js";
import { summaryWatcher } from "./summaries.js";

export interface CsvOptions extends TableOptions {
  /** Columns to copy to the output, which are not parameters. */
  readonly keep?: readonly string[];
}

/** The lines from which the layout is judged. */
const HEAD_LINES = 200;
/** The most lines that a quoted cell may span, so that a quote left open costs one row and not the rest of the file. */
const LINES_IN_A_ROW = 20;
const ALWAYS_KEPT = ["", "id", "name", "label", "title"];

/** Joins the lines of each quoted cell. It holds back those of a cell that is still open, until it has seen enough. */
function rowJoiner(delimiter: string): (piece: readonly string[], more: boolean) => Rows {
  let [held, line]: [string[], number] = [[], 1];
  const spanAt = (start: number, more: boolean): number => {
    if (!held[start].includes('"')) return 1;
    for (let span = 1; span <= LINES_IN_A_ROW; span++) {
      if (start + span > held.length) return more ? 0 : 1;
      const cells = cellsOf(held.slice(start, start + span).join("\n"), delimiter);
      if (cells !== "open") return cells === "stray" ? 1 : span;
    }
    return 1;
  };
  return (piece, more) => {
    held = held.concat(piece);
    const [texts, lines]: [string[], number[]] = [[], []];
    let start = 0;
    for (let span; start < held.length && (span = spanAt(start, more)) > 0; start += span) {
      texts.push(span === 1 ? held[start] : held.slice(start, start + span).join("\n"));
      lines.push(line + start);
    }
    [held, line] = [held.slice(start), line + start];
    return { texts, lines };
  };
}

function decimalOf({ sample, delimiter }: Layout, parameters: readonly number[]): DecimalMark | undefined {
  const marks = new Set(sample.flatMap((cells) => parameters.flatMap((i) => spell(cells[i] ?? "")?.proves ?? [])));
  if (marks.size === 1 && (marks.has(".") || delimiter !== ",")) return [...marks][0];
  // With commas between cells, a decimal comma is the exception, so one cell that has it does not speak for the rest.
  return marks.size === 0 && delimiter === "," ? "." : undefined;
}

function bookOf(job: Job, layout: Layout, { keep = [], decimal }: CsvOptions): CsvBook {
  const header = layout.names.slice(0, layout.names.findLastIndex(Boolean) + 1);
  const [lowered, kept] = [header, keep].map((names) => names.map((name) => name.toLowerCase()));
  const absent = keep.find((_, i) => !lowered.includes(kept[i]));
  if (absent !== undefined) throw new CommandError(`there is no column ${describe(absent)} for --keep`);
  const parameters = lowered.flatMap((name, i) => (kept.includes(name) || ALWAYS_KEPT.includes(name) ? [] : [i]));
  if (parameters.length === 0) throw new CommandError("no column is named after a number in the template");
  const names = parameters.map((i) => header[i]);
  try {
    findFields(job, names);
  } catch (error) {
    if (!(error instanceof ModelError) || fieldsNamed(job, String(error.value)).length > 0) throw error;
    throw new CommandError(`${error.message}. To copy such a column to the output, name it in --keep`);
  }
  const { delimiter } = layout;
  return {
    blueprint: { job, names },
    delimiter,
    decimal: decimal ?? decimalOf(layout, parameters),
    header,
    parameters,
  };
}

/** The input's names, then one for each result, such as `quantile_0.995`, then `error`. None is used twice. */
function headingOf({ blueprint: { job, names = [] }, header }: CsvBook): string {
  const varied = findFields(job, names).map(pathOf);
  const results = (job.queries ?? []).flatMap((query, index) => {
    const name = query.label ?? (query.of ? `${query.of.type}_${query.type}` : query.type);
    if (!("at" in query)) return [name];
    if (typeof query.at === "number")
      return [query.label !== undefined || varied.includes(`queries[${index}].at`) ? name : `${name}_${query.at}`];
    return query.at.map((at, i) => (varied.includes(`queries[${index}].at[${i}]`) ? name : `${name}_${at}`));
  });
  const counts = new Map<string, number>();
  const unique = [...header, ...results, "error"].map((name) => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return printable(count > 1 && name !== "" ? `${name}_${count}` : name);
  });
  return csvLine(unique);
}

function layoutOf(job: Job, head: readonly string[], options: CsvOptions): Layout {
  const ends = fieldsOf(job, 100).flatMap((field) => field.map((_, start) => pathOf(field.slice(start))));
  const likely = [...ends.filter((end) => !/^\[\d+\]$/.test(end)), ...(options.keep ?? [])];
  const layout = findLayout(`${head.slice(0, HEAD_LINES).join("\n")}\n`, options, likely);
  if (layout.headerRow === 0)
    throw new CommandError("there is no header: name each column after a number in the template");
  if (layout.units) throw new CommandError("a row of units lies below the header: remove it, and give plain numbers");
  return layout;
}

/** @param job A checked job, with its queries written out. */
export async function openCsv(
  job: Job,
  pieces: AsyncIterableIterator<string[]>,
  options: CsvOptions,
  warn: (message: string) => void,
): Promise<{ book: CsvBook; heading: string; headerRow: number; rows: AsyncIterable<Rows> }> {
  let head: string[] = [];
  for (let next; head.length < HEAD_LINES && !(next = await pieces.next()).done;) head = head.concat(next.value);
  const layout = layoutOf(job, head, options);
  const book = bookOf(job, layout, options);
  const { delimiter, header } = book;

  // Files that were joined end to end repeat their header.
  const isData = (text: string): boolean => {
    if (/^\s*\d/.test(text)) return true;
    if (text.trim() === "```") return false;
    const cells = cellsOf(text, delimiter);
    if (typeof cells === "string") return true;
    return cells.some((cell) => cell !== "" && cell !== "\x1a") && !header.every((name, i) => name === cells[i]);
  };
  const watch = summaryWatcher(book, warn);
  let above = layout.headerRow;
  const dataOf = ({ texts, lines }: Rows): Rows => {
    const wanted = texts.map((text) => above-- <= 0 && isData(text));
    texts.forEach((text, i) => wanted[i] && watch(text, lines[i]));
    return { texts: texts.filter((_, i) => wanted[i]), lines: lines.filter((_, i) => wanted[i]) };
  };
  async function* rows(): AsyncGenerator<Rows> {
    const join = rowJoiner(delimiter);
    yield dataOf(join(head, true));
    for await (const piece of pieces) yield dataOf(join(piece, true));
    yield dataOf(join([], false));
  }
  return { book, heading: headingOf(book), headerRow: layout.headerRow, rows: rows() };
}
