import type { Estimate, Method } from "../engine/estimate.js";
import { accepted, type QueryOptions } from "../engine/queries/accuracy.js";

/** What every contract returns. */
export interface Priced {
  readonly price: number;
  /** The estimate of the price's absolute error. */
  readonly error: number;
  readonly method: Method;
}

/** @throws {AccuracyError} If the error is past the promise. */
export function priced(estimate: Estimate, what: string, options: QueryOptions): Priced {
  const { value, error, method } = accepted(estimate, () => what, options);
  return { price: value, error, method };
}
