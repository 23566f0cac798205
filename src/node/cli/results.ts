// Computes the answers of `price` one at a time, and writes each in the forms that the flags ask for.
import { dataOf, type Answer } from "../../report/answer.js";
import { textOf } from "../../report/columns.js";
import { counted, plain } from "../../report/digits.js";
import type { Chapter } from "../../report/document/document.js";
import { intervalLines } from "../../report/intervals.js";
import { abridged, CSV_HEADER, csvRows } from "../../report/results.js";
import { csvLine } from "../../tables/write-csv.js";
import { CommandError, complain } from "./errors.js";
import { STANDARD } from "./input.js";
import { resultsLine } from "./json.js";
import { inBlocks, isClosedPipe, print, type Block, type Write } from "./output.js";
import type { Pricing } from "./pricing.js";
import { progress } from "./progress/index.js";
import { wantsReport, type ReportFlags } from "./report/flags.js";

export interface ResultFlags extends ReportFlags {
  readonly json?: boolean;
  readonly csv?: string;
}

/** Where a job came from. */
interface Origin {
  /** For people. */
  readonly file: string;
  /** As it was given. */
  readonly path: unknown;
  readonly tableName: readonly string[];
}

/** Past this, the report itself shows which results failed. */
const MOST_COMPLAINTS = 20;

export function complainOfFailures(answers: readonly Answer[], file: string): void {
  const messages = [...new Set(answers.flatMap(({ failure }) => failure?.message ?? []))];
  const more = messages.length - MOST_COMPLAINTS;
  for (const message of [...messages.slice(0, MOST_COMPLAINTS), ...(more > 0 ? [`${more} more results failed`] : [])]) {
    complain(new CommandError(message), file);
  }
}

function* csvLines(file: string, answer: Answer): Generator<string> {
  for (const row of csvRows(file, [answer])) yield csvLine(row);
}

export class Results {
  private jobs = 0;
  private readonly chapters: Chapter[] = [];
  private cautions: readonly string[] = [];

  /** @param sheet Takes the CSV. */
  constructor(
    private readonly flags: ResultFlags,
    private readonly sheet?: Write,
  ) {}

  async add(pricing: Pricing, { file, path, tableName }: Origin): Promise<void> {
    const { job, table, pending } = pricing;
    const { title } = job;
    const line = this.flags.json ? resultsLine({ file: path, title, table }) : undefined;
    const shown = inBlocks((text) => this.show(text));
    const answers: Answer[] = [];
    if (this.jobs++ === 0) await this.sheet?.(csvLine(CSV_HEADER));
    if (line) await shown.write(line.start);
    for (const compute of pending) {
      progress.say(`${file}: ${plain(answers.length)} of ${counted(pending.length, "result")}`);
      const answer = compute();
      if (line) await shown.write(line.item(dataOf(answer)));
      await this.sheet?.(csvLines(file, answer));
      answers.push(abridged(answer));
    }
    const isReported = wantsReport(this.flags);
    const uncertainty = line || isReported || this.flags.csv !== STANDARD ? pricing.uncertainty?.(answers) : undefined;
    const names = [...new Set([file, ...tableName])];
    if (line) await shown.write(line.end({ uncertainty }));
    else if (this.flags.csv === STANDARD) await print(textOf(pricing.cautions), process.stderr);
    else {
      const heading = [...(title ? [title] : []), names.join(" on ")];
      await shown.write(textOf([...(this.jobs > 1 ? ["", ""] : []), ...heading, "", ...pricing.lines(answers)]));
      if (uncertainty) await shown.write(textOf(["", ...intervalLines("Sampling error", uncertainty)]));
    }
    await shown.flush();
    complainOfFailures(answers, file);
    if (!isReported) return;
    const { priceChapter } = await import("./report/chapters.js");
    this.chapters.push(priceChapter(pricing, answers, names, uncertainty));
    // The jobs of one run share their table.
    this.cautions = pricing.cautions;
  }

  /** Writes the files of --html and --xlsx, if any job was priced for them. */
  async writeReport(inputs: readonly (string | undefined)[]): Promise<void> {
    if (this.chapters.length === 0) return;
    const { writeReport } = await import("./report/chapters.js");
    await writeReport(this.flags, inputs, this.chapters, this.cautions);
  }

  /** A reader that stops early, as `head` does, must not cost the files. */
  private async show(text: Block): Promise<void> {
    try {
      await print(text);
    } catch (error) {
      if (!(this.sheet || wantsReport(this.flags)) || !isClosedPipe(error)) throw error;
    }
  }
}
