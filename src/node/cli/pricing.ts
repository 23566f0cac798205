// One job or table, checked and ready to be priced and shown in any form.
import type { BootstrapOptions } from "../../bootstrap/index.js";
import type { QueryOptions } from "../../engine/queries/accuracy.js";
import { DEFAULT_QUERIES, type Job, type Query } from "../../jobs/job.js";
import type { Answer } from "../../report/answer.js";
import type { Table } from "../../report/columns.js";
import type { Uncertain } from "../../report/intervals.js";
import { modelLines } from "../../report/model.js";
import { resultLines } from "../../report/results.js";
import { thresholdWarnings } from "../../report/threshold.js";
import { pendingOf, type Pending, type TaskLister } from "./answers.js";
import { contractQueries, type ContractFlags } from "./contract-flags.js";
import { note } from "./errors.js";
import { given } from "./flags.js";
import type { JobFile } from "./job-file.js";
import { wholePriceQueries, withLoad } from "./load-flag.js";

export interface QueryFlags extends ContractFlags, QueryOptions, BootstrapOptions {
  readonly returnPeriods?: readonly number[];
  readonly exceedance?: readonly number[];
}

/** What a report to send needs of a loss table. */
interface TableSource {
  /** What it is, and what was read from it. */
  readonly summary: readonly string[];
  /** Of a period loss table: how many periods it has, and the tasks that read its return periods from their ranks. */
  readonly ranks?: { readonly count: number; readonly list: TaskLister };
  /** Its exceedance table, and the answers that are not in that. */
  split(answers: readonly Answer[]): { curves?: Table; others: Answer[] };
}

export interface Pricing {
  /** With the queries that flags added. */
  readonly job: Job;
  readonly source?: TableSource;
  /** What was read from a table, for programs. */
  readonly table?: object;
  readonly pending: readonly Pending[];
  /** Rows set aside, and what was assumed. */
  readonly cautions: readonly string[];
  /** The intervals that the data leave the answers. */
  uncertainty?(answers: readonly Answer[]): Uncertain | undefined;
  /** The report for people, from what came of `pending`. */
  lines(answers: readonly Answer[]): string[];
}

export const exceedanceQueries = ({ exceedance }: QueryFlags): Query[] =>
  exceedance ? [{ type: "survival", at: exceedance }] : [];

export function priceJob(file: JobFile, flags: QueryFlags): Pricing {
  const { returnPeriods } = flags;
  const usual = DEFAULT_QUERIES.filter(({ type }) => !(returnPeriods && type === "returnPeriod"));
  const added: Query[] = [
    ...(returnPeriods ? [{ type: "returnPeriod", at: returnPeriods } as const] : []),
    ...exceedanceQueries(flags),
    ...wholePriceQueries(file, flags),
    ...contractQueries(flags, "premium"),
  ];
  const { job, pending } = pendingOf(
    { queries: usual, ...withLoad(file, flags), ...given(flags, ["tolerance", "method", "paths", "seed"]) },
    added,
  );
  for (const warning of thresholdWarnings(job)) note(`warning: ${warning}`);
  return {
    job,
    pending,
    cautions: [],
    lines: (answers) => [...modelLines(job.model), "", ...resultLines(answers)],
  };
}
