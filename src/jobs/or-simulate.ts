import { AccuracyError, SimulationNeeded } from "../model/errors.js";
import type { Result, Task } from "./evaluate.js";
import type { Job } from "./job.js";

/** The command and the workbench simulate what a programme has no exact route to, and each result names its method. */
export function runOrSimulate(job: Job, { query, run }: Task): Result {
  if (job.method) return run();
  // This one chooses for each of its figures.
  if (query.type === "priceProgramme") return run("simulation");
  try {
    return run();
  } catch (error) {
    const isProgramme = (query.of ?? job.model).type === "programme" && job.tolerance === undefined;
    if (error instanceof SimulationNeeded || (isProgramme && error instanceof AccuracyError)) return run("simulation");
    throw error;
  }
}
