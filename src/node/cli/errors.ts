// Every failure ends as one line on standard error, in the terms of the command line.
import util from "node:util";
import { AccuracyError, ModelError, printable } from "../../model/errors.js";
import { TableError } from "../../tables/errors.js";
import { isStartFailure } from "../../wasm/diagnose.js";
import { WorkerError } from "../pool/workers.js";
import { progress } from "./progress/index.js";

export const FAILED = 1;
export const WRONG_USAGE = 2;

/** A failure whose message is ready for the user. */
export class CommandError extends Error {}

/** Flags that are missing, or that do not go together. */
export class UsageError extends CommandError {}

/** The flag for a library option: `dateOrder` is `--date-order`. */
export const flagOf = (option: string): string => `--${option.replace(/[A-Z]/g, "-$&").toLowerCase()}`;

/** Advice in the library's sentences that names an option in passing. */
const ADVICE = [
  ["turn secondary uncertainty off", "give --no-secondary-uncertainty"],
  ["set the delimiter to", "set --delimiter to"],
  ["set start and end", "set --start and --end"],
  ["or else a rate", "or else --rate"],
  ["as years sets", "as --years sets"],
  ["as rate sets", "as --rate sets"],
];

const OPTION_IN_ADVICE =
  /(?<=\bset )(?:where|curve|duplicates|threshold|asOf|periods|column|[a-z]+Column)(?= (?:to|if) )/g;

export const withFlags = (text: string): string =>
  ADVICE.reduce((all, [from, to]) => all.replace(from, to), text.replace(OPTION_IN_ADVICE, flagOf));

/** What the system said, such as "no such file or directory". */
export function systemReason(error: unknown): string | undefined {
  const { errno = 0, message = "" } = (error ?? {}) as Partial<NodeJS.ErrnoException>;
  // Deno has no such map. It says "ENOENT: no such file or directory, open …", or "Broken pipe (os error 32)".
  const worded = /(?<=^E[A-Z]+: )[^,]+|^.+?(?= \(os error \d+\))/.exec(message)?.[0];
  return util.getSystemErrorMap?.().get(errno)?.[1] ?? worded;
}

export function messageOf(error: unknown): string {
  if (error instanceof TableError) return withFlags(error.explain(flagOf));
  if (error instanceof ModelError) {
    return withFlags(error.message.replace(/^options\.(\w+)(\[\d+\])?/, (_, option: string) => flagOf(option)));
  }
  if (error instanceof CommandError || error instanceof AccuracyError) return error.message;
  if (error instanceof WorkerError || isStartFailure(error)) return error.message;
  return systemReason(error) ?? `internal error: ${error instanceof Error ? error.message : String(error)}`;
}

/** A batch may complain of a million rows, and has no report. */
const MOST_KEPT_NOTES = 1000;
const notes: string[] = [];

/** What has been written to standard error, for a report to repeat. */
export const notesSoFar = (): readonly string[] => notes;

/** Writes one line to standard error. */
export function note(text: string): void {
  if (notes.length < MOST_KEPT_NOTES) notes.push(text);
  progress.hide();
  process.stderr.write(`shotnoise: ${printable(text)}\n`);
  progress.allow();
}

/** Reports a failure and sets the exit status. The command may go on. */
export function complain(error: unknown, file?: string): void {
  const place = file === undefined ? "" : `${file}: `;
  note(place + messageOf(error));
  process.exitCode = error instanceof UsageError ? WRONG_USAGE : FAILED;
}

/** Says that something was assumed. The exit status stays as it is. */
export function warn(message: string, file: string): void {
  note(`${file}: warning: ${message}`);
}

/** Does some work on a file, and puts the file's name before the message of any failure. */
export async function about<T>(file: string, work: () => T | Promise<T>): Promise<T> {
  progress.say(file);
  try {
    return await work();
  } catch (error) {
    throw error instanceof UsageError ? error : new CommandError(`${file}: ${messageOf(error)}`);
  }
}
