import { isUtf8 } from "node:buffer";
import { describe } from "../../model/errors.js";
import { jobsIn } from "../../report/document/embedded-job.js";
import { decodeText } from "../../tables/decode.js";
import { TableError } from "../../tables/errors.js";
import { gathered, gunzipped } from "../../tables/formats/unpack.js";
import { packingOf } from "../../tables/signatures.js";
import { CommandError, warn } from "./errors.js";
import { nameOf, readInput } from "./input.js";
import { parseJson } from "./json.js";

/** Room for a severity with the most outcomes that a model may have. */
export const MAX_JOB_BYTES = 100_000_000;

/** A job whose fields have not been checked. */
export type JobFile = Readonly<Record<string, unknown>>;

function textOf(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch (error) {
    if (!(error instanceof TableError)) throw error;
    // The readers' advice is about tables.
    const advice = packingOf(bytes) ? ". A table goes after --elt, or to shotnoise fit" : "";
    throw new CommandError(`${error.problem.split(":")[0]}, not JSON in UTF-8${advice}`);
  }
}

/** A report stands for the job that it holds. */
function jobText(bytes: Uint8Array): string {
  const jobs = jobsIn(bytes) ?? [textOf(bytes)];
  if (jobs.length === 1) return jobs[0];
  throw new CommandError(`this page holds ${jobs.length || "no"} jobs: expected a job in JSON, or the report of one`);
}

/** The job in the bytes of a file. */
export function parseJob(bytes: Uint8Array): JobFile {
  const text = jobText(bytes);
  if (text.trim() === "") throw new CommandError("the file is empty: expected a job in JSON");
  if (/^[^{[\n]*[,;\t][^{[\n]*\n[^{]*$/.test(text.slice(0, 1000))) {
    throw new CommandError("this looks like a table, not a job in JSON: give it after --elt, or to shotnoise fit");
  }
  const job = parseJson(text);
  if (typeof job !== "object" || job === null || Array.isArray(job)) {
    throw new CommandError(`the file holds ${describe(job)}: expected one job, an object with a "model"`);
  }
  if ("type" in job) throw new CommandError('the file holds a model, not a job: put it inside { "model": … }');
  return job as JobFile;
}

/** Reads a job from a path, or from standard input for `-`, in UTF-8 or UTF-16 with or without a byte-order mark. */
export async function readJobFile(path: string): Promise<JobFile> {
  let bytes = await readInput(path, MAX_JOB_BYTES);
  if (packingOf(bytes) === "gzip") bytes = await gathered(gunzipped([bytes]), MAX_JOB_BYTES);
  // JSON in UTF-16 has zero bytes, and JSON in a code page has none.
  if (!bytes.includes(0) && !isUtf8(bytes)) {
    warn("read as Windows-1252, so titles and labels may be garbled: save the file as UTF-8", nameOf(path));
  }
  return parseJob(bytes);
}
