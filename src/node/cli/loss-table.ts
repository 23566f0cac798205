// Reads the file after --elt, whichever kind of table it is.
import { readEventLossTableWithReport, readPeriodLossTable, tableKind } from "../../tables/index.js";
import type { EventLossTable, PeriodLossTable } from "../../tables/index.js";
import { about, CommandError, flagOf, UsageError } from "./errors.js";
import { given } from "./flags.js";
import { nameOf } from "./input.js";
import { readTableFile } from "./table-file.js";
import { EVENT_OPTIONS, FORMAT_OPTIONS, LOSS_TABLE_OPTIONS, PERIOD_OPTIONS, SHARED_OPTIONS } from "./table-flags.js";
import type { LossTableFlags } from "./table-flags.js";

export type LossTable =
  ({ readonly kind: "events" } & EventLossTable) | ({ readonly kind: "periods" } & PeriodLossTable);

/** Commander sets the value of a `--no-` flag to true when it is absent. */
const asGiven = (flags: LossTableFlags): LossTableFlags => ({
  ...flags,
  secondaryUncertainty: flags.secondaryUncertainty === false ? false : undefined,
});

function refuseGiven(flags: LossTableFlags, names: readonly (keyof LossTableFlags)[], why: string): void {
  const name = names.find((option) => flags[option] !== undefined);
  if (name) throw new UsageError(`${flagOf(name === "secondaryUncertainty" ? "noSecondaryUncertainty" : name)} ${why}`);
}

function kindOf(bytes: Uint8Array, flags: LossTableFlags): LossTable["kind"] {
  if (flags.rateColumn !== undefined) return "events";
  if (PERIOD_OPTIONS.some((name) => flags[name] !== undefined)) return "periods";
  const kind = tableKind(bytes, given(flags, FORMAT_OPTIONS));
  if (kind !== "losses") return kind;
  throw new CommandError(
    "no column is known to hold annual rates or simulated periods. Name one with --rate-column or --period-column " +
      "or, if these are observed losses, give the file to shotnoise fit",
  );
}

/** The table that the flags name, if they name one. */
export async function readLossTable(written: LossTableFlags): Promise<LossTable | undefined> {
  const flags = asGiven(written);
  const { elt } = flags;
  if (elt === undefined) return void refuseGiven(flags, LOSS_TABLE_OPTIONS, "is for a table, given after --elt");
  return about(nameOf(elt), async () => {
    const bytes = await readTableFile(elt);
    const kind = kindOf(bytes, flags);
    const common = given(flags, [...FORMAT_OPTIONS, ...SHARED_OPTIONS]);
    if (kind === "events") {
      refuseGiven(flags, PERIOD_OPTIONS, "is for a period loss table, and this is an event loss table");
      return { kind, ...readEventLossTableWithReport(bytes, { ...common, ...given(flags, EVENT_OPTIONS) }) };
    }
    refuseGiven(flags, EVENT_OPTIONS, "is for an event loss table, and this is a period loss table");
    return { kind, ...readPeriodLossTable(bytes, { ...common, ...given(flags, PERIOD_OPTIONS) }) };
  });
}
