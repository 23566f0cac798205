// The options of the readers and of the fit, as fields of a form.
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
  threshold: { ...text("Threshold", "fit"), blank: "0" },
  limit: { ...text("Capped at", "fit"), blank: "no cap" },
  start: { ...text("Start date", "fit"), blank: "yyyy-mm-dd" },
  end: { ...text("End date", "fit"), blank: "yyyy-mm-dd" },
  years: { ...text("Or years covered", "fit"), blank: "from dates" },
  kind: choice("The file holds", "page", ["events", "Events"], ["periods", "Periods"], ["losses", "Losses"]),
  column: text("Amount column", "losses"),
  dateColumn: text("Date column", "losses"),
  dateOrder: choice("Date order", "losses", ["dmy", "Day first"], ["mdy", "Month first"], ["ymd", "Year first"]),
  idColumn: text("Event column", "events", "periods"),
  rateColumn: text("Rate column", "events"),
  lossColumn: text("Loss column", "events", "periods"),
  deviationColumn: text("Deviation column", "events"),
  exposureColumn: text("Exposure column", "events"),
  secondaryUncertainty: choice("Secondary uncertainty", "events", [false, "Ignore it"]),
  duplicates: {
    ...choice("Repeated events", "events", ["add", "Add them"], ["separate", "Keep separate"]),
    takers: ["events", "periods"],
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

export const optionsFor = (taker: Taker, given: Fields): Fields =>
  Object.fromEntries(Object.entries(given).filter(([name]) => FILE_OPTIONS[name].takers.includes(taker)));
