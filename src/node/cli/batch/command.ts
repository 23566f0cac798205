import type { Command } from "commander";
import { numberFlag, repeatedFlag } from "../flags.js";
import { pathOrStandard } from "../input.js";
import { addLayoutFlags, SHEET_HELP } from "../table-flags.js";
import type { BatchFlags } from "./run.js";

async function batch(file: string | undefined, flags: BatchFlags): Promise<void> {
  const path = pathOrStandard(file, "a file of jobs or of parameters");
  // The other commands start sooner without the pool.
  const { runBatch } = await import("./run.js");
  await runBatch(path, flags);
}

export function addBatch(program: Command): void {
  const command = program
    .command("batch")
    .summary("price many jobs, on every core")
    .description(
      "Prices JSON Lines jobs, or a CSV of parameters over a template job, and writes a row for each to standard " +
        "output, in order. A row that fails gives an error row and the exit status 1, and the rest are still priced.",
    )
    .argument(
      "[file]",
      "a job on each line, or with --template a table in CSV, Excel or Parquet; - or none for standard input",
    )
    .option("-t, --template <job>", "a job file, in which each column of the CSV replaces the number that it names")
    .option(
      "--keep <column>",
      "copy this column to the output, as id, name, label and title are; may be repeated",
      repeatedFlag,
    )
    .option("--sheet <name>", SHEET_HELP)
    .option("--workers <count>", "threads to price on (default: one for each core)", numberFlag)
    .action(batch);
  addLayoutFlags(command);
}
