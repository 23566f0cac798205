import * as v from "valibot";
import { BATCH_OPTIONS, checkShallow, outputFor, splitBatch, throwWithRow } from "../../batch/batch.js";
import type { Batch, BatchOptions } from "../../batch/batch.js";
import { planOf, type RowError } from "../../batch/plan.js";
import type { Evaluation } from "../../jobs/evaluate.js";
import type { Job } from "../../jobs/job.js";
import { ModelError } from "../../model/errors.js";
import { record } from "../../model/fields.js";
import type { Model } from "../../model/types.js";
import { optionsSchema, prepareSimulation, type SimulationOptions } from "../../simulate/prepare.js";
import { summarize, type Simulation } from "../../simulate/simulate.js";
import { checkPaths } from "../../simulate/work.js";
import { unpackError } from "./errors.js";
import { share } from "./shared.js";
import { Threads, workersSchema } from "./threads.js";

interface Abortable {
  /** Stops the work at once. The promise is then rejected with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** The calls of the same names, on worker threads. Their results have the same bits for any number of workers. */
export interface Pool {
  /** The most threads that it runs. */
  readonly workers: number;
  /** One job, on one worker. */
  evaluate(job: Job, options?: Abortable): Promise<Evaluation>;
  /** The rows are split between the workers. Leave the columns as they are until it settles. */
  evaluateBatch(batch: Batch, options?: BatchOptions & Abortable): Promise<Float64Array>;
  /** The paths are split between the workers. */
  simulate(model: Model, options: SimulationOptions & Abortable): Promise<Simulation>;
  /** Stops the workers, and rejects the calls that are under way. */
  close(): Promise<void>;
}

const signal = v.optional(v.instance(AbortSignal, "an AbortSignal"));
const OPTIONS = {
  pool: record({ workers: workersSchema }),
  evaluate: record({ signal }),
  batch: record({ ...BATCH_OPTIONS, signal }),
  simulate: record({ ...optionsSchema.entries, signal }),
};

const MOST_VALUES_IN_A_TASK = 32_768;

/** Stretches that shrink towards the end, so that the workers finish together. */
function* stretches(length: number, workers: number, longest: number): Generator<[start: number, end: number]> {
  const shortest = Math.ceil(length / (64 * workers));
  for (let start = 0; start < length;) {
    const size = Math.min(Math.max(Math.ceil((length - start) / (4 * workers)), shortest), longest);
    yield [start, (start = Math.min(start + size, length))];
  }
}

async function evaluateBatch(threads: Threads, batch: Batch, options: unknown): Promise<Float64Array> {
  const { out, onError, signal } = checkShallow(OPTIONS.batch, options);
  const { blueprint, columns } = splitBatch(batch);
  const { width } = planOf(blueprint);
  const values = outputFor(columns, width, out);
  const shared = share(blueprint, "batch");
  const longest = Math.ceil(MOST_VALUES_IN_A_TASK / (blueprint.names ? width : 64));
  await threads.session(signal, (run) =>
    threads.inOrder(
      stretches(columns[0].length, threads.count, longest),
      ([start, end]) => {
        const slices = columns.map((column) => (column as unknown[]).slice(start, end));
        return run("rows", shared, slices, !onError).catch((error: Error) => {
          if (error.name !== "DataCloneError") throw error;
          throw new ModelError("batch", batch, "plain data: a function cannot be sent to a worker");
        });
      },
      (result, [start]) => {
        values.set(result.values, start * width);
        for (const { row, error } of result.failures) {
          (onError ?? throwWithRow)(unpackError(error) as RowError, start + row);
        }
      },
    ),
  );
  return values;
}

async function simulate(threads: Threads, model: Model, options: unknown): Promise<Simulation> {
  const { paths, seed, firstPath = 0, signal } = checkShallow(OPTIONS.simulate, options);
  const { work, tailIndex } = prepareSimulation(model);
  checkPaths(work, paths);
  const [shared, totals] = [share(model, "model"), new Float64Array(paths)];
  await threads.session(signal, (run) =>
    threads.inOrder(
      stretches(paths, threads.count, 8 * MOST_VALUES_IN_A_TASK),
      ([start, end]) => run("paths", shared, seed, firstPath + start, end - start),
      (part, [start]) => totals.set(part, start),
    ),
  );
  return summarize(totals, tailIndex);
}

/**
 * Worker threads for pricing and simulation. An idle pool does not keep the process alive.
 * @param options `workers` is the number of cores by default.
 * @example const premiums = await createPool({ workers: 4 }).evaluateBatch(batch, { signal });
 * @throws {ModelError} If an option is wrong.
 */
export function createPool(options: { readonly workers?: number } = {}): Pool {
  const threads = new Threads(checkShallow(OPTIONS.pool, options).workers);
  return {
    workers: threads.count,
    evaluate: async (job, options = {}) =>
      threads.session(checkShallow(OPTIONS.evaluate, options).signal, (run) => run("evaluate", share(job, "job"))),
    evaluateBatch: (batch, options = {}) => evaluateBatch(threads, batch, options),
    simulate: (model, options) => simulate(threads, model, options),
    close: () => threads.close(),
  };
}
