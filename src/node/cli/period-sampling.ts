// The sampling error of a period loss table's figures.
import type { BootstrapOptions } from "../../bootstrap/index.js";
import { bootstrapTable } from "../../bootstrap/periods.js";
import type { Task } from "../../jobs/evaluate.js";
import type { Query } from "../../jobs/job.js";
import type { Answer } from "../../report/answer.js";
import type { Uncertain } from "../../report/intervals.js";
import type { Periods } from "../../tables/periods.js";
import { intervalsOf, resamplingOf } from "./resampling.js";
import type { ResultFlags } from "./results.js";

/** Periods and rows together. A larger table has a small error, and is resampled only when that is asked for. */
const QUICK_SIZE = 30_000;

/** @param tasksOn Lists the tasks of these queries on another table. */
export function samplingErrorOf(
  table: Periods,
  answers: readonly Answer[],
  flags: BootstrapOptions & ResultFlags,
  tasksOn: (table: Periods, queries: readonly Query[]) => Task[],
): Uncertain | undefined {
  const isQuick = !flags.json && table.count + table.events.losses.length <= QUICK_SIZE;
  const options = table.count > 1 && resamplingOf(flags, isQuick);
  if (!options) return undefined;
  const isAsked = resamplingOf(flags, false) !== undefined;
  // An answer keeps only a few points of a distribution, a resample has no parts, and an inversion is slow to repeat.
  const kept = answers.filter(
    ({ result }) => result && !result.x && !result.parts && (isAsked || result.method === "closedForm"),
  );
  const queries = kept.map(({ query, at }) => (at === undefined ? query : ({ ...query, at } as Query)));
  return intervalsOf<Periods>(
    kept,
    (resample) => tasksOn(resample, queries),
    (values, measure) => bootstrapTable(table, values, measure, options),
  );
}
