// What the page asks of a model.
import type { Job, Query } from "../../index.js";
import { isFields } from "./paths.js";

/** A job as the page holds it: it always lists its queries. */
export interface OpenJob extends Job {
  readonly queries: readonly Query[];
}

export const MOST_QUERIES = 200;
/** A longer list, such as the losses of an event table, is counted in the form and not shown. */
export const MOST_ITEMS = 24;
const MOST_FIELDS = 5000;
const MOST_NESTING = 64;
const USE_COMMAND = "Price this job with the command line.";

const HEADLINES: readonly Query[] = [{ type: "premium" }, { type: "quantile", at: 0.995 }, { type: "tvar", at: 0.995 }];
export const STANDARD_QUERIES: readonly Query[] = [
  ...HEADLINES,
  { type: "standardDeviation" },
  { type: "returnPeriod", at: [10, 100, 250] },
];

/** Whether the query fills one of the tiles at the top of the page. */
export const isHeadline = (query: Query, queries: readonly Query[]): boolean =>
  HEADLINES.some(({ type }) => query === queries.find((other) => other.type === type && !other.of));

/** The values that would get a field in the form, or Infinity past the limit on nesting. */
function fieldCount(value: unknown, levels: number): number {
  if (typeof value !== "object" || value === null) return 1;
  if (levels === 0) return Infinity;
  const count = Object.values(value).reduce((sum: number, item) => sum + fieldCount(item, levels - 1), 1);
  return Array.isArray(value) && value.length > MOST_ITEMS && count < Infinity ? 1 : count;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new Error(`The job is not valid JSON: ${(cause as Error).message}.`, { cause });
  }
}

/**
 * Reads a job from a file or a link, and adds the queries that the tiles need. Only its outline is checked, so that a
 * wrong field is shown in the form, where it can be put right.
 */
export function parseJob(text: string): OpenJob {
  const job = parseJson(text);
  if (!isFields(job) || !isFields(job.model)) throw new Error('Expected a job: an object with a "model".');
  const { version = 1, title = "", queries = STANDARD_QUERIES } = job;
  if (version !== 1) throw new Error("The job is of another version than 1, and needs a later shotnoise.");
  if (typeof title !== "string") throw new Error('Expected text as the "title".');
  if (!Array.isArray(queries) || !queries.every((query) => isFields(query) && typeof query.type === "string")) {
    throw new Error('Expected "queries" to be a list of objects, each with a "type".');
  }
  const missing = HEADLINES.filter(({ type }) => !queries.some((query) => query.type === type && !query.of));
  if (missing.length + queries.length > MOST_QUERIES) {
    throw new Error(`The page takes at most ${MOST_QUERIES} queries. ${USE_COMMAND}`);
  }
  const fields = [{ ...job, queries: [] }, ...queries].reduce((sum, part) => sum + fieldCount(part, MOST_NESTING), 0);
  if (fields === Infinity) throw new Error(`Expected at most ${MOST_NESTING} levels of nesting.`);
  if (fields > MOST_FIELDS) throw new Error(`The page takes at most ${MOST_FIELDS} fields. ${USE_COMMAND}`);
  return { version, ...(job as unknown as Job), queries: [...queries, ...missing] };
}
