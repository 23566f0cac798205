// Streams rows through the workers to standard output, in order.
import { createReadStream } from "node:fs";
import type { Readable } from "node:stream";
import { checkShallow } from "../../../batch/batch.js";
import { checkedJob, planOf } from "../../../batch/plan.js";
import type { Job } from "../../../jobs/job.js";
import { record } from "../../../model/fields.js";
import { counted, plain } from "../../../report/digits.js";
import { TABLE_LIMITS, TABLE_OPTIONS } from "../../../tables/options.js";
import { share } from "../../pool/shared.js";
import { Threads, workersSchema, type Run } from "../../pool/threads.js";
import { about, CommandError, flagOf, messageOf, note, UsageError, warn } from "../errors.js";
import { given } from "../flags.js";
import { nameOf, STANDARD, standardInput } from "../input.js";
import { MAX_JOB_BYTES, readJobFile } from "../job-file.js";
import { checkOutput, isClosedPipe, OutputError, print } from "../output.js";
import { progress } from "../progress/index.js";
import { unpackedInput } from "../table-file.js";
import { openCsv, type CsvOptions } from "./csv-book.js";
import { jobRows } from "./job-rows.js";
import { linesOf } from "./lines.js";
import type { Rows, timed } from "./rows.js";

export interface BatchFlags extends CsvOptions {
  readonly template?: string;
  readonly sheet?: string;
  readonly workers?: number;
}

interface Book {
  readonly rows: AsyncIterable<Rows>;
  price(rows: Rows): Promise<ReturnType<typeof timed>>;
}

/** A task this long hides the cost of sending it, and still lets the workers finish together. */
const TASK_MILLISECONDS = 40;
const MOST_ROWS_IN_A_TASK = 1024;
/** How long a signal waits for a row that is being written, in case its reader has stopped reading. */
const GRACE_MILLISECONDS = 1000;
const SIGNALS = ["SIGINT", "SIGTERM"] as const;
const flagsSchema = record({ ...TABLE_OPTIONS, workers: workersSchema });

function checkFlags(path: string, flags: BatchFlags): void {
  const [csvFlag] = Object.keys(given(flags, ["keep", "sheet", "delimiter", "decimal", "headerRow"]));
  if (csvFlag && flags.template === undefined)
    throw new UsageError(`${flagOf(csvFlag)} is for a CSV: give --template too`);
  if (path === STANDARD && flags.template === STANDARD) {
    throw new UsageError("standard input can hold the rows or the template, not both");
  }
  try {
    checkShallow(flagsSchema, given(flags, ["workers", "encoding", "delimiter", "decimal", "headerRow"]));
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

async function readTemplate(path: string): Promise<Job> {
  const job = checkedJob(await readJobFile(path));
  planOf({ job, names: [] });
  return job;
}

async function openBook(
  path: string,
  input: Readable,
  job: Job | undefined,
  flags: BatchFlags,
  run: Run,
): Promise<Book> {
  const onGuess = (line: number): void =>
    warn(
      `line ${line} and any others that are not UTF-8 were read as Windows-1252, and may be garbled: set --encoding`,
      nameOf(path),
    );
  const lines = linesOf(unpackedInput(input, path, flags.sheet), job ? TABLE_LIMITS.rowLength : MAX_JOB_BYTES, {
    encoding: flags.encoding,
    onGuess,
  });
  if (!job) return { rows: jobRows(lines), price: (rows) => run("jobRows", rows) };
  const { book, heading, headerRow, rows } = await openCsv(job, lines, flags, (message) => warn(message, nameOf(path)));
  if (headerRow > 1) note(`the header is in row ${headerRow}, and what is above it was left out`);
  await print(heading);
  const shared = share(book, "template");
  return { rows, price: (rows) => run("csvRows", shared, rows) };
}

async function* inTasks(pieces: AsyncIterable<Rows>, size: () => number): AsyncGenerator<Rows> {
  for await (const { texts, lines } of pieces) {
    for (let start = 0, end; start < texts.length; start = end) {
      end = start + size();
      yield { texts: texts.slice(start, end), lines: lines.slice(start, end) };
    }
  }
}

export async function runBatch(path: string, flags: BatchFlags): Promise<void> {
  const { template } = flags;
  checkFlags(path, flags);
  checkOutput(undefined, [path, template]);
  const job = template === undefined ? undefined : await about(nameOf(template), () => readTemplate(template));
  const input = path === STANDARD ? standardInput() : createReadStream(path);
  const [threads, interruption] = [new Threads(flags.workers), new AbortController()];
  const interrupt = (signal: NodeJS.Signals): void => {
    interruption.abort(signal);
    setTimeout(() => process.kill(process.pid, signal), GRACE_MILLISECONDS).unref();
  };
  for (const signal of SIGNALS) process.once(signal, interrupt);
  let [size, done, failed, writing] = [1, 0, 0, Promise.resolve()];
  let firstFailure: string | undefined;
  try {
    await threads.session(interruption.signal, async (run) => {
      const book = await openBook(path, input, job, flags, run);
      const tasks = inTasks(book.rows, () => size);
      await threads.inOrder(tasks, book.price, ({ text, failures, milliseconds }, { texts: { length } }) => {
        interruption.signal.throwIfAborted();
        size = Math.min(Math.ceil((length * TASK_MILLISECONDS) / milliseconds), 2 * size, MOST_ROWS_IN_A_TASK);
        done += length;
        failed += failures.length;
        firstFailure ??= failures[0];
        progress.say(counted(done, "row") + (failed > 0 ? `, ${plain(failed)} failed` : ""));
        return (writing = print(text));
      });
    });
  } catch (error) {
    // A row that is being written is finished first.
    await writing;
    if (isClosedPipe(error) || error instanceof OutputError) throw error;
    if (!interruption.signal.aborted) throw new CommandError(`${nameOf(path)}: ${messageOf(error)}`);
  } finally {
    input.destroy();
    await threads.close();
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
  if (interruption.signal.aborted) {
    note(`stopped after ${counted(done, "row")}`);
    progress.stop();
    // Dying of the signal lets a shell's loop stop too.
    process.kill(process.pid, interruption.signal.reason as NodeJS.Signals);
  } else if (firstFailure !== undefined) {
    const count = `${plain(failed)} of ${counted(done, "row")} failed`;
    throw new CommandError(`${nameOf(path)}: ${count}, the first at ${firstFailure}`);
  }
}
