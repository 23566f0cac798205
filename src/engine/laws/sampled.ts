// Where the simulator plugs into the queries. Nothing here imports it, so a page that only prices does not carry it.
import { ModelError, SimulationNeeded } from "../../model/errors.js";
import type { Resolved } from "../../model/resolved.js";
import { remembered } from "../cache.js";
import { DEFAULT_EFFORT, type Effort, type Sampling } from "../estimate.js";
import type { Law } from "./law.js";

/** @param nominal Whether to leave claims undiscounted. */
export type Sampler = (model: Resolved, nominal: boolean, sampling: Sampling) => Law;

let sampler: Sampler | undefined;

export function setSampler(supplied: Sampler): void {
  sampler = supplied;
}

export function missingSimulator(): ModelError {
  const allowed = "a bundle that holds the simulator: import enableSimulation from shotnoise, and call it once";
  return new ModelError("options.method", "simulation", allowed);
}

export const sampledLaw: Sampler = (model, nominal, sampling) =>
  remembered(model, `sampled ${nominal} ${sampling.paths} ${sampling.seed}`, () => {
    if (sampler) return sampler(model, nominal, sampling);
    throw missingSimulator();
  });

/** Simulates only where the effort allows it and no route is exact. */
export function exactOrSimulated<T>(compute: (effort: Effort) => T, effort: Effort): T {
  if (!effort.sampling) return compute(effort);
  try {
    return compute({ ...DEFAULT_EFFORT, scale: effort.scale });
  } catch (error) {
    if (error instanceof SimulationNeeded) return compute(effort);
    throw error;
  }
}
