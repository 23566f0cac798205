import { InvalidArgumentError, Option, type Command } from "commander";
import { checkOptions } from "../../engine/queries/accuracy.js";
import { addContractFlags, contractQueries, warnOfPercentages } from "./contract-flags.js";
import { complain, messageOf, UsageError } from "./errors.js";
import { numberFlag, numbersFlag } from "./flags.js";
import { nameOf, pathOrStandard, STANDARD } from "./input.js";
import { readJobFile } from "./job-file.js";
import { namesOf, readLossTable, type LossTable } from "./loss-table.js";
import { checkOutput, isStandardOutput, withOutput, type Write } from "./output.js";
import { priceJob, type Pricing, type QueryFlags } from "./pricing.js";
import { addSimulationFlags, withProgramme } from "./programme.js";
import { addReportFlags, checkReportFlags } from "./report/flags.js";
import { addResamplingFlags, resamplingOf } from "./resampling.js";
import { Results, type ResultFlags } from "./results.js";
import { addLossTableFlags, type LossTableFlags } from "./table-flags.js";
import { priceTable } from "./table-pricing.js";

interface PriceFlags extends QueryFlags, LossTableFlags, ResultFlags {}

/** Undefined, after a complaint, if the file is not a valid job. */
async function priceFile(
  path: string | undefined,
  table: LossTable | undefined,
  flags: PriceFlags,
  file: string,
): Promise<Pricing | undefined> {
  try {
    const job = path === undefined ? {} : withProgramme(await readJobFile(path), flags);
    return table ? priceTable(table, job, flags) : priceJob(job, flags);
  } catch (error) {
    if (error instanceof UsageError) throw error;
    return void complain(error, file);
  }
}

function periodsFlag(text: string): number[] {
  const periods = numbersFlag(text);
  if (periods.every((period) => period >= 1 && period <= 1e12)) return periods;
  throw new InvalidArgumentError("Expected numbers of years from 1 to 1e12.");
}

function toleranceFlag(text: string): number | undefined {
  const tolerance = numberFlag(text);
  try {
    return checkOptions({ tolerance }).tolerance;
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

async function price(files: readonly string[], flags: PriceFlags): Promise<void> {
  const { elt, json, csv } = flags;
  const paths = files.length > 0 ? files : [elt === undefined ? pathOrStandard(undefined, "a job file") : undefined];
  const inputs = [...paths, ...(elt ?? [])];
  if (inputs.filter((path) => path === STANDARD).length > 1)
    throw new UsageError("standard input can be read only once");
  if (json && isStandardOutput(csv))
    throw new UsageError("--json and --csv - would share standard output: name a CSV file");
  checkOutput(csv, inputs);
  checkReportFlags(flags, inputs, { csv });
  // Flags that do not go together are refused before a long file is read.
  contractQueries(flags, "mean");
  warnOfPercentages(flags);
  const table = await readLossTable(flags);
  if (resamplingOf(flags, false) && table?.kind !== "periods")
    throw new UsageError(
      "a bootstrap needs data: a period loss table after --elt, or a list of losses for shotnoise fit",
    );
  const tableName = elt === undefined ? [] : [namesOf(elt)];
  const priceAll = async (sheet?: Write): Promise<Results> => {
    const results = new Results(flags, sheet);
    for (const path of paths) {
      const file = path === undefined ? tableName[0] : nameOf(path);
      const pricing = await priceFile(path, table, flags, file);
      if (pricing) await results.add(pricing, { file, path: path ?? (elt?.length === 1 ? elt[0] : elt), tableName });
    }
    return results;
  };
  const results = await (csv === undefined ? priceAll() : withOutput(csv, priceAll));
  await results.writeReport(inputs);
}

export function addPrice(program: Command): void {
  const command = program
    .command("price")
    .summary("price job files, or an event or period loss table")
    .description("Prices job files, or an event or period loss table. Figures show only the digits that are sure.")
    .argument("[jobs...]", "job files in JSON, or reports that hold one; - or none for standard input")
    .option("--json", "print a line of JSON for each job, with every digit")
    .option("--csv <file>", "also write the figures as CSV; - for standard output, in place of the report")
    .option("--return-periods <years>", "such as 10,100,250", periodsFlag)
    .option("--exceedance <amounts>", "the probabilities that the total is above these", numbersFlag)
    .option("--tolerance <error>", "a relative error that must be met", toleranceFlag)
    .addOption(new Option("--method <route>", "force one route").choices(["transform", "lattice", "simulation"]))
    .action(price);
  addReportFlags(command);
  addSimulationFlags(command);
  addContractFlags(command);
  addResamplingFlags(command, "The sampling error of a period loss table:");
  addLossTableFlags(command);
}
