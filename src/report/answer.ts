import type { Result } from "../jobs/evaluate.js";
import type { Query } from "../jobs/job.js";

export interface Failure {
  /** `"ModelError"`, `"AccuracyError"` or `"Error"`. */
  readonly name: string;
  readonly message: string;
  /** What an `AccuracyError` found. */
  readonly best?: { readonly value: number; readonly error: number };
}

/** What came of one thing that a job asks: a result or a failure. */
export interface Answer {
  readonly query: Query;
  readonly at?: number;
  /** That of the job, if it has one. */
  readonly tolerance?: number;
  readonly result?: Result;
  readonly failure?: Failure;
}

/** An answer for a program: the result as `evaluate` gives it, or the same heading with a null value. */
export function dataOf({ query: { type, label, of }, at, result, failure }: Answer): object {
  return result ?? { type, at, label, of, value: null, failure };
}
