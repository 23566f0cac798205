// A programme on the command line: from a job's model, from its queries, or from a file of covers.
import type { Command } from "commander";
import { RETURN_PERIODS } from "../../report/table.js";
import { numberFlag } from "./flags.js";
import type { JobFile } from "./job-file.js";
import type { QueryFlags } from "./pricing.js";

const isOfType = (node: unknown, type: string): node is JobFile =>
  typeof node === "object" && node !== null && "type" in node && node.type === type;

export function addSimulationFlags(command: Command): void {
  command
    .option("--paths <count>", "for figures that are simulated; 1,000,000 by default", numberFlag)
    .option("--seed <number>", "for figures that are simulated or resampled; 1 by default", numberFlag);
}

/**
 * The job with its programme as a query, which has return periods. A programme may be written as `covers` at the top
 * of the file, or as the model of a job that asks nothing, or that has no model under it because a table is that.
 */
export function withProgramme(file: JobFile, flags: QueryFlags): JobFile {
  const { covers, load, interest, ...rest } = file;
  let job = file;
  if (covers !== undefined) {
    const own = {
      type: "priceProgramme",
      covers,
      ...(load !== undefined && { load }),
      ...(interest !== undefined && { interest }),
    };
    job = { ...rest, queries: Array.isArray(rest.queries) ? [...rest.queries, own] : (rest.queries ?? [own]) };
  } else if (isOfType(file.model, "programme") && file.queries === undefined) {
    const { model: whole, ...others } = file;
    const { model, side, ...terms } = whole as JobFile;
    const isSide = side === undefined || side === "ceded" || side === "retained";
    // A flag that asks about the model is about the programme's own side, and not about the gross loss.
    const isAsked =
      (flags.layer ?? flags.stopLoss ?? flags.trigger ?? flags.attachment ?? flags.exceedance) !== undefined;
    if (isSide && (!isAsked || model === undefined))
      job = { ...others, ...(model !== undefined && { model }), queries: [{ ...terms, type: "priceProgramme" }] };
  }
  if (!Array.isArray(job.queries)) return job;
  const completed = (query: JobFile): JobFile => ({
    returnPeriods: RETURN_PERIODS,
    ...query,
    ...(flags.returnPeriods && { returnPeriods: flags.returnPeriods }),
  });
  return {
    ...job,
    queries: job.queries.map((query) => (isOfType(query, "priceProgramme") ? completed(query) : query)),
  };
}
