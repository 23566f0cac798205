// A job asked of a period loss table. Its events are tied to their periods, so no model of claims can stand for it.
import type { View } from "../../contracts/contract.js";
import type { Priced } from "../../contracts/priced.js";
import { cached } from "../../engine/arithmetic.js";
import { exact } from "../../engine/estimate.js";
import type { QueryOptions } from "../../engine/queries/accuracy.js";
import { ModelError, pathTo } from "../../model/errors.js";
import type { Discrete } from "../../model/types.js";
import type { Periods } from "../../tables/periods.js";
import { tasksOf, type Result, type Task } from "../../jobs/evaluate.js";
import type { Job, Query } from "../../jobs/job.js";
import { periodBond, periodLayer, periodTower, totalsOnly } from "./period-contracts.js";

/** The model with which a job is checked. A table's own law is large, and the usual figures do without it. */
export const STAND_IN: Discrete = { type: "discrete", values: [0] };

function viewOf(table: Periods, view: View | undefined): Periods {
  if (!view) return table;
  if (view.type === "stopLoss") return table.reduced("total").layered(view);
  if (!table.isByEvent) throw totalsOnly();
  return view.type === "largestClaim" ? table.reduced("largest") : table.layered(view);
}

type Outcome = Omit<Result, "type">;

const withValue = (priced: Priced): Outcome => ({ value: priced.price, ...priced });

/** What differs from the same query on the law of the total, or needs no law. */
function outcomeOf(table: Periods, query: Query, at: number, options: QueryOptions, path: string): Outcome | undefined {
  const deviation = table.sampleStandardDeviation;
  switch (query.type) {
    case "mean":
      return exact(table.mean);
    case "tvar":
      return at >= 0 && at < 1 ? exact(table.tailMean(at)) : undefined;
    case "standardDeviation":
      return exact(deviation);
    case "variance":
      return exact(deviation * deviation);
    case "returnPeriod":
      try {
        return exact(table.totalAt(at));
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
        throw new ModelError(pathTo(path, "at"), at, `${error.allowed}, which is as far as the table reaches`);
      }
    case "priceReinstatements":
      return withValue(periodLayer(table.losses, query, path));
    case "priceTower":
      return withValue(periodTower(table.losses, query, path));
    case "priceCatBond":
      return withValue(periodBond(table.losses, query, options, path));
    case "impliedLoading":
    case "calibrateLoading":
      throw new ModelError(pathTo(path, "type"), query.type, "another query: a period loss table has no rates to load");
    default:
      return undefined;
  }
}

/**
 * As `tasksOf`, with return periods and the standard deviation as Oasis gives them.
 * @param input A job whose model is the stand-in.
 */
export function periodTasksOf(table: Periods, input: unknown): { job: Job; tasks: Task[] } {
  const { job, tasks } = tasksOf(input);
  const indexes = new Map(job.queries?.map((query, index) => [query, index]));
  const [views, lawTasks] = [new Map<string, Periods>(), new Map<Periods, Task[]>()];
  const tasksOn = (subject: Periods): Task[] => {
    const queries = job.queries?.map((query) => ({ ...query, of: undefined }));
    return tasksOf({ ...job, model: subject.losses.total, queries }).tasks;
  };
  const run = ({ query, at }: Task, index: number): Result => {
    const { type, label, of } = query;
    const subject = cached(views, JSON.stringify(of ?? null), () => viewOf(table, of));
    const path = pathTo("queries", indexes.get(query) ?? 0);
    const outcome =
      outcomeOf(subject, query, at ?? NaN, job, path) ?? cached(lawTasks, subject, () => tasksOn(subject))[index].run();
    return { type, at, label, of, ...outcome };
  };
  return { job, tasks: tasks.map((task, index) => ({ ...task, run: () => run(task, index) })) };
}
