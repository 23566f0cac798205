// A job asked of a period loss table. Its events are tied to their periods, so no model of claims can stand for it.
import type { View } from "../../contracts/contract.js";
import type { Priced } from "../../contracts/priced.js";
import { cached } from "../../engine/arithmetic.js";
import { exact } from "../../engine/estimate.js";
import type { QueryOptions } from "../../engine/queries/accuracy.js";
import { ModelError, pathTo } from "../../model/errors.js";
import type { Discrete } from "../../model/types.js";
import { applyEventLayer, rankedLoss, summarise, type PeriodLosses } from "../../tables/period-losses.js";
import { tasksOf, type Result, type Task } from "../../jobs/evaluate.js";
import type { Job, Query } from "../../jobs/job.js";
import { periodBond, periodLayer, periodTower, withEvents } from "./period-contracts.js";

/** Periods that each have one loss. */
function periodsOf({ values, weights = [] }: Discrete, periods: number): PeriodLosses {
  const starts = Uint32Array.from({ length: values.length + 1 }, (_, i) => i);
  return summarise(periods, { weights: Float64Array.from(weights), starts, losses: Float64Array.from(values) }, true);
}

function viewOf(table: PeriodLosses, view: View | undefined): PeriodLosses {
  if (!view) return table;
  if (view.type === "largestClaim") return periodsOf(withEvents(table).largest, table.periods);
  const { type, ...layer } = view;
  return applyEventLayer(type === "stopLoss" ? periodsOf(table.total, table.periods) : withEvents(table), layer);
}

type Outcome = Omit<Result, "type">;

const withValue = (priced: Priced): Outcome => ({ value: priced.price, ...priced });

/** What differs from the same query on the law of the total. */
function outcomeOf(
  table: PeriodLosses,
  query: Query,
  at: number,
  options: QueryOptions,
  path: string,
): Outcome | undefined {
  const deviation = table.sampleStandardDeviation;
  switch (query.type) {
    case "standardDeviation":
      return exact(deviation);
    case "variance":
      return exact(deviation * deviation);
    case "returnPeriod":
      try {
        return exact(rankedLoss(table, at));
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
        throw new ModelError(pathTo(path, "at"), at, `${error.allowed}, which is as far as the table reaches`);
      }
    case "priceReinstatements":
      return withValue(periodLayer(table, query, path));
    case "priceTower":
      return withValue(periodTower(table, query, path));
    case "priceCatBond":
      return withValue(periodBond(table, query, options, path));
    case "impliedLoading":
    case "calibrateLoading":
      throw new ModelError(pathTo(path, "type"), query.type, "another query: a period loss table has no rates to load");
    default:
      return undefined;
  }
}

/**
 * As `tasksOf`, with return periods and the standard deviation as Oasis gives them.
 * @param input A job whose model is the table's total.
 */
export function periodTasksOf(table: PeriodLosses, input: unknown): { job: Job; tasks: Task[] } {
  const { job, tasks } = tasksOf(input);
  const indexes = new Map(job.queries?.map((query, index) => [query, index]));
  const views = new Map<string, { losses: PeriodLosses; tasks: Task[] }>();
  const subjectOf = (view: View | undefined): { losses: PeriodLosses; tasks: Task[] } =>
    cached(views, JSON.stringify(view ?? null), () => {
      const losses = viewOf(table, view);
      const queries = job.queries?.map((query) => ({ ...query, of: undefined }));
      return { losses, tasks: tasksOf({ ...job, model: losses.total, queries }).tasks };
    });
  const run = ({ query, at }: Task, index: number): Result => {
    const { type, label, of } = query;
    const subject = subjectOf(of);
    const path = pathTo("queries", indexes.get(query) ?? 0);
    const outcome = outcomeOf(subject.losses, query, at ?? NaN, job, path) ?? subject.tasks[index].run();
    return { type, at, label, of, ...outcome };
  };
  return { job, tasks: tasks.map((task, index) => ({ ...task, run: () => run(task, index) })) };
}
