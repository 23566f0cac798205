import type { Command } from "commander";
import { tasksOf } from "../../jobs/evaluate.js";
import type { Model } from "../../model/types.js";
import { validate } from "../../model/validate.js";
import { textOf } from "../../report/columns.js";
import { counted, plain } from "../../report/digits.js";
import { cautionsOf } from "../../report/table.js";
import { optionsSchema, prepareSimulation, type PreparedSimulation } from "../../simulate/prepare.js";
import type { SimulationOptions } from "../../simulate/prepare.js";
import { checkPaths } from "../../simulate/work.js";
import { about, messageOf, UsageError, withFlags } from "./errors.js";
import { given, numberFlag } from "./flags.js";
import { pathOrStandard } from "./input.js";
import { readJobFile } from "./job-file.js";
import { namesOf, readLossTable } from "./loss-table.js";
import { checkOutput, print, writeOutput } from "./output.js";
import { progress } from "./progress/index.js";
import { addLossTableFlags, type LossTableFlags } from "./table-flags.js";

interface SimulateFlags extends SimulationOptions, LossTableFlags {
  readonly out?: string;
}

const ROWS_AT_ONCE = 8192;
/** Claims and shots between two writes, so that rows appear within a moment. */
const WORK_AT_ONCE = 2_000_000;

/** Every cell is a number that is not negative, so none needs quotes and none can be a formula. */
function* yearLossTable(simulation: PreparedSimulation, options: SimulationOptions): Generator<string> {
  const { paths, seed, firstPath = 0 } = options;
  const chunk = Math.min(Math.ceil(WORK_AT_ONCE / simulation.work), ROWS_AT_ONCE);
  yield "Year,Loss,Claims,LargestClaim\n";
  for (let done = 0; done < paths; done += chunk) {
    progress.say(`${plain(done)} of ${counted(paths, "path")}`);
    const [totals, claimCounts, largestClaims] = [0, 1, 2].map(() => new Float64Array(Math.min(chunk, paths - done)));
    simulation.run(seed, firstPath + done, { totals, claimCounts, largestClaims });
    let text = "";
    for (let i = 0; i < totals.length; i++) {
      text += `${firstPath + done + i + 1},${totals[i]},${claimCounts[i]},${largestClaims[i]}\n`;
    }
    yield text;
  }
}

function checkedOptions(flags: SimulateFlags): SimulationOptions {
  try {
    return validate(optionsSchema, given(flags, ["paths", "seed", "firstPath"]), "options");
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

async function modelOf(paths: readonly string[], flags: SimulateFlags): Promise<Model> {
  const table = await readLossTable(flags);
  if (!table) return about(namesOf(paths), async () => tasksOf(await readJobFile(paths[0])).job.model);
  if (table.kind === "periods")
    throw new UsageError(`${namesOf(paths)} is a period loss table: it is simulated already`);
  await print(textOf(cautionsOf(table.reports).map(withFlags)), process.stderr);
  return table.model;
}

async function simulate(job: string | undefined, flags: SimulateFlags): Promise<void> {
  if (job !== undefined && flags.elt !== undefined) throw new UsageError("give a job file or --elt, not both");
  const paths = flags.elt ?? [pathOrStandard(job, "a job file")];
  const options = checkedOptions(flags);
  checkOutput(flags.out, paths);
  const model = await modelOf(paths, flags);
  const simulation = await about(namesOf(paths), () => {
    const prepared = prepareSimulation(model);
    checkPaths(prepared.work, options.paths);
    return prepared;
  });
  await writeOutput(flags.out, yearLossTable(simulation, options));
}

export function addSimulate(program: Command): void {
  const command = program
    .command("simulate")
    .summary("write a year loss table")
    .description("Simulates a job's model or an event loss table, and writes a year loss table in CSV as it goes.")
    .argument("[job]", "a job file in JSON; - or none for standard input")
    .option("--paths <count>", "the number of years, or of whatever the model's horizon is", numberFlag, 10_000)
    .option("--seed <number>", "the same seed gives the same table on every machine", numberFlag, 1)
    .option("--first-path <number>", "skip this many years, to split a table between runs", numberFlag)
    .option("-o, --out <file>", "write here, not to standard output")
    .action(simulate);
  addLossTableFlags(command);
}
