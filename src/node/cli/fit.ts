import { basename } from "node:path";
import { Option, type Command } from "commander";
import { PLANS } from "../../fit/families.js";
import { fitLosses, type FitLossesOptions, type LossesFit } from "../../fit/index.js";
import { RATE_FAMILIES } from "../../fit/rate.js";
import type { Job } from "../../jobs/job.js";
import { textOf } from "../../report/columns.js";
import { counted, plain } from "../../report/digits.js";
import { rateLines, severityLines, verdictOf } from "../../report/fit.js";
import { modelLines } from "../../report/model.js";
import { cautionLines, readingLine } from "../../report/table.js";
import { MAX_FILE_BYTES } from "../../tables/decode.js";
import { readLosses, type LossesOptions, type TableReport } from "../../tables/index.js";
import { about, UsageError, withFlags } from "./errors.js";
import { columnFlag, given, numberFlag } from "./flags.js";
import { nameOf, pathOrStandard, readInput, STANDARD } from "./input.js";
import { jsonFile, jsonLine } from "./json.js";
import { checkOutput, print, writeOutput } from "./output.js";
import { addFormatFlags, FORMAT_OPTIONS } from "./table-flags.js";

interface FitFlags extends FitLossesOptions, LossesOptions {
  readonly out?: string;
  readonly json?: boolean;
}

const READING = [...FORMAT_OPTIONS, "column", "dateColumn", "dateOrder"] as const;
const FITTING = ["threshold", "limit", "family", "families", "arrivals", "start", "end", "years", "rate"] as const;

function jobOf({ model, severityFit }: LossesFit, file: string, threshold?: number): Job {
  const losses = counted(severityFit.count, "loss", "losses") + (threshold ? ` from ${plain(threshold)} up` : "");
  // The doubt travels with the file, and so heads every report on it.
  const verdict = verdictOf(severityFit);
  const title = `One year's total, fitted to ${losses} in ${basename(file)}${verdict && ` (the fit: ${verdict})`}`;
  return { version: 1, title, model };
}

function reportLines(fit: LossesFit, report: TableReport, { arrivals }: FitFlags): string[] {
  const rates = rateLines(fit, arrivals);
  return [
    readingLine(report),
    ...cautionLines(report).map(withFlags),
    "",
    ...severityLines(fit),
    ...(rates.length > 0 ? ["", ...rates] : []),
    "",
    "The model uses the fits marked *. Smaller is better for AIC, KS (Kolmogorov-Smirnov) and AD (Anderson-Darling).",
    ...modelLines(fit.model, 6),
    ...(fit.warnings.length > 0 ? ["", ...fit.warnings.map(withFlags)] : []),
  ];
}

async function fit(written: string | undefined, flags: FitFlags): Promise<void> {
  const path = pathOrStandard(written, "a file of losses");
  const { out, json } = flags;
  if (json && out === STANDARD) throw new UsageError("--json and --out - would share standard output: name a job file");
  checkOutput(out, [path]);
  const file = nameOf(path);
  const losses = await about(file, async () => {
    // Dates play no part once a flag gives the rate, so faults in them should not either.
    const undated = (flags.years ?? flags.rate) !== undefined && { dateColumn: false as const };
    return readLosses(await readInput(path, MAX_FILE_BYTES), { ...undated, ...given(flags, READING) });
  });
  const result = await about(file, () => fitLosses(losses, given(flags, FITTING)));
  const job = jobOf(result, file, flags.threshold);
  const toFile = out !== undefined && out !== STANDARD;
  if (toFile) await writeOutput(out, jsonFile(job));
  if (json) {
    const warnings = result.warnings.map(withFlags);
    return print(jsonLine({ file: path, ...result, model: undefined, warnings, report: losses.report, job }));
  }
  const lines = [file, "", ...reportLines(result, losses.report, flags)];
  if (toFile) return print(textOf([...lines, "", `Wrote ${out}, for shotnoise price.`]));
  await print(textOf([...lines, ""]), process.stderr);
  await print(jsonFile(job));
}

export function addFit(program: Command): void {
  const families = Object.keys(PLANS);
  const command = program
    .command("fit")
    .summary("fit a model to observed losses, and write it as a job file")
    .description("Ranks the families that may fit a list of losses, and writes a job file with a model of one year.")
    .argument("[losses]", "a CSV file of amounts, with dates if there are any; - or none for standard input")
    .option(
      "-o, --out <file>",
      "the job file; without it, the job goes to standard output and the report to standard error",
    )
    .option("--json", "print the rankings and the job as one line of JSON")
    .optionsGroup("Sizes:")
    .option("--threshold <amount>", "fit the losses from this amount up", numberFlag)
    .option("--limit <amount>", "a loss at or above this is only known to have reached it", numberFlag)
    .addOption(new Option("--family <name>", "use this family, not the first in the ranking").choices(families))
    .option("--families <names>", "rank only these, such as lognormal,pareto", (text) => text.split(/\s*,\s*/))
    .optionsGroup("Arrivals:")
    .addOption(new Option("--arrivals <name>", "use this family, not the first in the ranking").choices(RATE_FAMILIES))
    .option("--start <date>", "the first day of observation, as yyyy-mm-dd")
    .option("--end <date>", "the last day of observation")
    .option("--years <count>", "in place of dates, the years that the losses cover", numberFlag)
    .option("--rate <number>", "in place of dates, the losses a year that reach the threshold", numberFlag)
    .optionsGroup("Columns (a name, or a number from 1):")
    .option("--column <column>", "amounts", columnFlag)
    .option("--date-column <column>", "dates", columnFlag)
    .addOption(new Option("--date-order <order>", "how to read 01/02/2024").choices(["dmy", "mdy", "ymd"]))
    .action(fit);
  addFormatFlags(command);
}
