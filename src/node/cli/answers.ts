// A job with the queries that flags add to it, as answers that are computed one by one, and that may each fail.
import { tasksOf, type Task } from "../../jobs/evaluate.js";
import type { Job, Query } from "../../jobs/job.js";
import { runOrSimulate } from "../../jobs/or-simulate.js";
import { AccuracyError, ModelError } from "../../model/errors.js";
import type { Answer, Failure } from "../../report/answer.js";
import { isStartFailure } from "../../wasm/diagnose.js";
import { CommandError, flagOf, messageOf, UsageError } from "./errors.js";

/** Computes an answer. It is not kept here, since the distributions of one job may not fit in memory together. */
export type Pending = () => Answer;

export type TaskLister = (job: unknown) => { job: Job; tasks: Task[] };

const LIST_FLAGS: Readonly<Record<string, string>> = { returnPeriod: "--return-periods", survival: "--exceedance" };

/** A fault in a query that came from flags is named after its flag, since no file holds that query. */
function inFlags(error: unknown, written: number, added: readonly Query[]): string | undefined {
  if (!(error instanceof ModelError)) return undefined;
  const [path, index, field] = /^queries\[(\d+)\]\.(\w+)\S*/.exec(error.message) ?? [];
  const query = added[Number(index) - written] as Query | undefined;
  if (!path || !query) return undefined;
  return (field === "at" ? (LIST_FLAGS[query.type] ?? field) : flagOf(field)) + error.message.slice(path.length);
}

function failureOf(error: unknown, message = messageOf(error)): Failure {
  if (error instanceof AccuracyError)
    return { name: error.name, message, best: { value: error.value, error: error.error } };
  return { name: error instanceof ModelError ? "ModelError" : "Error", message };
}

/**
 * @param job Not yet checked.
 * @param added Queries to follow the job's own.
 */
export function pendingOf(
  job: { readonly queries: unknown },
  added: readonly Query[],
  list: TaskLister = tasksOf,
): { job: Job; pending: Pending[] } {
  const { queries } = job;
  const written = Array.isArray(queries) ? queries.length : Infinity;
  let listed: ReturnType<TaskLister>;
  try {
    listed = list(Array.isArray(queries) ? { ...job, queries: [...queries, ...added] } : job);
  } catch (error) {
    const message = inFlags(error, written, added);
    throw message ? new UsageError(message) : error;
  }
  const pending = listed.tasks.map((task): Pending => () => {
    const { query, at } = task;
    try {
      return { query, at, tolerance: listed.job.tolerance, result: runOrSimulate(listed.job, task) };
    } catch (error) {
      if (isStartFailure(error)) throw new CommandError(error.message);
      return { query, at, failure: failureOf(error, inFlags(error, written, added)) };
    }
  });
  return { job: listed.job, pending };
}
