import { describe } from "../../model/errors.js";
import { decodeText } from "../../tables/decode.js";
import { TableError } from "../../tables/errors.js";
import { CommandError } from "./errors.js";
import { readInput } from "./input.js";
import { parseJson } from "./json.js";

/** Room for a severity with the most outcomes that a model may have. */
export const MAX_JOB_BYTES = 100_000_000;

/** A job whose fields have not been checked. */
export type JobFile = Readonly<Record<string, unknown>>;

function textOf(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch (error) {
    // The readers' advice is about spreadsheets.
    throw error instanceof TableError ? new CommandError(`${error.problem.split(":")[0]}, not JSON in UTF-8`) : error;
  }
}

/** Reads a job from a path, or from standard input for `-`, in UTF-8 or UTF-16 with or without a byte-order mark. */
export async function readJobFile(path: string): Promise<JobFile> {
  const text = textOf(await readInput(path, MAX_JOB_BYTES));
  if (text.trim() === "") throw new CommandError("the file is empty: expected a job in JSON");
  if (/^[^{[\n]*[,;\t][^{[\n]*\n[^{]*$/.test(text.slice(0, 1000))) {
    throw new CommandError("this looks like a table, not a job in JSON: give it after --elt, or to shotnoise fit");
  }
  const job = parseJson(text);
  if (typeof job === "object" && job !== null && !Array.isArray(job)) return job as JobFile;
  throw new CommandError(`the file holds ${describe(job)}: expected one job, an object with a "model"`);
}
