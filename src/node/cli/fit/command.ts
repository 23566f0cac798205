import { basename } from "node:path";
import type { Command } from "commander";
import type { Job, Query } from "../../../jobs/job.js";
import { dataOf } from "../../../report/answer.js";
import { inColumns, textOf } from "../../../report/columns.js";
import { counted, plain } from "../../../report/digits.js";
import {
  basisLines,
  experienceTable,
  meanTable,
  RANKING_KEY,
  rateTable,
  severityTable,
  verdictOf,
} from "../../../report/fit.js";
import { modelLines } from "../../../report/model.js";
import { cautionLines, readingLine } from "../../../report/table.js";
import { contractQueries, warnOfPercentages } from "../contract-flags.js";
import { UsageError, withFlags } from "../errors.js";
import { nameOf, pathOrStandard, STANDARD } from "../input.js";
import { jsonFile, jsonLine } from "../json.js";
import { wholePriceQueries } from "../load-flag.js";
import { checkOutput, isStandardOutput, print, writeOutput } from "../output.js";
import { checkReportFlags, wantsReport } from "../report/flags.js";
import { resamplingOf } from "../resampling.js";
import { complainOfFailures } from "../results.js";
import { fitFiles, type FileFit } from "./files.js";
import { addFitFlags, type FitFlags } from "./flags.js";
import { modelIn, quoteLines, quoteOf, type Quote } from "./quote.js";

function jobOf(fitted: FileFit, file: string, contracts: readonly Query[]): Job {
  const { severityFit, recordedShare, threshold, asOf, model } = fitted.fit;
  const subject = fitted.isOneLoss ? "One loss" : "One year's total";
  const losses = counted(severityFit.count, "loss", "losses") + (threshold ? ` from ${plain(threshold, 6)} up` : "");
  const isCut = threshold > 0 && recordedShare === 1;
  // The doubt travels with the file, and so heads every report on it.
  const verdict = verdictOf(severityFit);
  const title = [
    `${subject}, fitted to ${losses} in ${basename(file)}`,
    asOf === undefined ? "" : `, at the prices of ${asOf}`,
    isCut ? `; the model holds no losses below ${plain(threshold, 6)}` : "",
    recordedShare < 1 ? "; smaller losses are extrapolated" : "",
    verdict && ` (the fit: ${verdict})`,
  ].join("");
  const queries = contracts.length > 0 && { queries: [{ type: "mean" } as const, ...contracts] };
  return { version: 1, title, model: modelIn(fitted, model), ...(isCut && { threshold }), ...queries };
}

function reportLines(fitted: FileFit, quote: Quote, job: Job, flags: FitFlags): string[] {
  const { fit, report, warnings, isOneLoss } = fitted;
  const sections = [
    [readingLine(report), ...cautionLines(report).map(withFlags), ...basisLines(fit)],
    inColumns(severityTable(fit)),
    inColumns(rateTable(fit, flags.arrivals)),
    [RANKING_KEY, fit.reason],
    modelLines(job.model, 6),
    inColumns(meanTable(fit, isOneLoss, flags.limit)),
    inColumns(experienceTable(fit.experience, isOneLoss)),
    quoteLines(quote, isOneLoss),
    warnings.map((warning) => `Warning: ${warning}`),
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? ["", ...lines] : []));
}

async function fit(written: string | undefined, flags: FitFlags): Promise<void> {
  const path = pathOrStandard(written, "a file of losses");
  const { out, json } = flags;
  const inputs = [path, flags.index, flags.exposures];
  if (json && isStandardOutput(out))
    throw new UsageError("--json and --out - would share standard output: name a job file");
  if (inputs.filter((input) => input === STANDARD).length > 1)
    throw new UsageError("standard input can be read only once");
  checkOutput(out, inputs);
  checkReportFlags(flags, inputs, { out });
  // Flags that do not go together are refused before a long file is read.
  const contracts = [...wholePriceQueries({}, flags), ...contractQueries(flags, "mean")];
  resamplingOf(flags, true);
  warnOfPercentages(flags);

  const file = nameOf(path);
  const fitted = await fitFiles(path, flags);
  const quote = quoteOf(fitted, contracts, flags);
  const job = jobOf(fitted, file, contracts);
  const toFile = out !== undefined && !isStandardOutput(out);
  if (toFile) await writeOutput(out, jsonFile(job));
  if (wantsReport(flags)) {
    const { fitChapter, writeReport } = await import("../report/chapters.js");
    const failures = quote.answers.flatMap(({ failure }) => failure?.message ?? []);
    const warnings = [...fitted.warnings, ...cautionLines(fitted.report).map(withFlags), ...failures];
    await writeReport(flags, inputs, [fitChapter(fitted, quote, job, flags)], warnings);
  }
  if (json) {
    const { fit, warnings, report, isOneLoss } = fitted;
    const unset = { model: undefined, ...(isOneLoss && { recordedRate: undefined, observedRate: undefined }) };
    const prices = { results: quote.answers.map(dataOf), uncertainty: quote.uncertainty };
    await print(jsonLine({ file: path, ...fit, ...unset, warnings, ...prices, report, job }));
  } else {
    const lines = [file, ...reportLines(fitted, quote, job, flags)];
    if (toFile) await print(textOf([...lines, "", `Wrote ${out}, for shotnoise price.`]));
    else if (out === undefined && contracts.length > 0) await print(textOf(lines));
    else {
      await print(textOf([...lines, ""]), process.stderr);
      await print(jsonFile(job));
    }
  }
  // The mean was not asked for, so a fit too extreme to have one is no failure of the command.
  complainOfFailures(quote.answers.slice(1), file);
}

export function addFit(program: Command): void {
  const command = program
    .command("fit")
    .summary("fit a model to observed losses, and quote from it or write it as a job file")
    .description("Fits a model of one year to a list of losses, sets it beside their burning costs, and prices it.")
    .argument("[losses]", "amounts in CSV, Excel or Parquet, with any dates and limits; - or none for standard input")
    .action(fit);
  addFitFlags(command);
}
