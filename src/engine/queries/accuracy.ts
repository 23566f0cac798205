// The accuracy contract: what is aimed at, what is accepted, and what is refused.
import * as v from "valibot";
import { AccuracyError } from "../../model/errors.js";
import { between, oneOf, record, wholeNumber } from "../../model/fields.js";
import { LIMITS } from "../../model/limits.js";
import { validate } from "../../model/validate.js";
import { remembered } from "../cache.js";
import { ACCEPTED, DEFAULT_EFFORT, meets, type Effort, type Estimate } from "../estimate.js";

export interface QueryOptions {
  /** A relative error that is promised. Without it, queries aim at 1e-8 and accept up to 1e-4 where that is out of reach. */
  readonly tolerance?: number;
  /**
   * Forces one route of inversion, though atoms always come from a lattice or a list. With `"simulation"`, the error is
   * three standard errors, and only a `tolerance` limits it.
   */
  readonly method?: "transform" | "lattice" | "simulation";
  /** Of a simulation. The default is 1,000,000, or fewer if a path has many claims. */
  readonly paths?: number;
  /** Of a simulation. The default is 1. */
  readonly seed?: number;
}

export const OPTION_FIELDS = {
  tolerance: v.optional(between(1e-16, 0.5, "a relative error from 1e-16 to 0.5")),
  method: v.optional(oneOf("transform", "lattice", "simulation")),
  paths: v.optional(wholeNumber(100, LIMITS.sampledPaths)),
  seed: v.optional(wholeNumber(0, Number.MAX_SAFE_INTEGER)),
};
const optionsSchema = record(OPTION_FIELDS);

export const checkOptions = (options: unknown): QueryOptions =>
  options === undefined ? {} : validate(optionsSchema, options, "options");

/** The relative error past which a result is refused. */
export const toleranceOf = ({ tolerance, method }: QueryOptions): number =>
  tolerance ?? (method === "simulation" ? Infinity : ACCEPTED);

/** Where a simulation asks an exact law for its control, more digits than these would be lost in its noise. */
const BESIDE_SIMULATION = { aim: 1e-6, enough: 1e-4 };

/** Equal options get one object, so that results can be kept under it. */
export function effortFor({ tolerance, method, paths, seed = 1 }: QueryOptions): Effort {
  if (method === "simulation")
    return remembered(effortFor, `${method} ${paths} ${seed}`, () => ({
      ...BESIDE_SIMULATION,
      sampling: { paths, seed },
    }));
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
export function accepted<T extends Estimate>(estimate: T, what: () => string, options: QueryOptions): T {
  const tolerance = toleranceOf(options);
  const isSimulated = tolerance === Infinity && estimate.error < Infinity;
  if (estimate.value === Infinity || isSimulated || meets(estimate, tolerance)) return estimate;
  throw new AccuracyError(
    what(),
    estimate.value,
    Number.isNaN(estimate.error) ? Infinity : estimate.error,
    Math.min(tolerance, 1),
  );
}
