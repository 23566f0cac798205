// A row of totals among the parameters prices like any other, but stands for no risk.
import { describe } from "../../../model/errors.js";
import { cellsOf } from "../../../tables/rows.js";
import { summaryKind } from "../../../tables/summary-rows.js";
import type { CsvBook } from "./csv-rows.js";

const MOST_WARNINGS = 5;
// Most rows are spared the splitting.
const MAY_BE_LABELLED = /[^\d\s.,;|"e+-]/i;

/** Returns the function that looks at each row, and warns of the first few that are labelled as totals or statistics. */
export function summaryWatcher(
  { delimiter, header, parameters }: CsvBook,
  warn: (message: string) => void,
): (text: string, line: number) => void {
  const labels = header.flatMap((_, index) => (parameters.includes(index) ? [] : [index]));
  const seen = new Set<string>();
  return (text, line) => {
    if (seen.size >= MOST_WARNINGS || !MAY_BE_LABELLED.test(text)) return;
    const cells = cellsOf(text, delimiter);
    const label =
      typeof cells === "string"
        ? undefined
        : labels.map((index) => cells[index]).find((cell) => cell && summaryKind(cell));
    if (label === undefined || seen.has(label)) return;
    seen.add(label);
    const kind = summaryKind(label) === "statistic" ? "statistic" : "total";
    warn(
      `line ${line}, ${describe(label)}, looks like a ${kind} of the other rows, but was priced like them: remove it if it is one`,
    );
  };
}
