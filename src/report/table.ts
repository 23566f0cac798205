// What was read from a table, and its exceedance curves.
import type { RowGroup, TableReport } from "../tables/report.js";
import type { Answer } from "./answer.js";
import { numberCell, type Table } from "./columns.js";
import { counted, earned, errorText } from "./digits.js";

export const RETURN_PERIODS: readonly number[] = [2, 5, 10, 25, 50, 100, 200, 250, 500, 1000];
const SHOWN_ROWS = 5;

function groupLine(verb: string, { reason, count, rows }: RowGroup): string {
  const numbers = rows.slice(0, SHOWN_ROWS).join(", ") + (count > SHOWN_ROWS ? ", …" : "");
  return `${verb} ${counted(count, "row")} (${numbers}): ${reason}.`;
}

/** All that a user must know about rows that were not used as they stand, and about what was assumed. */
export function cautionLines({ setAside, adjusted, notes }: TableReport): string[] {
  return [
    ...setAside.map((group) => groupLine("Set aside", group)),
    ...adjusted.map((group) => groupLine("Adjusted", group)),
    ...notes,
  ];
}

/** The lines of each file's report, under the file's name if there are several. */
export function cautionsOf(
  reports: readonly { readonly file: string; readonly report: TableReport }[],
  linesOf: (report: TableReport) => string[] = cautionLines,
): string[] {
  return reports.flatMap(({ file, report }) =>
    linesOf(report).map((line) => (reports.length > 1 ? `${file}: ${line}` : line)),
  );
}

export function readingLine({ columns, rowsUsed }: TableReport): string {
  const read = Object.entries(columns).map(
    ([purpose, name]) => `${purpose.replace(/[A-Z]/g, " $&").toLowerCase()} from "${name}"`,
  );
  return `Read ${counted(rowsUsed, "row")}: ${read.join(", ")}.`;
}

/** @param answers For the total, and then for the largest loss if any: the losses at each period, then their TVaRs. */
export function exceedanceTable(periods: readonly number[], answers: readonly Answer[]): Table | undefined {
  if (periods.length === 0) return undefined;
  const titles = ["Aggregate (AEP)", "AEP TVaR", "Occurrence (OEP)", "OEP TVaR"].slice(
    0,
    answers.length / periods.length,
  );
  const rows = periods.map((period, row) => [
    numberCell(period),
    ...titles.map((_, column) => {
      const { result } = answers[column * periods.length + row];
      return result ? { value: result.value, text: earned(result.value, result.error) } : "failed";
    }),
  ]);
  // A whole number may end in zeros that only hold a place, and the table has no room for each error.
  const worst = answers.reduce(
    (most, { result }) => Math.max(most, result?.value ? result.error / result.value : 0),
    0,
  );
  return {
    rows: [["Return period", ...titles], ...rows],
    alignments: ".".repeat(titles.length + 1),
    notes: worst > 1e-9 ? [`The largest relative error of these is ${errorText(worst)}.`] : [],
  };
}
