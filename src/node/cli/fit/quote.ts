// The prices of a fitted model, each with the interval that the losses leave it.
import { bootstrapFitted } from "../../../bootstrap/losses.js";
import { tasksOf } from "../../../jobs/evaluate.js";
import type { Query } from "../../../jobs/job.js";
import type { AggregateClaims, Model } from "../../../model/types.js";
import type { Answer } from "../../../report/answer.js";
import { intervalLines, type Uncertain } from "../../../report/intervals.js";
import { resultLines } from "../../../report/results.js";
import { pendingOf } from "../answers.js";
import { intervalsOf, resamplingOf } from "../resampling.js";
import type { FileFit } from "./files.js";
import type { FitFlags } from "./flags.js";

export interface Quote {
  readonly answers: readonly Answer[];
  readonly uncertainty?: Uncertain;
}

/** A longer list is resampled only for a contract, or when that is asked for. */
const QUICK_LOSSES = 20_000;
// Far finer than any interval, and quicker than the usual aim.
const RESAMPLE_TOLERANCE = 1e-3;

export const modelIn = ({ isOneLoss }: FileFit, year: AggregateClaims): Model =>
  isOneLoss ? (year.severity as Model) : year;

export function quoteOf(fitted: FileFit, contracts: readonly Query[], flags: FitFlags): Quote {
  const queries: Query[] = [{ type: "mean" }, ...contracts];
  const job = { model: modelIn(fitted, fitted.fit.model), queries: [] };
  const answers = pendingOf(job, queries).pending.map((compute) => compute());
  const options = resamplingOf(flags, contracts.length > 0 || fitted.listing.sample.count <= QUICK_LOSSES);
  if (!options) return { answers };
  const uncertainty = intervalsOf<AggregateClaims>(
    answers,
    (year) => tasksOf({ model: modelIn(fitted, year), queries, tolerance: RESAMPLE_TOLERANCE }).tasks,
    (values, measure) => bootstrapFitted(fitted, values, measure, options),
  );
  return { answers, uncertainty };
}

export function quoteLines({ answers, uncertainty }: Quote, isOneLoss: boolean): string[] {
  if (!uncertainty) {
    return [...resultLines(answers), "", "Error is that of the arithmetic. For that of the fit, give --resamples 200."];
  }
  return [
    ...intervalLines(isOneLoss ? "Price of one loss" : "Price of one year", uncertainty),
    "It takes the form of the model as right.",
  ];
}
