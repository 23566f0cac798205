// A loss table's annual statistics and exceedance tables, and whatever a job or flags ask beside them.
import type { Query } from "../../jobs/job.js";
import { ModelError } from "../../model/errors.js";
import { trusted } from "../../model/validate.js";
import type { Answer } from "../../report/answer.js";
import { inColumns, type Table } from "../../report/columns.js";
import { counted, plain } from "../../report/digits.js";
import { resultLines } from "../../report/results.js";
import { cautionLines, cautionsOf, exceedanceTable, readingLine, RETURN_PERIODS } from "../../report/table.js";
import { pendingOf, type Pending } from "./answers.js";
import { contractQueries } from "./contract-flags.js";
import { withFlags } from "./errors.js";
import { given } from "./flags.js";
import type { JobFile } from "./job-file.js";
import { wholePriceQueries, withLoad } from "./load-flag.js";
import type { LossTable } from "./loss-table.js";
import { withRanks } from "./period-ranks.js";
import { samplingErrorOf } from "./period-sampling.js";
import { exceedanceQueries, type Pricing, type QueryFlags } from "./pricing.js";

const MOMENTS: readonly Query[] = [{ type: "mean" }, { type: "standardDeviation" }];

function curveQueries(table: LossTable, periods: readonly number[]): Query[] {
  if (periods.length === 0) return [];
  const aggregate: Query[] = [
    { type: "returnPeriod", at: periods },
    { type: "tvar", at: periods.map((period) => 1 - 1 / period) },
  ];
  if (table.kind === "periods" && !table.periods.isByEvent) return aggregate;
  return [...aggregate, ...aggregate.map((query): Query => ({ ...query, of: { type: "largestClaim" } }))];
}

/** Each part's mean, and its share of the load's price, or of TVaR if there is no load. */
const allocationQueries = ({ load }: QueryFlags): Query[] =>
  [{ type: "tvar", parameter: 0 } as const, load ?? ({ type: "tvar", parameter: 0.99 } as const)].map((distortion) => ({
    type: "allocate",
    distortion,
  }));

function summaryLines(table: LossTable): string[] {
  if (table.kind === "events") {
    return [`Event loss table of ${counted(table.events, "event")}, at ${plain(table.rate, 11)} a year in all.`];
  }
  const { count, isByEvent, sampleStandardDeviation } = table.periods;
  const error = plain(sampleStandardDeviation / Math.sqrt(count), 2);
  return [
    `Period loss table of ${counted(count, "period")}${isByEvent ? "" : ", with totals only"}.`,
    `Figures are those of the table. The sampling error of its mean is about ${error}, and --resamples sets a bootstrap of all.`,
  ];
}

/** A loaded model would repeat the whole table. */
const withoutModel =
  (compute: Pending): Pending =>
  () => {
    const answer = compute();
    return answer.result?.model ? { ...answer, result: { ...answer.result, model: undefined } } : answer;
  };

export function priceTable(table: LossTable, file: JobFile, flags: QueryFlags): Pricing {
  if ("model" in file) throw new ModelError("model", file.model, "no model beside --elt, since the table is the model");
  const { kind, reports } = table;
  const periods =
    flags.returnPeriods ?? RETURN_PERIODS.filter((period) => kind === "events" || period <= table.periods.count);
  const curves = curveQueries(table, periods);
  const asked = [...exceedanceQueries(flags), ...wholePriceQueries(file, flags), ...contractQueries(flags, "mean")];
  const rows = table.kind === "events" ? table.model : table.periods.model;
  // Layers on a table are on each event, however many parts it has.
  const model = "names" in rows ? trusted({ type: "byEvent", model: rows }) : rows;
  if ("names" in rows) asked.push(...allocationQueries(flags));
  const job = {
    queries: [],
    ...withLoad(file, flags),
    model,
    ...given(flags, ["tolerance", "method", "paths", "seed"]),
  };
  const ranks = table.kind === "periods" ? { count: table.periods.count, list: withRanks(table.periods) } : undefined;
  const priced = pendingOf(job, [...asked, ...MOMENTS, ...curves], ranks?.list);
  // The job's own queries were listed first, to keep their numbers in messages. They are shown last.
  const own = priced.pending.map(withoutModel);
  const onCurves = own.splice(own.length - curves.length * periods.length);
  const moments = own.splice(-MOMENTS.length);
  const firstOwn = moments.length + onCurves.length;
  const cautions = cautionsOf(reports).map(withFlags);
  const curvesIn = (answers: readonly Answer[]): Table | undefined =>
    exceedanceTable(periods, answers.slice(moments.length, firstOwn));
  return {
    job: priced.job,
    source: {
      summary: [...summaryLines(table), ...cautionsOf(reports, (report) => [readingLine(report)])],
      ranks,
      split: (answers) => ({ curves: curvesIn(answers), others: answers.toSpliced(moments.length, onCurves.length) }),
    },
    table: {
      kind,
      ...(kind === "events" ? { events: table.events, rate: table.rate } : { periods: table.periods.count }),
      ...(reports.length === 1 ? { report: reports[0].report } : { reports }),
    },
    pending: [...moments, ...onCurves, ...own],
    cautions,
    uncertainty: (answers) =>
      table.kind === "periods"
        ? samplingErrorOf(
            table.periods,
            answers,
            flags,
            (one, queries) => withRanks(one)({ ...job, model: one.model, queries }).tasks,
          )
        : undefined,
    lines: (answers) => [
      ...summaryLines(table),
      ...cautionsOf(reports, (report) => [readingLine(report), ...cautionLines(report).map(withFlags)]),
      ...[
        resultLines(answers.slice(0, moments.length)),
        inColumns(curvesIn(answers)),
        resultLines(answers.slice(firstOwn)),
      ].flatMap((lines) => (lines.length > 0 ? ["", ...lines] : [])),
    ],
  };
}
