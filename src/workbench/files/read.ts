// A dropped file as a job.
import {
  fitLosses,
  type Bootstrap,
  type Query,
  readEventLossTableWithReport,
  readLosses,
  readPeriodLossTable,
  TableError,
  tableKind,
  type Model,
  type RowGroup,
  type TableReport,
} from "../../index.js";
import { jobsIn } from "../../report/document/embedded-job.js";
import { unpackTable } from "../../tables/formats/index.js";
import { ALLOCATION } from "../job/offers.js";
import type { Fields } from "../job/paths.js";
import { parseJob, STANDARD_QUERIES, type OpenJob } from "../job/queries.js";
import { brief } from "../view/digits.js";
import { faultOf, type Fault, type Progress } from "../work/messages.js";
import { fitOf, intervalsOf, type Fit } from "./fit.js";
import { labelOf, optionsFor, withLabels, type TableKind } from "./options.js";

export interface ReadRequest {
  readonly file: File;
  readonly options: Fields;
}

export interface Reading {
  readonly job: OpenJob;
  readonly about: string;
  /** What was assumed, set aside or doubted. */
  readonly notes: readonly string[];
  readonly fit?: Fit;
}

export interface ReadUpdate {
  readonly progress?: Progress;
  /** Known before the table is read, so that its options can be offered if that fails. */
  readonly kind?: TableKind | "job";
  readonly reading?: Reading;
  /** For the fit of the last reading. */
  readonly bootstrap?: Bootstrap;
  readonly fault?: Fault;
}

const MOST_BYTES = 100_000_000;
const count = (value: number): string => value.toLocaleString("en");

function notesOf({ columns, setAside, adjusted, notes }: TableReport): string[] {
  const rows = (verb: string) => (group: RowGroup) =>
    `${count(group.count)} ${group.count === 1 ? "row" : "rows"} ${verb}, from row ${group.rows[0]}: ${group.reason}.`;
  const read = Object.entries(columns).map(([purpose, name]) => `${purpose} from “${name}”`);
  return [`Read ${read.join(", ")}.`, ...setAside.map(rows("set aside")), ...adjusted.map(rows("adjusted")), ...notes];
}

function* readTable(
  title: string,
  bytes: Uint8Array,
  given: Fields,
  assumed: readonly string[],
): Generator<ReadUpdate> {
  const kind = (given.kind as TableKind | undefined) ?? tableKind(bytes, optionsFor("any", given));
  yield { kind, progress: { doing: "Reading the table", share: 0.2 } };
  const options = { ...optionsFor("any", given), ...optionsFor(kind, given) };
  const notesWith = (report: TableReport): string[] => [...assumed, ...notesOf(report)].map(withLabels);
  const isSplit = kind !== "losses" && given.by !== undefined;
  // Layers on a table are on each event, however many parts it has.
  const whole = (model: Model): Model => (isSplit ? { type: "byEvent", model } : model);
  const queries: readonly Query[] = [...STANDARD_QUERIES, ...(isSplit ? [ALLOCATION] : [])];
  const jobOf = (model: Model): OpenJob => ({ version: 1, title, model, queries });
  const loadable = (model: Model): OpenJob => jobOf({ type: "esscher", model, psi: 1 });
  if (kind === "events") {
    const { model, events, rate, report } = readEventLossTableWithReport(bytes, options);
    const about = `An event loss table of ${count(events)} events, with ${brief(rate)} expected in a year.`;
    yield { reading: { job: loadable(whole(model)), about, notes: notesWith(report) } };
  } else if (kind === "periods") {
    const { model, periods, report } = readPeriodLossTable(bytes, options);
    const about = `A period loss table of ${count(periods)} periods.`;
    yield { reading: { job: jobOf(whole(model)), about, notes: notesWith(report) } };
  } else {
    const losses = readLosses(bytes, options);
    yield { progress: { doing: `Fitting ${count(losses.amounts.length)} losses`, share: 0.5 } };
    const fitting = optionsFor("fit", given);
    const fitted = fitLosses(losses, fitting);
    const { model, threshold, recordedShare } = fitted;
    const job = { ...loadable(model), ...(threshold > 0 && recordedShare === 1 && { threshold }) };
    const about = `A model fitted to ${count(losses.amounts.length)} losses.`;
    const reading = { job, about, notes: notesWith(losses.report), fit: fitOf(fitted) };
    yield { reading, progress: { doing: "Resampling the losses", share: 0.7 } };
    const bootstrap = intervalsOf(losses, fitting, fitted);
    if (bootstrap) yield { bootstrap };
  }
}

/** The text of a file that opens as JSON does, in UTF-8 or, as Windows shells write it, UTF-16. Or a report's job. */
function jsonIn(bytes: Uint8Array): string | undefined {
  const jobs = jobsIn(bytes);
  if (jobs && jobs.length !== 1) throw new Error(`Expected a report of one job, and this page holds ${jobs.length}.`);
  if (jobs) return jobs[0];
  const [first, second] = bytes;
  const decoder = new TextDecoder(
    first + second === 0xff + 0xfe ? (first === 0xff ? "utf-16le" : "utf-16be") : "utf-8",
  );
  return /^\s*(\{|\[\s*\{)/.test(decoder.decode(bytes.slice(0, 1000))) ? decoder.decode(bytes) : undefined;
}

function faultOfTable(error: TableError): Fault {
  const message = withLabels(error.explain(labelOf));
  return { message, advice: message, path: error.option && `options.${error.option}` };
}

export async function* read({ file, options }: ReadRequest): AsyncGenerator<ReadUpdate> {
  const tooLarge = new Error("The page takes files of up to 100 MB, unpacked. Use the command line for this one.");
  if (file.size > MOST_BYTES) throw tooLarge;
  yield { progress: { doing: "Opening the file", share: 0 } };
  try {
    const sheet = options.sheet as string | number | undefined;
    const { contents: bytes, notes } = await unpackTable(await file.arrayBuffer(), { sheet });
    if (bytes.length > MOST_BYTES) throw tooLarge;
    const json = jsonIn(bytes);
    if (json === undefined) return yield* readTable(file.name, bytes, options, notes);
    yield { kind: "job" };
    const job = parseJob(json);
    yield { reading: { job: { ...job, title: job.title || file.name }, about: "A job file.", notes: [] } };
  } catch (error) {
    yield { fault: error instanceof TableError ? faultOfTable(error) : faultOf(error) };
  }
}
