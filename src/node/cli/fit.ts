import { basename } from "node:path";
import { Option, type Command } from "commander";
import { familyNames } from "../../fit/families.js";
import { fitLosses, type FitLossesOptions, type LossesFit } from "../../fit/index.js";
import { RATE_FAMILIES } from "../../fit/rate.js";
import type { Job } from "../../jobs/job.js";
import type { Model, Severity } from "../../model/types.js";
import { textOf } from "../../report/columns.js";
import { counted, plain } from "../../report/digits.js";
import { meanLines, rateLines, severityLines, verdictOf } from "../../report/fit.js";
import { modelLines } from "../../report/model.js";
import { cautionLines, readingLine } from "../../report/table.js";
import { readLosses, tableKind, type Losses, type LossesOptions, type TableReport } from "../../tables/index.js";
import { about, UsageError, withFlags } from "./errors.js";
import { columnFlag, given, numberFlag } from "./flags.js";
import { nameOf, pathOrStandard } from "./input.js";
import { jsonFile, jsonLine } from "./json.js";
import { checkOutput, isStandardOutput, print, writeOutput } from "./output.js";
import { openTableFile } from "./table-file.js";
import { addFormatFlags, duplicatesOption, FORMAT_OPTIONS, SHEET_HELP, whereOption } from "./table-flags.js";

interface FitFlags extends FitLossesOptions, LossesOptions {
  readonly limit?: number;
  readonly sheet?: string;
  readonly out?: string;
  readonly json?: boolean;
}

const READING = [...FORMAT_OPTIONS, "column", "dateColumn", "dateOrder", "limitColumn", "duplicates"] as const;
const TIMING = ["arrivals", "start", "end", "years", "rate"] as const;
const FITTING = ["threshold", "limit", "family", "families", ...TIMING] as const;

const NOT_OBSERVED = {
  events: "The file has rates or return periods, which a fit ignores. An event loss table is for price --elt.",
  periods: "The file seems to hold simulated periods, and not observed losses. A period loss table is for price --elt.",
};

/** With nothing to give a rate, the model is that of one loss. */
type Fit = Omit<LossesFit, "model" | "recordedRate"> & { readonly model: Model; readonly recordedRate?: number };

function fitOf(losses: Losses, flags: FitFlags): Fit {
  const options = given(flags, FITTING);
  if (losses.dates || TIMING.some((name) => name in options)) return fitLosses(losses, options);
  const { model, warnings, ...fit } = fitLosses(losses, { ...options, rate: 1 });
  return {
    ...fit,
    model: model.severity as Severity,
    recordedRate: undefined,
    warnings: [
      "The losses have no dates, so the model is of one loss. For a year's total, give --years or --rate.",
      ...warnings.filter((warning) => !warning.includes("losses a year")),
      ...(fit.recordedShare < 1
        ? [`Only ${plain(100 * fit.recordedShare, 3)}% of the model's losses reach the threshold.`]
        : []),
    ],
  };
}

function jobOf({ model, severityFit, recordedRate, recordedShare }: Fit, file: string, threshold?: number): Job {
  const subject = recordedRate === undefined ? "One loss" : "One year's total";
  const losses = counted(severityFit.count, "loss", "losses") + (threshold ? ` from ${plain(threshold)} up` : "");
  // The doubt travels with the file, and so heads every report on it.
  const verdict = verdictOf(severityFit);
  const below =
    recordedShare < 1 ? "smaller losses are extrapolated" : `the model holds no losses below ${plain(threshold ?? 0)}`;
  const title = `${subject}, fitted to ${losses} in ${basename(file)}${threshold ? `; ${below}` : ""}${verdict && ` (the fit: ${verdict})`}`;
  return { version: 1, title, model };
}

function reportLines(fit: Fit, report: TableReport, flags: FitFlags): string[] {
  const rates = rateLines(fit, flags.arrivals);
  return [
    readingLine(report),
    ...cautionLines(report).map(withFlags),
    "",
    ...severityLines(fit),
    ...(rates.length > 0 ? ["", ...rates] : []),
    "",
    "The model uses the fits marked *. Smaller is better for AIC, KS (Kolmogorov-Smirnov) and AD (Anderson-Darling).",
    "",
    ...meanLines(fit, flags),
    "",
    ...modelLines(fit.model, 6),
    ...(fit.warnings.length > 0 ? ["", ...fit.warnings.map((warning) => `Warning: ${warning}`)] : []),
  ];
}

async function fitFile(path: string, flags: FitFlags): Promise<{ result: Fit; report: TableReport }> {
  const file = await openTableFile(path, flags.sheet);
  // Dates play no part once a flag gives the rate, so faults in them should not either.
  const undated = (flags.years ?? flags.rate) !== undefined && { dateColumn: false as const };
  const losses = readLosses(file, { ...undated, ...given(flags, READING) });
  const result = fitOf(losses, flags);
  const warnings = result.warnings.map(withFlags);
  const kind = tableKind(file, given(flags, FORMAT_OPTIONS));
  if (kind !== "losses") warnings.unshift(NOT_OBSERVED[kind]);
  return { result: { ...result, warnings }, report: losses.report };
}

async function fit(written: string | undefined, flags: FitFlags): Promise<void> {
  const path = pathOrStandard(written, "a file of losses");
  const { out, json } = flags;
  if (json && isStandardOutput(out))
    throw new UsageError("--json and --out - would share standard output: name a job file");
  checkOutput(out, [path]);
  const file = nameOf(path);
  const { result, report } = await about(file, () => fitFile(path, flags));
  const job = jobOf(result, file, flags.threshold);
  const toFile = out !== undefined && !isStandardOutput(out);
  if (toFile) await writeOutput(out, jsonFile(job));
  if (json) return print(jsonLine({ file: path, ...result, model: undefined, report, job }));
  const lines = [file, "", ...reportLines(result, report, flags)];
  if (toFile) return print(textOf([...lines, "", `Wrote ${out}, for shotnoise price.`]));
  await print(textOf([...lines, ""]), process.stderr);
  await print(jsonFile(job));
}

export function addFit(program: Command): void {
  const families = familyNames();
  const command = program
    .command("fit")
    .summary("fit a model to observed losses, and write it as a job file")
    .description("Ranks the families that may fit a list of losses, and writes a job file with a model of one year.")
    .argument("[losses]", "amounts in CSV, Excel or Parquet, with any dates and limits; - or none for standard input")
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
    .option("--start <date>", "the first day of observation, as yyyy-mm-dd, or the first year")
    .option("--end <date>", "the last day of observation")
    .option("--years <count>", "in place of dates, the years that the losses cover", numberFlag)
    .option("--rate <number>", "in place of dates, the losses a year that reach the threshold", numberFlag)
    .optionsGroup("Rows and columns (a column is a name, or a number from 1):")
    .option("--sheet <name>", SHEET_HELP)
    .addOption(whereOption())
    .addOption(duplicatesOption("claim"))
    .option("--column <column>", "amounts", columnFlag)
    .option("--limit-column <column>", "each claim's limit, at which its amount is censored", columnFlag)
    .option("--no-limit-column", "take every amount as exact")
    .option("--date-column <column>", "dates or years", columnFlag)
    .addOption(new Option("--date-order <order>", "how to read 01/02/2024").choices(["dmy", "mdy", "ymd"]))
    .action(fit);
  addFormatFlags(command);
}
