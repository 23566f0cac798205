// What `price` and `fit` found, as chapters of a report.
import { basename } from "node:path";
import type { Job } from "../../../jobs/job.js";
import { ModelError } from "../../../model/errors.js";
import type { Answer } from "../../../report/answer.js";
import { errorText } from "../../../report/digits.js";
import { answerSections } from "../../../report/document/answers.js";
import type { Chapter, Section } from "../../../report/document/document.js";
import { exceedanceSection, type Ask } from "../../../report/document/exceedance.js";
import { fitSections } from "../../../report/document/fit.js";
import { basisLines } from "../../../report/fit.js";
import { intervalNote, intervalTable, type Uncertain } from "../../../report/intervals.js";
import { modelLines } from "../../../report/model.js";
import { readingLine } from "../../../report/table.js";
import { pendingOf, type TaskLister } from "../answers.js";
import type { FileFit } from "../fit/files.js";
import type { FitFlags } from "../fit/flags.js";
import type { Quote } from "../fit/quote.js";
import { jsonLine } from "../json.js";
import type { Pricing } from "../pricing.js";
import { progress } from "../progress/index.js";

export { writeReport } from "./write.js";

/** A page with a longer job would be too large to send. */
const LONGEST_JOB = 10_000_000;
const FITTED_DIGITS = 6;
const AS_FITTED = "These curves take the fit as exact. Their far ends are the least sure.";
const RANKED =
  "Return periods and deviations treat the periods as a sample. The job holds the table's law, whose figures differ " +
  "a little: to reproduce these, run the command below.";

const asking =
  (list?: TaskLister): Ask =>
  ({ queries, ...job }) => {
    progress.say("the curves of the report");
    try {
      return pendingOf({ ...job, queries }, [], list).pending.map((compute) => compute());
    } catch (error) {
      if (error instanceof ModelError) return [];
      throw error;
    }
  };

function held(job: Job): string | undefined {
  const json = jsonLine(job);
  return json.length <= LONGEST_JOB ? json : undefined;
}

const intervalSection = (title: string, uncertainty: Uncertain, ...notes: string[]): Section => ({
  title,
  table: intervalTable("", uncertainty),
  notes: [[intervalNote(uncertainty), ...notes].join(" ")],
});

function settingsOf({ tolerance, method, paths, seed }: Job): string[] {
  return [
    "Amounts are in the units of the inputs, and times are in years.",
    ...(tolerance ? [`Each result had to meet a relative error of ${errorText(tolerance)}.`] : []),
    ...(method ? [`The method was set to ${method}.`] : []),
    ...(paths === undefined ? [] : [`A simulation has ${paths} paths.`]),
    ...(seed === undefined ? [] : [`The seed is ${seed}.`]),
  ];
}

/** @param names Of its files, for a job with no title. */
export function priceChapter(
  pricing: Pricing,
  answers: readonly Answer[],
  names: readonly string[],
  uncertainty?: Uncertain,
): Chapter {
  const { job, source } = pricing;
  const { others = answers, curves } = source?.split(answers) ?? {};
  const { figures, details } = answerSections(others, job.model);
  const ranks = source?.ranks && { count: source.ranks.count, ask: asking(source.ranks.list) };
  const hasPeriods = answers.some(({ query: { type } }) => type === "returnPeriod" || type === "priceProgramme");
  const sections = [
    ...figures,
    exceedanceSection({ job, ask: asking(), ranks }, hasPeriods),
    ...(curves ? [{ title: "Return periods", table: curves }] : []),
    ...details,
    ...(uncertainty ? [intervalSection("Sampling error", uncertainty)] : []),
  ];
  const assumptions = [...(source?.summary ?? []), ...(ranks ? [RANKED] : []), ...settingsOf(job)];
  return {
    title:
      job.title ||
      names
        .map((name) =>
          name
            .split(" + ")
            .map((path) => basename(path))
            .join(" + "),
        )
        .join(" on "),
    sections,
    assumptions,
    model: modelLines(job.model),
    job: held(job),
  };
}

export function fitChapter(fitted: FileFit, { answers, uncertainty }: Quote, job: Job, flags: FitFlags): Chapter {
  const { fit, isOneLoss, report } = fitted;
  const quote = uncertainty
    ? [
        intervalSection(
          `Price of one ${isOneLoss ? "loss" : "year"}`,
          uncertainty,
          "It takes the form of the model as right.",
        ),
      ]
    : answerSections(answers, job.model).figures;
  const sections = [
    ...quote,
    { ...exceedanceSection({ job, ask: asking() }, false), lead: [AS_FITTED] },
    ...fitSections({ fit, isOneLoss, limit: flags.limit, arrivals: flags.arrivals }),
  ];
  const prices = fit.asOf === undefined ? ["No trend or index was applied to the amounts."] : [];
  const assumptions = [readingLine(report), ...prices, ...basisLines(fit), ...settingsOf(job)];
  return { title: job.title ?? "", sections, assumptions, model: modelLines(job.model, FITTED_DIGITS), job: held(job) };
}
