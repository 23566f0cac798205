// Reads the files after --elt, whichever kind of table they are, and adds them.
import { modelOf, readEventRows } from "../../tables/event-loss-table.js";
import type { EventRows } from "../../tables/event-rows.js";
import { tableKind, type FileBlocks, type TableReport } from "../../tables/index.js";
import { periodsOf, readPeriodRows } from "../../tables/period-loss-table.js";
import { addedPeriods, type PeriodRows } from "../../tables/period-sum.js";
import type { Periods } from "../../tables/periods.js";
import type { Named } from "../../tables/several.js";
import { about, CommandError, flagOf, UsageError } from "./errors.js";
import { given } from "./flags.js";
import { nameOf, STANDARD } from "./input.js";
import { openTableFile } from "./table-file.js";
import { EVENT_OPTIONS, FORMAT_OPTIONS, LOSS_TABLE_OPTIONS, PERIOD_OPTIONS, SHARED_OPTIONS } from "./table-flags.js";
import type { LossTableFlags } from "./table-flags.js";

type Kind = "events" | "periods";

export interface FileReport {
  readonly file: string;
  readonly report: TableReport;
}

export type LossTable = { readonly reports: readonly FileReport[] } & (
  ({ readonly kind: "events" } & ReturnType<typeof modelOf>) | { readonly kind: "periods"; readonly periods: Periods }
);

/** What to call the sum of the tables. */
export const namesOf = (paths: readonly string[]): string => paths.map(nameOf).join(" + ");

/** Commander sets the value of a `--no-` flag to true when it is absent. */
const asGiven = (flags: LossTableFlags): LossTableFlags => ({
  ...flags,
  secondaryUncertainty: flags.secondaryUncertainty === false ? false : undefined,
});

function refuseGiven(flags: LossTableFlags, names: readonly (keyof LossTableFlags)[], why: string): void {
  const name = names.find((option) => flags[option] !== undefined);
  if (name) throw new UsageError(`${flagOf(name === "secondaryUncertainty" ? "noSecondaryUncertainty" : name)} ${why}`);
}

function kindOf(file: FileBlocks, flags: LossTableFlags): Kind {
  if ((flags.rateColumn ?? flags.curve) !== undefined) return "events";
  if (PERIOD_OPTIONS.some((name) => flags[name] !== undefined)) return "periods";
  const kind = tableKind(file, given(flags, FORMAT_OPTIONS));
  if (kind !== "losses") return kind;
  throw new CommandError(
    "no column is known to hold annual rates or simulated periods. Name one with --rate-column or --period-column " +
      "or, if these are observed losses, give the file to shotnoise fit",
  );
}

/** The table that the flags name, if they name one. */
export async function readLossTable(written: LossTableFlags): Promise<LossTable | undefined> {
  const flags = asGiven(written);
  const { elt: paths, sheet: sheets = [], duplicates } = flags;
  if (paths === undefined) return void refuseGiven(flags, LOSS_TABLE_OPTIONS, "is for a table, given after --elt");
  if (paths.filter((path) => path === STANDARD).length > 1)
    throw new UsageError("standard input can be read only once");
  if (sheets.length > 1 && sheets.length !== paths.length)
    throw new UsageError("give --sheet once, or once for each --elt");
  if (paths.length > 1) refuseGiven(flags, ["by"], "takes one table, with a column that tells its parts apart");
  const common = given(flags, [...FORMAT_OPTIONS, ...SHARED_OPTIONS]);
  const [events, periods]: [Named<EventRows>[], Named<PeriodRows>[]] = [[], []];
  for (const [index, path] of paths.entries()) {
    const name = nameOf(path) + (sheets.length > 1 ? ` (${sheets[index]})` : "");
    await about(name, async () => {
      const file = await openTableFile(path, sheets[index] ?? sheets[0]);
      if (kindOf(file, flags) === "events") {
        refuseGiven(flags, PERIOD_OPTIONS, "is for a period loss table, and this is an event loss table");
        events.push({ name, ...readEventRows(file, { ...common, ...given(flags, EVENT_OPTIONS) }) });
      } else {
        refuseGiven(flags, EVENT_OPTIONS, "is for an event loss table, and this is a period loss table");
        periods.push({ name, ...readPeriodRows(file, { ...common, ...given(flags, PERIOD_OPTIONS) }) });
      }
    });
  }
  if (events.length > 0 && periods.length > 0) {
    throw new CommandError(
      `${events[0].name} has events and ${periods[0].name} has periods: only tables of one kind add`,
    );
  }
  return about(namesOf(paths), () => {
    const table =
      events.length > 0
        ? { kind: "events" as const, ...modelOf(events, duplicates) }
        : {
            kind: "periods" as const,
            periods: periods.length > 1 ? addedPeriods(periods, duplicates) : periodsOf(periods[0]),
          };
    const reports = [...events, ...periods].map((part) => ({
      file: part.name,
      report: part.table.report(part.rowsUsed),
    }));
    return { ...table, reports };
  });
}
