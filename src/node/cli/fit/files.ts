// Reads the losses, the index and the exposures that the flags name, and fits them.
import { fitListing, type FitLossesOptions, type Fitted } from "../../../fit/losses.js";
import { plain } from "../../../report/digits.js";
import { cautionLines } from "../../../report/table.js";
import { readLosses, readSeries, TableError, tableKind } from "../../../tables/index.js";
import type { Losses, SeriesTable, TableReport } from "../../../tables/index.js";
import { layersOf } from "../contract-flags.js";
import { about, CommandError, flagOf, UsageError, withFlags } from "../errors.js";
import { given } from "../flags.js";
import { nameOf } from "../input.js";
import { openTableFile } from "../table-file.js";
import { FORMAT_OPTIONS } from "../table-flags.js";
import type { FitFlags } from "./flags.js";

const READING = [...FORMAT_OPTIONS, "column", "dateColumn", "dateOrder", "limitColumn", "duplicates"] as const;
const TIMING = ["arrivals", "start", "end", "years", "rate", "exposure"] as const;
const FITTING = ["threshold", "limit", "family", "families", "splice", "trend", "asOf", ...TIMING] as const;

const NOT_OBSERVED = {
  events: "The file has rates or return periods, which a fit ignores. An event loss table is for price --elt.",
  periods: "The file seems to hold simulated periods, and not observed losses. A period loss table is for price --elt.",
};

export interface FileFit extends Fitted {
  /** With nothing to give a rate, the model is fitted at one loss a year, and only its severity is used. */
  readonly isOneLoss: boolean;
  readonly report: TableReport;
  /** In the terms of the command line. */
  readonly warnings: readonly string[];
}

async function seriesIn(name: "index" | "exposures", flags: FitFlags): Promise<SeriesTable | undefined> {
  const [path, column] = [flags[name], flags[`${name}Column`]];
  if (path === undefined && column !== undefined) throw new UsageError(`--${name}-column needs --${name}`);
  if (path === undefined) return undefined;
  return about(nameOf(path), async () => {
    const file = await openTableFile(path);
    // The flags are those of the losses, so they settle only what this file leaves open.
    const read = (settled: object): SeriesTable | TableError => {
      try {
        return readSeries(file, { ...settled, column });
      } catch (error) {
        if (error instanceof TableError) return error;
        throw error;
      }
    };
    const alone = read({});
    const table = alone instanceof TableError ? read(given(flags, ["encoding", "decimal", "dateOrder"])) : alone;
    if (!(table instanceof TableError)) return table;
    throw new CommandError(table.explain((option) => flagOf(option === "column" ? `${name}Column` : option)));
  });
}

function fitOf(losses: Losses, options: FitLossesOptions): Omit<FileFit, "report"> {
  const isOneLoss = !losses.dates && !options.exposures && !TIMING.some((name) => name in options);
  const fitted = fitListing(losses, isOneLoss ? { ...options, rate: 1 } : options);
  const { warnings, recordedShare } = fitted.fit;
  if (!isOneLoss) return { ...fitted, isOneLoss, warnings };
  return {
    ...fitted,
    isOneLoss,
    warnings: [
      "The losses have no dates, so the model is of one loss. For a year's total, give --years or --rate.",
      ...warnings.filter((warning) => !warning.includes("losses a year")),
      ...(recordedShare < 1
        ? [`Only ${plain(100 * recordedShare, 3)}% of the model's losses reach the threshold.`]
        : []),
    ],
  };
}

export async function fitFiles(path: string, flags: FitFlags): Promise<FileFit> {
  const [index, exposures] = [await seriesIn("index", flags), await seriesIn("exposures", flags)];
  const cautions = Object.entries({ index, exposures }).flatMap(([name, table]) =>
    table ? cautionLines(table.report).map((line) => `In the ${name}: ${line}`) : [],
  );
  return about(nameOf(path), async () => {
    const file = await openTableFile(path, flags.sheet);
    // Once a flag gives the rate, dates matter only to inflation, so faults in them should not stop the fit.
    const needsDates = (flags.years ?? flags.rate) === undefined || (flags.trend ?? index) !== undefined;
    const losses = readLosses(file, { ...(!needsDates && { dateColumn: false }), ...given(flags, READING) });
    const series = { index: index?.series, exposures: exposures?.series };
    const fitted = fitOf(losses, { ...given(flags, FITTING), ...series, layers: layersOf(flags) });
    const kind = tableKind(file, given(flags, FORMAT_OPTIONS));
    const warnings = [
      ...(kind === "losses" ? [] : [NOT_OBSERVED[kind]]),
      ...cautions,
      ...fitted.warnings.map(withFlags),
    ];
    return { ...fitted, report: losses.report, warnings };
  });
}
