// Return periods and deviations of a period loss table, as Oasis gives them. They treat the periods as a sample, and so
// differ a little from the quantiles and the deviation of the table's law, which answers every other query.
import type { View } from "../../contracts/contract.js";
import { cached } from "../../engine/arithmetic.js";
import { exact } from "../../engine/estimate.js";
import { tasksOf, type Result, type Task } from "../../jobs/evaluate.js";
import { ModelError, pathTo } from "../../model/errors.js";
import { resolve } from "../../model/resolve.js";
import type { Periods } from "../../tables/periods.js";
import type { TaskLister } from "./answers.js";

function viewOf(table: Periods, view: View | undefined): Periods | undefined {
  if (!view) return table;
  if (view.type === "largestClaim") return table.reduced("largest");
  return "retention" in view ? (view.type === "stopLoss" ? table.reduced("total") : table).layered(view) : undefined;
}

function rankedAt(table: Periods, period: number, path: string): number {
  try {
    return table.totalAt(period);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    throw new ModelError(pathTo(path, "at"), period, `${error.allowed}, which is as far as the table reaches`);
  }
}

/** The mean and TVaR are those of the law too. The ranking gives them with no second sort of millions of periods. */
const FIGURES: Partial<Record<Result["type"], (table: Periods, at: number, path: string) => number>> = {
  returnPeriod: rankedAt,
  standardDeviation: (table) => table.sampleStandardDeviation,
  variance: ({ sampleStandardDeviation: deviation }) => deviation * deviation,
  mean: (table) => table.mean,
  tvar: (table, level) => table.tailMean(level),
};

export const withRanks =
  (table: Periods): TaskLister =>
  (input) => {
    const { job, tasks } = tasksOf(input);
    const indexes = new Map(job.queries?.map((query, index) => [query, index]));
    const views = new Map<string, Periods | undefined>();
    const run = ({ query, at, run: onLaw }: Task): Result => {
      const { type, label, of } = query;
      const figure = FIGURES[type];
      const isOutOfRange = type === "tvar" && !(at !== undefined && at >= 0 && at < 1);
      if (!figure || isOutOfRange) return onLaw();
      // A table of totals refuses what needs its events.
      if (of) resolve({ ...of, model: job.model });
      const subject = cached(views, JSON.stringify(of ?? null), () => viewOf(table, of));
      if (!subject) return onLaw();
      const value = figure(subject, at ?? NaN, pathTo("queries", indexes.get(query) ?? 0));
      return { type, at, label, of, ...exact(value) };
    };
    return { job, tasks: tasks.map((task) => ({ ...task, run: () => run(task) })) };
  };
