// The numbers in a result, named as the command line names them.
import type { Figure as ReportFigure } from "../../contracts/definition.js";
import type { Query, Result } from "../../index.js";
import * as report from "../../report/figures.js";
import { abridged, headingOf } from "../../report/results.js";

export interface Figure extends ReportFigure {
  /** The contract or layer that it belongs to, or "" for the model's total. */
  readonly group: string;
}

export function figuresOf(query: Query, result: Result, tolerance?: number): Figure[] {
  const answer = abridged({ query, result, tolerance });
  // The two measures have a column each, so a premium needs only one row.
  const figures: Iterable<ReportFigure> =
    query.type === "premium"
      ? [{ name: "Premium", field: "value", value: result.value, error: result.error }]
      : report.figuresOf(answer, answer.result ?? result);
  const heading = headingOf(query) + (result.converged === false ? ", which did not converge" : "");
  return Array.from(figures, (figure) => ({
    method: result.method,
    ...figure,
    group: figure.part === undefined ? heading : [query.label, figure.part].filter(Boolean).join(": "),
  }));
}
