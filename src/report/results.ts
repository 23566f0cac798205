// Answers as a table to read, and as rows for a spreadsheet.
import type { Method } from "../engine/estimate.js";
import type { Query } from "../jobs/job.js";
import { printable } from "../model/errors.js";
import type { CsvCell } from "../tables/write-csv.js";
import type { Answer } from "./answer.js";
import { inColumns, type Row } from "./columns.js";
import { earned, errorText } from "./digits.js";
import { figuresOf, isDetailed, type Figure } from "./figures.js";
import { contractName, queryName } from "./names.js";

const SHOWN_POINTS = 12;
const METHODS: Readonly<Record<Method, string>> = {
  closedForm: "closed form",
  quadrature: "quadrature",
  transform: "transform",
  lattice: "lattice",
};

function headingOf(query: Query): string {
  const parts = [query.label, query.of && contractName(query.of), isDetailed(query) && queryName(query)];
  return parts.filter(Boolean).join(": ");
}

function cellsOf({ value, error, mostDigits, isShare }: Figure, method: Method): string[] {
  const isPercent = isShare && Number.isFinite(value);
  const text = isPercent
    ? `${earned(100 * value, 100 * error, mostDigits)}%`.replace("unknown%", "unknown")
    : earned(value, error, mostDigits);
  // With no error beside it, a bare 0 would pass for exact.
  if (text === "0%" && value > 0) return [`<${errorText(100 * (value + error))}%`];
  if (mostDigits !== undefined) return [text];
  return [text, Number.isFinite(value) ? errorText(error) : "", METHODS[method]];
}

function rowsOf(answer: Answer, indent: string): Row[] {
  const { query, at, result } = answer;
  if (!result) return [[indent + (isDetailed(query) ? "Result" : queryName(query, at)), "failed"]];
  const rows = figuresOf(answer, result, SHOWN_POINTS).flatMap((figure): Row[] => {
    const { name, part } = figure;
    const row = [indent + (part ? "  " : "") + name, ...cellsOf(figure, result.method)];
    return part && figure.field.endsWith(".price") ? [indent + part, row] : [row];
  });
  if (result.converged === false) rows.push(`${indent}The search did not converge: these are the best values found.`);
  return rows;
}

export function resultLines(answers: readonly Answer[]): string[] {
  if (answers.length === 0) return [];
  const headings = answers.map(({ query }) => headingOf(query));
  const rows = answers.flatMap((answer, i): Row[] => {
    const heading = headings[i];
    const isNew = heading !== (headings[i - 1] ?? "") || isDetailed(answer.query);
    const opening = isNew ? [...(i > 0 ? [""] : []), ...(heading ? [heading] : [])] : [];
    return [...opening, ...rowsOf(answer, heading ? "  " : "")];
  });
  return inColumns([["", "Value", "Error", "Method"], ...rows], "<.><");
}

export const CSV_HEADER = ["file", "label", "type", "of", "name", "field", "at", "value", "error", "method", "failure"];

/** A row for each figure, with every digit. */
export function csvRows(file: string, answers: readonly Answer[]): CsvCell[][] {
  return answers.flatMap((answer): CsvCell[][] => {
    const { query, at, result, failure } = answer;
    const { type, label = "", of } = query;
    const heading = [printable(file), printable(label), type, of && contractName(of)];
    if (!result)
      return [[...heading, queryName(query, at), "value", at, "", "", "", printable(failure?.message ?? "")]];
    const contract = isDetailed(query) ? queryName(query) : undefined;
    const remark = result.converged === false ? "the search did not converge" : "";
    return figuresOf(answer, result).map(({ name, part = contract, field, at, value, error, mostDigits }) => [
      ...heading,
      part ? `${part}: ${name}` : name,
      field,
      at,
      value,
      mostDigits === undefined ? error : "",
      result.method,
      remark,
    ]);
  });
}
