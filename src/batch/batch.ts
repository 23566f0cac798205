import * as v from "valibot";
import type { Job } from "../jobs/job.js";
import { describe, ModelError, type AccuracyError } from "../model/errors.js";
import { record, type Schema } from "../model/fields.js";
import { explain } from "../model/messages.js";
import type { Model } from "../model/types.js";
import { planOf, type Blueprint, type OnError } from "./plan.js";

/** A job for each row: the same job with some of its numbers taken from columns, or the same queries of many models. */
export type Batch =
  | (Job & {
      /** Each is named by the path of a number in the job, such as `model.arrivals.rate`, or by the end of that path. */
      readonly columns: Readonly<Record<string, ArrayLike<number>>>;
    })
  | (Omit<Job, "model"> & { readonly models: readonly Model[] });

export interface BatchOptions {
  /** Receives the values. Its length is the number of rows times the number of results in a row. */
  readonly out?: Float64Array;
  /** Hears of each row that fails, in order and counted from 0. The row's values are then NaN, and the batch goes on. */
  readonly onError?: (error: ModelError | AccuracyError, row: number) => void;
}

const MOST_VALUES = 500_000_000;
const MOST_COLUMNS = 1000;
/** Stands in for the rows' models while the queries are checked. */
const ANY_MODEL: Model = { type: "exponential", rate: 1 };

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

/** Parts a batch into what its rows share and their own data, which is checked as each row is priced. */
export function splitBatch(batch: unknown): { blueprint: Blueprint; columns: ArrayLike<unknown>[] } {
  if (!isRecord(batch)) throw new ModelError("batch", batch, "a job with columns, or with models in place of model");
  const { columns, models, ...job } = batch;
  if (models !== undefined) {
    if (!Array.isArray(models)) throw new ModelError("models", models, "a list of models");
    if (job.model !== undefined || columns !== undefined)
      throw new ModelError("models", models, "either models, or model and columns, but not both");
    return { blueprint: { job: { ...job, model: ANY_MODEL } }, columns: [models] };
  }
  const entries = isRecord(columns) ? Object.entries(columns) : [];
  if (entries.length === 0 || entries.length > MOST_COLUMNS)
    throw new ModelError("columns", columns, `an object of 1 to ${MOST_COLUMNS} lists of numbers, or else give models`);
  const lists = entries.map(([name, column]) => {
    if (!isList(column)) throw new ModelError(`columns.${name}`, column, "a list of numbers");
    const { length } = entries[0][1] as ArrayLike<unknown>;
    if (column.length === length) return column;
    throw new ModelError(`columns.${name}.length`, column.length, `${length}, as for ${describe(entries[0][0])}`);
  });
  return { blueprint: { job: job as unknown as Job, names: entries.map(([name]) => name) }, columns: lists };
}

export const BATCH_OPTIONS = {
  out: v.optional(
    v.custom<Float64Array>((out) => isList(out) && out.constructor.name === "Float64Array", "a Float64Array"),
  ),
  onError: v.optional(v.custom<OnError>((input) => typeof input === "function", "a function")),
};
const optionsSchema = record(BATCH_OPTIONS);

function overlap(first: ArrayBufferView, second: unknown): boolean {
  if (!ArrayBuffer.isView(second) || first.buffer !== second.buffer) return false;
  const end = (view: ArrayBufferView): number => view.byteOffset + view.byteLength;
  return first.byteOffset < end(second) && second.byteOffset < end(first);
}

export function outputFor(columns: readonly ArrayLike<unknown>[], width: number, out?: Float64Array): Float64Array {
  const rows = columns[0].length;
  if (rows * width > MOST_VALUES)
    throw new ModelError("the number of rows", rows, `at most ${MOST_VALUES} values in all, at ${width} a row`);
  if (!out) return new Float64Array(rows * width);
  if (out.length !== rows * width)
    throw new ModelError("options.out.length", out.length, `${rows * width}: ${rows} rows of ${width}`);
  if (columns.some((column) => overlap(out, column)))
    throw new ModelError("options.out", out, "an array that shares no memory with a column");
  return out;
}

export const throwWithRow: OnError = (error, row) => {
  throw Object.assign(error, { message: `row ${row}: ${error.message}`, row });
};

/**
 * Answers the same queries for each row. The result holds the `value` of each of `evaluate`'s results, row after row.
 * @example evaluateBatch({ model, queries: [{ type: "premium" }], columns: { "arrivals.rate": rates } })
 * @throws {ModelError} If the batch is not valid, or a row is not and there is no `onError`.
 * @throws {AccuracyError} If a row's error is past the tolerance and there is no `onError`.
 */
export function evaluateBatch(batch: Batch, options: BatchOptions = {}): Float64Array {
  const { out, onError = throwWithRow } = checkShallow(optionsSchema, options);
  const { blueprint, columns } = splitBatch(batch);
  const plan = planOf(blueprint);
  const values = outputFor(columns, plan.width, out);
  plan.run(columns, values, onError);
  return values;
}

/** As `validate`, but it does not walk into an output array or a signal to measure them. */
export function checkShallow<T>(schema: Schema<T>, options: unknown): T {
  const result = v.safeParse(schema, options, { abortEarly: true });
  if (result.success) return result.output;
  throw explain(result.issues[0], "options");
}
