// A model made ready once, to run any range of its paths.
import * as v from "valibot";
import { record, wholeNumber } from "../model/fields.js";
import { validateModel } from "../model/models.js";
import { resolve } from "../model/resolve.js";
import type { Model } from "../model/types.js";
import { MOST_PATHS_AT_ONCE, runPaths, type PathColumns } from "../wasm/simulation.js";
import { SIMULATION_LIMITS } from "./limits.js";
import { planOf } from "./plan.js";
import { tailIndexOf } from "./tails.js";
import { treeOf, type Tree } from "./tree.js";
import { workOf } from "./work.js";

/** Short enough for the engine to swap in optimised code between calls. */
const POINTS_AT_ONCE = 100_000;

export interface SimulationOptions {
  readonly paths: number;
  /** A whole number from 0 to 2^53 − 1. */
  readonly seed: number;
  /** The number of the first path, 0 by default. A path depends only on the model, the seed and its number. */
  readonly firstPath?: number;
}

export const seedSchema = wholeNumber(0, Number.MAX_SAFE_INTEGER);
export const pathSchema = wholeNumber(0, 1e15);
export const optionsSchema = record({
  paths: wholeNumber(1, SIMULATION_LIMITS.paths),
  seed: seedSchema,
  firstPath: v.optional(pathSchema),
});

export interface PreparedSimulation {
  /** About the cost of one path, in claims and shots. */
  readonly work: number;
  /** Moments of the total below this order are finite. */
  readonly tailIndex: number;
  /** Fills the columns with the paths from `firstPath` on. Largest claims are after layers, before discounting. */
  run(seed: number, firstPath: number, columns: PathColumns): void;
}

export const treeOfModel = (model: Model): Tree => treeOf(resolve(validateModel(model)));

export function prepareTree(tree: Tree): PreparedSimulation {
  const work = workOf(tree);
  const plan = planOf(tree);
  const chunk = Math.min(Math.ceil(POINTS_AT_ONCE / work), MOST_PATHS_AT_ONCE);
  return {
    work,
    tailIndex: tailIndexOf(tree),
    run(seed, firstPath, columns) {
      const paths = columns.totals.length;
      for (let done = 0; done < paths; done += chunk) {
        runPaths(plan, { seed, firstPath: firstPath + done, count: Math.min(chunk, paths - done) }, columns, done);
      }
    },
  };
}

/** Checks the model. The caller checks seeds and path numbers, with `optionsSchema`. */
export const prepareSimulation = (model: Model): PreparedSimulation => prepareTree(treeOfModel(model));
