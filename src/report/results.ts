// Answers as a table to read, and as rows for a spreadsheet.
import type { Figure } from "../contracts/definition.js";
import { isRuinQuery } from "../contracts/ruin/index.js";
import type { ProgrammePrice, ProgrammeTerms } from "../contracts/programme.js";
import type { Method } from "../engine/estimate.js";
import type { Query } from "../jobs/job.js";
import { printable } from "../model/errors.js";
import type { CsvCell } from "../tables/write-csv.js";
import type { Answer } from "./answer.js";
import { inColumns, type Cell, type Row, type Table } from "./columns.js";
import { earned, errorText } from "./digits.js";
import { figuresOf, isDetailed } from "./figures.js";
import { contractName, queryName, surplusName } from "./names.js";
import { programmeLines } from "./programme.js";

const [SHOWN_POINTS, SHOWN_TIMES] = [12, 6];
const METHODS: Readonly<Record<Method, string>> = {
  closedForm: "closed form",
  quadrature: "quadrature",
  transform: "transform",
  lattice: "lattice",
  simulation: "simulation",
};

/** All that `resultLines` needs of an answer: of a distribution or an intensity, that is a few evenly spaced points. */
export function abridged(answer: Answer): Answer {
  const thinned = (column: Float64Array, length = SHOWN_POINTS): Float64Array =>
    column.length <= length
      ? column
      : Float64Array.from({ length }, (_, step) => column[Math.round((step * (column.length - 1)) / (length - 1))]);
  const { result } = answer;
  if (result?.type === "filteredIntensity") {
    const columns = Object.entries(result).filter(([, field]) => field instanceof Float64Array);
    const few = columns.map(([name, column]) => [name, thinned(column as Float64Array, SHOWN_TIMES)] as const);
    return { ...answer, result: { ...result, ...Object.fromEntries(few) } };
  }
  if (!result?.x || !result.survival) return answer;
  const { type, value, error, method, x, survival } = result;
  return { ...answer, result: { type, value, error, method, x: thinned(x), survival: thinned(survival) } };
}

export function headingOf(query: Query): string {
  const parts = [
    query.label,
    query.of && contractName(query.of),
    isDetailed(query) && queryName(query),
    isRuinQuery(query) && surplusName(query),
  ];
  return parts.filter(Boolean).join(": ");
}

export function valueCell({ value, error, mostDigits, isShare }: Figure): Exclude<Cell, string> {
  if (!isShare || !Number.isFinite(value)) return { value, text: earned(value, error, mostDigits) };
  const text = `${earned(100 * value, 100 * error, mostDigits)}%`.replace("unknown%", "unknown");
  // With no error beside it, a bare 0 would pass for exact.
  return { value, text: text === "0%" && value > 0 ? `<${errorText(100 * (value + error))}%` : text };
}

function cellsOf(figure: Figure, usual: Method): Cell[] {
  const [{ value, error, mostDigits, method = usual }, cell] = [figure, valueCell(figure)];
  if (mostDigits !== undefined || cell.text.startsWith("<")) return [cell];
  return [cell, Number.isFinite(value) ? { value: error, text: errorText(error) } : "", METHODS[method]];
}

function rowsOf(answer: Answer, indent: string): Row[] {
  const { query, at, result } = answer;
  if (!result) return [[indent + (isDetailed(query) ? "Result" : queryName(query, at)), "failed"]];
  const rows = [...figuresOf(answer, result)].flatMap((figure): Row[] => {
    const { name, part } = figure;
    const row = [indent + (part ? "  " : "") + name, ...cellsOf(figure, result.method)];
    return part && figure.field.endsWith(".price") ? [indent + part, row] : [row];
  });
  if (result.converged === false) rows.push(`${indent}The search did not converge: these are the best values found.`);
  return rows;
}

/** A programme has tables of its own, which follow the other results. */
export function resultLines(answers: readonly Answer[]): string[] {
  const hasTables = ({ query, result }: Answer): boolean => query.type === "priceProgramme" && result !== undefined;
  const tables = answers
    .filter(hasTables)
    .map(({ query, result }) => [
      headingOf(query),
      ...programmeLines(result as unknown as ProgrammePrice, query as ProgrammeTerms),
    ]);
  const figures = answers.filter((answer) => !hasTables(answer));
  const blocks = [...(figures.length > 0 ? [inColumns(figureTable(figures))] : []), ...tables];
  return blocks.flatMap((lines, i) => (i > 0 ? ["", ...lines] : lines));
}

export function figureTable(answers: readonly Answer[]): Table {
  const headings = answers.map(({ query }) => headingOf(query));
  const rows = answers.map(abridged).flatMap((answer, i): Row[] => {
    const heading = headings[i];
    const isNew = heading !== (headings[i - 1] ?? "") || isDetailed(answer.query);
    const opening = isNew ? [...(i > 0 ? [""] : []), ...(heading ? [heading] : [])] : [];
    return [...opening, ...rowsOf(answer, heading ? "  " : "")];
  });
  return { rows: [["", "Value", "Error", "Method"], ...rows], alignments: "<.><" };
}

export const CSV_HEADER = ["file", "label", "type", "of", "name", "field", "at", "value", "error", "method", "failure"];

/** A row for each figure, with every digit. */
export function* csvRows(file: string, answers: readonly Answer[]): Generator<CsvCell[]> {
  for (const answer of answers) {
    const { query, at, result, failure } = answer;
    const { type, label = "", of } = query;
    const heading = [printable(file), printable(label), type, of && contractName(of)];
    if (!result) {
      yield [...heading, queryName(query, at), "value", at, "", "", "", printable(failure?.message ?? "")];
      continue;
    }
    const contract = isRuinQuery(query) ? surplusName(query) : isDetailed(query) ? queryName(query) : undefined;
    const remark = result.converged === false ? "the search did not converge" : "";
    for (const { name, part = contract, field, at, value, error, mostDigits, method = result.method } of figuresOf(
      answer,
      result,
    )) {
      const [fullName, ownError] = [part ? `${part}: ${name}` : name, mostDigits === undefined ? error : ""];
      yield [...heading, fullName, field, at, value, ownError, method, remark];
    }
  }
}
