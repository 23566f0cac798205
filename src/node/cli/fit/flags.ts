import { Option, type Command } from "commander";
import type { BootstrapOptions } from "../../../bootstrap/index.js";
import { familyNames } from "../../../fit/families.js";
import type { FitLossesOptions } from "../../../fit/index.js";
import { RATE_FAMILIES } from "../../../fit/rate.js";
import type { ColumnChoice, LossesOptions } from "../../../tables/index.js";
import { addContractFlags, type ContractFlags } from "../contract-flags.js";
import { columnFlag, numberFlag, shareFlag } from "../flags.js";
import { addReportFlags, type ReportFlags } from "../report/flags.js";
import { addResamplingFlags } from "../resampling.js";
import { addFormatFlags, duplicatesOption, SHEET_HELP, whereOption } from "../table-flags.js";

export interface FitFlags
  extends Omit<FitLossesOptions, "index" | "exposures">, LossesOptions, ContractFlags, BootstrapOptions, ReportFlags {
  readonly limit?: number;
  readonly index?: string;
  readonly indexColumn?: ColumnChoice;
  readonly exposures?: string;
  readonly exposuresColumn?: ColumnChoice;
  readonly sheet?: string;
  readonly out?: string;
  readonly json?: boolean;
}

export function addFitFlags(command: Command): void {
  command
    .option(
      "-o, --out <file>",
      "the job file; with neither it nor a contract, the job goes to standard output and the report to standard error",
    )
    .option("--json", "print the fit, the quote and the job as one line of JSON");
  addReportFlags(command);
  command
    .optionsGroup("Sizes:")
    .option("--threshold <amount>", "fit the losses from this amount up", numberFlag)
    .option("--limit <amount>", "a loss at or above this is only known to have reached it", numberFlag)
    .option("--splice <amount>", "fit a generalized Pareto tail above this; none for the best AIC alone", (text) =>
      text === "none" ? false : numberFlag(text),
    )
    .addOption(new Option("--family <name>", "use this family, or with --splice this body").choices(familyNames()))
    .option("--families <names>", "rank only these, such as lognormal,pareto", (text) => text.split(/\s*,\s*/))
    .optionsGroup("Inflation:")
    .option("--trend <share>", "the yearly growth of amounts, such as 4%", shareFlag)
    .option("--index <file>", "or else a table of a price index, by year or date")
    .option("--index-column <column>", "its values, if it has several columns of numbers", columnFlag)
    .option("--as-of <date>", "bring amounts to this yyyy-mm-dd, or the middle of this year")
    .optionsGroup("Arrivals:")
    .addOption(new Option("--arrivals <name>", "use this family, not the first in the ranking").choices(RATE_FAMILIES))
    .option("--start <date>", "the first day of observation, as yyyy-mm-dd, or the first year")
    .option("--end <date>", "the last day of observation")
    .option("--years <count>", "in place of dates, the years that the losses cover", numberFlag)
    .option("--rate <number>", "in place of dates, the losses a year that reach the threshold", numberFlag)
    .option("--exposures <file>", "a table of each year's exposure, which scales the rate")
    .option("--exposures-column <column>", "its values, if it has several columns of numbers", columnFlag)
    .option("--exposure <amount>", "that of the year to price; the table's last by default", numberFlag);
  addContractFlags(command);
  addResamplingFlags(command, "Uncertainty:");
  command
    .optionsGroup("Rows and columns (a column is a name, or a number from 1):")
    .option("--sheet <name>", SHEET_HELP)
    .addOption(whereOption())
    .addOption(duplicatesOption("claim"))
    .option("--column <column>", "amounts", columnFlag)
    .option("--limit-column <column>", "each claim's limit, at which its amount is censored", columnFlag)
    .option("--no-limit-column", "take every amount as exact")
    .option("--date-column <column>", "dates or years", columnFlag)
    .addOption(new Option("--date-order <order>", "how to read 01/02/2024").choices(["dmy", "mdy", "ymd"]));
  addFormatFlags(command);
}
