// Figures with the intervals that a bootstrap gives them, to no more digits than those intervals leave.
import type { Bootstrap, Interval } from "../bootstrap/index.js";
import type { Figure } from "../contracts/definition.js";
import type { Answer } from "./answer.js";
import { inColumns, type Cell, type Row, type Table } from "./columns.js";
import { counted, earned, percent, plain } from "./digits.js";
import { figuresOf } from "./figures.js";
import { headingOf } from "./results.js";

export interface Uncertain extends Omit<Bootstrap, "intervals"> {
  /** One for each figure of each answer that has a result. */
  readonly intervals: readonly (Interval & Pick<Figure, "name" | "field" | "isShare"> & { readonly heading: string })[];
}

export const figuresIn = (answer: Answer): Figure[] => (answer.result ? [...figuresOf(answer, answer.result)] : []);

export function namedIntervals(answers: readonly Answer[], { intervals, ...options }: Bootstrap): Uncertain {
  const names = answers.flatMap((answer) =>
    figuresIn(answer).map(({ name, part, field, isShare }) => ({
      heading: [headingOf(answer.query), part].filter(Boolean).join(": "),
      name,
      field,
      ...(isShare && { isShare }),
    })),
  );
  return { ...options, intervals: intervals.map((interval, i) => ({ ...names[i], ...interval })) };
}

const FEWEST_DIGITS = 3;

function cellsOf({ value, low, high, isShare }: Uncertain["intervals"][number]): Cell[] {
  const [scale, unit] = isShare ? [100, "%"] : [1, ""];
  // More digits are shown only if the ends would look alike.
  const cellOf = (one: number): Cell => {
    const digits = [FEWEST_DIGITS, 4, 5, 6].find((count) => low.toPrecision(count - 1) !== high.toPrecision(count - 1));
    return { value: one, text: Number.isFinite(one) ? plain(scale * one, digits ?? 6) + unit : earned(one, 0) };
  };
  if (Number.isNaN(low)) return [{ value, text: plain(scale * value, FEWEST_DIGITS) + unit }, "unknown"];
  return [value, low, high].map(cellOf);
}

export function intervalTable(title: string, { intervals }: Uncertain): Table {
  const rows = intervals.flatMap((interval, i): Row[] => {
    const { heading, name } = interval;
    const row = [(heading ? "    " : "  ") + name, ...cellsOf(interval)];
    return heading && heading !== intervals[i - 1]?.heading ? [`  ${heading}`, row] : [row];
  });
  return { rows: [[`  ${title}`, "Value", "Low", "High"], ...rows], alignments: "<>>>" };
}

export function intervalNote({ intervals, confidence, resamples, seed }: Uncertain): string {
  const failed = Math.max(0, ...intervals.map((interval) => interval.failed));
  return (
    `Low to High is a ${percent(confidence)} interval, from ${counted(resamples, "resample")} with seed ${seed}.` +
    (failed > 0 ? ` Up to ${failed} of them gave no value.` : "")
  );
}

export const intervalLines = (title: string, uncertain: Uncertain): string[] => [
  ...inColumns(intervalTable(title, uncertain)),
  "",
  intervalNote(uncertain),
];
