// The accuracy contract: what is aimed at, what is accepted, and what is refused.
import * as v from "valibot";
import { AccuracyError } from "../../model/errors.js";
import { between, oneOf, record } from "../../model/fields.js";
import { validate } from "../../model/validate.js";
import { remembered } from "../cache.js";
import { ACCEPTED, DEFAULT_EFFORT, meets, type Effort, type Estimate } from "../estimate.js";

export interface QueryOptions {
  /** A relative error that is promised. Without it, queries aim at 1e-8 and accept up to 1e-4 where that is out of reach. */
  readonly tolerance?: number;
  /** Forces one route of inversion. Atoms always come from a lattice or a list. */
  readonly method?: "transform" | "lattice";
}

export const OPTION_FIELDS = {
  tolerance: v.optional(between(1e-16, 0.5, "a relative error from 1e-16 to 0.5")),
  method: v.optional(oneOf("transform", "lattice")),
};
const optionsSchema = record(OPTION_FIELDS);

export const checkOptions = (options: unknown): QueryOptions =>
  options === undefined ? {} : validate(optionsSchema, options, "options");

/** Equal options get one object, so that results can be kept under it. */
export function effortFor({ tolerance, method }: QueryOptions): Effort {
  if (tolerance === undefined && !method) return DEFAULT_EFFORT;
  return remembered(effortFor, method ? `${method} ${tolerance}` : tolerance, () => {
    if (tolerance === undefined) return { ...DEFAULT_EFFORT, route: method };
    // Some room is left for the errors that are added after an inversion.
    const aim = 0.95 * tolerance;
    return { aim, enough: aim, route: method, tolerance };
  });
}

/**
 * @param what Names the result in an error.
 * @throws {AccuracyError} If its error is past the promise.
 */
export function accepted<T extends Estimate>(
  estimate: T,
  what: () => string,
  { tolerance = ACCEPTED }: QueryOptions,
): T {
  if (estimate.value === Infinity || meets(estimate, tolerance)) return estimate;
  throw new AccuracyError(what(), estimate.value, Number.isNaN(estimate.error) ? Infinity : estimate.error, tolerance);
}
