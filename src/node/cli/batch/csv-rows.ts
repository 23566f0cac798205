// CSV: a row of parameters in, and the same row with its results out.
import { planOf, type Blueprint } from "../../../batch/plan.js";
import { describe, printable } from "../../../model/errors.js";
import { isMissing, parseNumber, spell, type DecimalMark } from "../../../tables/numbers.js";
import { cellsOf } from "../../../tables/rows.js";
import { csvLine, type CsvCell } from "../../../tables/write-csv.js";
import type { PricedRows, Rows } from "./rows.js";

/** All that a worker needs to know of a file and its template. */
export interface CsvBook {
  readonly blueprint: Blueprint;
  readonly delimiter: string;
  /** Unless nothing shows it. */
  readonly decimal: DecimalMark | undefined;
  readonly header: readonly string[];
  /** Where the columns of the blueprint are in a row. */
  readonly parameters: readonly number[];
}

/** A cell's number, or else what is wrong with it. */
function numberIn(cell: string, decimal: DecimalMark | undefined): number | string {
  const spelling = spell(cell);
  if (!spelling)
    return cell === "" ? "the cell is empty" : `${describe(cell)} is not a ${isMissing(cell) ? "value" : "number"}`;
  if (!spelling.doubtful && (!decimal || spelling.proves === decimal || !spelling.proves)) return spelling.value;
  if (!decimal)
    return `${describe(cell)} may have three decimals or a thousands separator. Set --decimal to "." or ","`;
  return parseNumber(cell, decimal) ?? `${describe(cell)} is not a number with the decimal mark "${decimal}"`;
}

export function csvPricer({ blueprint, delimiter, decimal, header, parameters }: CsvBook): (rows: Rows) => PricedRows {
  const { width, run } = planOf(blueprint);

  /** The cells of a row, with its parameters as numbers, and the first thing that is wrong with it. */
  function read(text: string): { cells: CsvCell[]; problem?: string } {
    const written = cellsOf(text, delimiter);
    if (typeof written === "string") {
      return { cells: header.map(() => ""), problem: "a quote is not closed, or text follows a closing quote" };
    }
    const cells: CsvCell[] = header.map((_, i) => printable(written[i] ?? ""));
    const count = written.findLastIndex(Boolean) + 1;
    if (count > header.length) {
      const counts = `the row has ${count} cells, but the table has ${header.length} columns`;
      return { cells, problem: `${counts}: a cell that holds ${describe(delimiter)} needs quotes` };
    }
    let problem: string | undefined;
    for (const index of parameters) {
      const value = numberIn(written[index] ?? "", decimal);
      if (typeof value === "number") cells[index] = value;
      else problem ??= `column ${describe(header[index])}: ${value}`;
    }
    return { cells, problem };
  }

  return ({ texts, lines }) => {
    const rows = texts.map(read);
    const readable = rows.filter(({ problem }) => problem === undefined);
    const columns = parameters.map((index) => readable.map(({ cells }) => cells[index]));
    const values = new Float64Array(readable.length * width);
    run(columns, values, (error, row) => (readable[row].problem = error.message));
    readable.forEach(({ cells, problem }, row) => {
      if (problem === undefined) for (let i = 0; i < width; i++) cells.push(values[row * width + i]);
    });
    const failures: string[] = [];
    const output = rows.map(({ cells, problem }, i) => {
      if (problem === undefined) return csvLine([...cells, ""]);
      failures.push(`line ${lines[i]}: ${problem}`);
      return csvLine([...cells, ...Array<string>(width).fill(""), failures.at(-1)]);
    });
    return { text: output.join(""), failures };
  };
}
