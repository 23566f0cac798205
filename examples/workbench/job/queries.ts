// What the page asks of a model.
import type { Job, Query } from "shotnoise";
import { isFields } from "./paths.js";

/** A job as the page holds it: it always lists its queries. */
export interface OpenJob extends Job {
  readonly queries: readonly Query[];
}

export const MOST_QUERIES = 200;
const MOST_NESTING = 64;

const HEADLINES: readonly Query[] = [{ type: "premium" }, { type: "quantile", at: 0.995 }, { type: "tvar", at: 0.995 }];
export const STANDARD_QUERIES: readonly Query[] = [
  ...HEADLINES,
  { type: "standardDeviation" },
  { type: "returnPeriod", at: [10, 100, 250] },
];

/** Whether the query fills one of the tiles at the top of the page. */
export const isHeadline = (query: Query, queries: readonly Query[]): boolean =>
  HEADLINES.some(({ type }) => query === queries.find((other) => other.type === type && !other.of));

function isTooDeep(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((item) => isTooDeep(item, levels - 1));
}

/**
 * Reads a job from a file or a link, and adds the queries that the tiles need. Only its outline is checked, so that a
 * wrong field is shown in the form, where it can be put right.
 */
export function parseJob(text: string): OpenJob {
  const job: unknown = JSON.parse(text);
  if (!isFields(job) || !isFields(job.model)) throw new Error('Expected a job: an object with a "model".');
  const { version = 1, title = "", queries = STANDARD_QUERIES } = job;
  if (version !== 1) throw new Error("The job is of another version than 1, and needs a later shotnoise.");
  if (typeof title !== "string") throw new Error('Expected text as the "title".');
  if (isTooDeep(job, MOST_NESTING)) throw new Error(`Expected at most ${MOST_NESTING} levels of nesting.`);
  if (!Array.isArray(queries) || !queries.every((query) => isFields(query) && typeof query.type === "string")) {
    throw new Error('Expected "queries" to be a list of objects, each with a "type".');
  }
  const missing = HEADLINES.filter(({ type }) => !queries.some((query) => query.type === type && !query.of));
  if (missing.length + queries.length > MOST_QUERIES) {
    throw new Error(`The page takes at most ${MOST_QUERIES} queries. Price this job with the command line.`);
  }
  return { version, ...(job as unknown as Job), queries: [...queries, ...missing] };
}
