// The readers' options as flags, under the names that their messages use.
import { InvalidArgumentError, Option, type Command } from "commander";
import type { EventLossTableOptions, PeriodLossTableOptions, Where } from "../../tables/index.js";
import { columnFlag, numberFlag, repeatedFlag } from "./flags.js";

export interface LossTableFlags extends EventLossTableOptions, PeriodLossTableOptions {
  readonly elt?: readonly string[];
  readonly sheet?: readonly string[];
}

export const FORMAT_OPTIONS = ["encoding", "delimiter", "decimal", "headerRow", "skipBadRows", "where"] as const;
export const SHARED_OPTIONS = [
  "idColumn",
  "lossColumn",
  "summaryId",
  "sampleType",
  "perspective",
  "duplicates",
  "by",
] as const;
export const EVENT_OPTIONS = [
  "rateColumn",
  "deviationColumn",
  "exposureColumn",
  "secondaryUncertainty",
  "curve",
  "returnPeriodColumn",
] as const;
export const PERIOD_OPTIONS = ["periodColumn", "weightColumn", "periods", "samples"] as const;
export const LOSS_TABLE_OPTIONS = [
  "sheet",
  ...FORMAT_OPTIONS,
  ...SHARED_OPTIONS,
  ...EVENT_OPTIONS,
  ...PERIOD_OPTIONS,
] as const;

function delimiterFlag(text: string): string {
  if (text === "tab" || text === "\\t") return "\t";
  if (text.length === 1) return text;
  throw new InvalidArgumentError("Expected one character, or the word tab.");
}

function whereFlag(text: string, earlier: Where = {}): Where {
  const [, column, value] = /^\s*([^=]*[^=!<>\s])\s*=(?!=)(.*)$/s.exec(text) ?? [];
  if (column === undefined) throw new InvalidArgumentError("Expected COLUMN=VALUE, such as CatalogTypeCode=STC.");
  return { ...earlier, [column]: [Object.hasOwn(earlier, column) ? earlier[column] : [], value].flat() };
}

function curveFlag(text: string): string {
  if (/^oep$/i.test(text)) return "oep";
  throw new InvalidArgumentError("Expected oep: only an occurrence curve fixes the rates of events.");
}

export const SHEET_HELP = "of an Excel workbook, by its name or number";

export const whereOption = (): Option =>
  new Option("--where <column=value>", "read only the rows with this value; may be repeated").argParser(whereFlag);

export const duplicatesOption = (subject: string): Option =>
  new Option("--duplicates <rule>", `for rows with one ${subject} id`).choices(["add", "separate"]);

export function addLayoutFlags(command: Command): Command {
  return command
    .optionsGroup("Where a table's format is not found:")
    .option("--encoding <name>", "such as windows-1251")
    .option("--delimiter <character>", "between cells, or tab", delimiterFlag)
    .addOption(new Option("--decimal <mark>", "the decimal mark").choices([".", ","]))
    .option("--header-row <number>", "the row of column names, or 0 for none", numberFlag);
}

export function addFormatFlags(command: Command): void {
  addLayoutFlags(command).option("--skip-bad-rows", "set aside and list rows with a bad cell, rather than stop");
}

export function addLossTableFlags(command: Command): void {
  command
    .optionsGroup("Event and period loss tables (a column is a name, or a number from 1):")
    .option(
      "--elt <file>",
      "an event or period loss table in CSV, Excel or Parquet; - for standard input; may be repeated, to add tables",
      repeatedFlag,
    )
    .option("--sheet <name>", `${SHEET_HELP}; may be repeated, once for each --elt`, repeatedFlag)
    .addOption(whereOption())
    .option(
      "--by <column>",
      "make a part of each value of this column, such as a line, and allocate to them",
      columnFlag,
    )
    .option("--curve <kind>", "oep, if the table is an occurrence exceedance curve", curveFlag)
    .option("--return-period-column <column>", "return periods of a curve", columnFlag)
    .option("--id-column <column>", "event ids", columnFlag)
    .option("--loss-column <column>", "losses", columnFlag)
    .option("--rate-column <column>", "annual rates", columnFlag)
    .option("--deviation-column <column>", "standard deviations", columnFlag)
    .option("--exposure-column <column>", "largest possible losses", columnFlag)
    .option("--no-secondary-uncertainty", "take each event at its mean loss")
    .addOption(duplicatesOption("event"))
    .option("--perspective <name>", "which rows of a table with several, such as Gross or Net")
    .option("--period-column <column>", "periods", columnFlag)
    .option("--weight-column <column>", "weights of periods", columnFlag)
    .option("--periods <count>", "periods simulated, empty ones included", numberFlag)
    .option("--samples <count>", "samples of each period", numberFlag)
    .option("--summary-id <id>", "which table of an Oasis file", numberFlag)
    .option("--sample-type <type>", "in an Oasis file, 1 (analytic) or 2 (sampled)", numberFlag);
  addFormatFlags(command);
}
