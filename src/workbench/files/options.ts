// The options of the readers and of the fit, as fields of a form.
import { ModelError, type Where } from "../../index.js";
import { SEVERITIES, type FieldSpec } from "../form/vocabulary.js";
import type { Fields } from "../job/paths.js";

export type TableKind = "events" | "periods" | "losses";
/** The call that takes an option. "any" is every reader, and "page" is none. */
export type Taker = TableKind | "any" | "fit" | "page";
type FileOption = FieldSpec & { readonly takers: readonly Taker[] };

const text = (label: string, ...takers: Taker[]): FileOption => ({ label, takers, blank: "automatic", plain: true });
const choice = (label: string, taker: Taker, ...choices: [unknown, string][]): FileOption => ({
  label,
  takers: [taker],
  choices: [[undefined, "Automatic"], ...choices],
});
const families = Object.entries(SEVERITIES).map(([type, { label }]): [string, string] => [type, label]);

export const FILE_OPTIONS: Readonly<Record<string, FileOption>> = {
  family: choice("Severity", "fit", ...families),
  splice: { ...text("Splice at", "fit"), blank: "an amount, or none" },
  threshold: { ...text("Threshold", "fit"), blank: "0" },
  limit: { ...text("Capped at", "fit"), blank: "no cap" },
  start: { ...text("Start date", "fit"), blank: "yyyy-mm-dd" },
  end: { ...text("End date", "fit"), blank: "yyyy-mm-dd" },
  years: { ...text("Or years covered", "fit"), blank: "from dates" },
  trend: { ...text("Trend, a year", "fit"), blank: "0%" },
  asOf: { ...text("At the prices of", "fit"), blank: "the end date" },
  kind: choice("The file holds", "page", ["events", "Events"], ["periods", "Periods"], ["losses", "Losses"]),
  sheet: text("Sheet", "page"),
  where: { ...text("Rows where", "any"), blank: "Column=value; …" },
  by: { ...text("Parts by column", "events", "periods"), blank: "none" },
  curve: choice("Exceedance curve", "events", ["oep", "Occurrence (OEP)"]),
  returnPeriodColumn: text("Return period column", "events"),
  column: text("Amount column", "losses"),
  dateColumn: text("Date column", "losses"),
  limitColumn: text("Limit column", "losses"),
  dateOrder: choice("Date order", "losses", ["dmy", "Day first"], ["mdy", "Month first"], ["ymd", "Year first"]),
  idColumn: text("Event column", "events", "periods"),
  rateColumn: text("Rate column", "events"),
  lossColumn: text("Loss column", "events", "periods"),
  deviationColumn: text("Deviation column", "events"),
  exposureColumn: text("Exposure column", "events"),
  secondaryUncertainty: choice("Secondary uncertainty", "events", [false, "Ignore it"]),
  duplicates: {
    ...choice("Repeated ids", "events", ["add", "Add them"], ["separate", "Keep separate"]),
    takers: ["events", "periods", "losses"],
  },
  perspective: text("Perspective", "events", "periods"),
  periodColumn: text("Period column", "periods"),
  weightColumn: text("Weight column", "periods"),
  periods: text("Periods", "periods"),
  samples: text("Samples", "periods"),
  summaryId: text("Summary id", "events", "periods"),
  sampleType: choice("Sample type", "events", [1, "Analytic"], [2, "Sampled"]),
  decimal: choice("Decimal mark", "any", [".", "Point"], [",", "Comma"]),
  delimiter: choice("Delimiter", "any", [",", "Comma"], [";", "Semicolon"], ["\t", "Tab"], ["|", "Bar"]),
  headerRow: text("Header row", "any"),
  encoding: text("Encoding", "any"),
  skipBadRows: {
    label: "Bad rows",
    takers: ["any"],
    choices: [
      [undefined, "Refuse"],
      [true, "Set aside"],
    ],
  },
};

/** "Peril=WS; Peril=EQ" as the readers take it. */
function whereOf(text: string): Where {
  const where = new Map<string, string[]>();
  for (const condition of text.split(";").filter((part) => part.trim() !== "")) {
    const [, column, value] = /^([^=]+)=(.*)$/.exec(condition.trim()) ?? [];
    if (column === undefined)
      throw new ModelError("options.where", condition, "Column=value, with a semicolon before another");
    where.set(column.trim(), [...(where.get(column.trim()) ?? []), value]);
  }
  return Object.fromEntries(where);
}

function asTaken(option: string, value: unknown): unknown {
  if (option === "where" && value !== undefined) return whereOf(String(value));
  return option === "splice" && value === "none" ? false : value;
}

export function optionsFor(taker: Taker, given: Fields): Fields {
  const taken = Object.entries(given).filter(([name]) => FILE_OPTIONS[name].takers.includes(taker));
  return Object.fromEntries(taken.map(([name, value]) => [name, asTaken(name, value)]));
}

export const labelOf = (option: string): string => `“${FILE_OPTIONS[option]?.label ?? option}”`;

/** A sentence of the library, with the options that it advises under their labels. */
export const withLabels = (text: string): string =>
  text.replace(/(?<=\bset )\w+(?= (?:to|if) )/g, (name) => (Object.hasOwn(FILE_OPTIONS, name) ? labelOf(name) : name));
