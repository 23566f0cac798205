// The entry of a worker thread.
import { parentPort } from "node:worker_threads";
import { planOf, type Blueprint } from "../../batch/plan.js";
import { evaluate, type Evaluation } from "../../jobs/evaluate.js";
import type { Job } from "../../jobs/job.js";
import { prepareSimulation } from "../../simulate/prepare.js";
import { enableSimulation } from "../../simulate/queries.js";
import type { Model } from "../../model/types.js";
import { csvPricer, type CsvBook } from "../cli/batch/csv-rows.js";
import { priceJobs } from "../cli/batch/job-rows.js";
import { timed, type Rows } from "../cli/batch/rows.js";
import { packError, type PackedError } from "./errors.js";
import { preparedBy, type Shared } from "./shared.js";

enableSimulation();

const jobFor = preparedBy((job: Job) => job);
const planFor = preparedBy(planOf);
const simulationFor = preparedBy(prepareSimulation);
const pricerFor = preparedBy(csvPricer);

const TASKS = {
  evaluate: (job: Shared<Job>): Evaluation => evaluate(jobFor(job)),

  /** @param stop Whether to give up at the first row that fails. */
  rows(blueprint: Shared<Blueprint>, columns: ArrayLike<unknown>[], stop: boolean) {
    const plan = planFor(blueprint);
    const values = new Float64Array(columns[0].length * plan.width);
    const failures: { row: number; error: PackedError }[] = [];
    try {
      plan.run(columns, values, (error, row) => {
        failures.push({ row, error: packError(error) });
        if (stop) throw error;
      });
    } catch (error) {
      if (!stop || failures.length === 0) throw error;
    }
    return { values, failures };
  },

  paths(model: Shared<Model>, seed: number, firstPath: number, count: number): Float64Array {
    const totals = new Float64Array(count);
    simulationFor(model).run(seed, firstPath, { totals });
    return totals;
  },

  jobRows: (rows: Rows) => timed(priceJobs, rows),
  csvRows: (book: Shared<CsvBook>, rows: Rows) => timed(pricerFor(book), rows),
};

export type Tasks = typeof TASKS;
export type Message = { task: keyof Tasks; args: unknown[] };
export type Reply = { result: unknown } | { error: PackedError };

function perform({ task, args }: Message): Reply {
  try {
    return { result: (TASKS[task] as (...args: unknown[]) => unknown)(...args) };
  } catch (error) {
    return { error: packError(error) };
  }
}

parentPort?.on("message", (message: Message) => parentPort?.postMessage(perform(message)));
