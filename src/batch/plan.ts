// A batch's job, checked once and made ready to price any rows.
import { DEFAULT_QUERIES, jobSchema, type Job } from "../jobs/job.js";
import { AccuracyError, ModelError } from "../model/errors.js";
import { validate } from "../model/validate.js";
import { CHUNK, closedFormOf } from "./closed-form.js";
import { findFields } from "./fields.js";
import { templateOf, templateOverModels } from "./template.js";

export type RowError = ModelError | AccuracyError;
export type OnError = (error: RowError, row: number) => void;

export const isRowError = (error: unknown): error is RowError =>
  error instanceof ModelError || error instanceof AccuracyError;

/** What the rows of a batch share. With no `names`, the one column holds whole models. */
export interface Blueprint {
  readonly job: Job;
  readonly names?: readonly string[];
}

export interface Plan {
  /** The values in a row. */
  readonly width: number;
  /** Prices as many rows as `out` holds. A row that fails is NaN throughout. */
  run(columns: readonly ArrayLike<unknown>[], out: Float64Array, onError: OnError): void;
}

/** A checked copy of a job, with its queries written out. */
export function checkedJob(input: unknown): Job & Required<Pick<Job, "queries">> {
  const job = validate(jobSchema, input, "");
  return { ...job, queries: job.queries ?? DEFAULT_QUERIES.map((query) => ({ ...query })) };
}

export function planOf({ job: written, names }: Blueprint): Plan {
  const checked = checkedJob(written);
  // Only the gross premium is reported, so the net one is not computed.
  const queries = checked.queries.map((query) =>
    query.type === "premium" ? { ...query, type: "mean" as const } : query,
  );
  const job = { ...checked, queries };
  const fields = names && findFields(job, names);
  const tasksOfRow = fields ? templateOf(job, fields) : templateOverModels(job);
  const closedForm = fields && job.method !== "simulation" && closedFormOf(job, fields);
  const width = queries.reduce((count, query) => count + ("at" in query ? [query.at].flat().length : 1), 0);
  if (width === 0) throw new ModelError("queries", queries, "at least one query");

  const priceRow = (columns: readonly ArrayLike<unknown>[], row: number, out: Float64Array, onError: OnError): void => {
    try {
      const tasks = tasksOfRow(columns, row);
      for (let i = 0; i < width; i++) out[row * width + i] = tasks[i].run().value;
    } catch (error) {
      if (!isRowError(error)) throw error;
      out.fill(NaN, row * width, (row + 1) * width);
      onError(error, row);
    }
  };
  return {
    width,
    run(columns, out, onError) {
      const rows = out.length / width;
      for (let start = 0; start < rows; start += CHUNK) {
        const end = Math.min(start + CHUNK, rows);
        if (closedForm) out.set(closedForm(columns, start, end - start), start);
        for (let row = start; row < end; row++) {
          if (!closedForm || !(out[row] > 1e-200 && out[row] < 1e200)) priceRow(columns, row, out, onError);
        }
      }
    },
  };
}
