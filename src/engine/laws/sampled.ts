// Where the simulator plugs into the queries. Nothing here imports it, so a page that only prices does not carry it.
import { ModelError, SimulationNeeded } from "../../model/errors.js";
import type { Resolved } from "../../model/resolved.js";
import { remembered } from "../cache.js";
import { ACCEPTED, DEFAULT_EFFORT, meets, type Effort, type Estimate, type Sampling } from "../estimate.js";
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

/** Simulates only where the effort allows it, and no route is exact or the exact one cannot keep the promise. */
export function exactOrSimulated(
  compute: (effort: Effort) => Estimate,
  effort: Effort,
  exactEffort = DEFAULT_EFFORT,
): Estimate {
  if (!effort.sampling) return compute(effort);
  try {
    const result = compute(exactEffort);
    if (result.value === Infinity || meets(result, exactEffort.tolerance ?? ACCEPTED)) return result;
  } catch (error) {
    if (!(error instanceof SimulationNeeded)) throw error;
  }
  return compute(effort);
}
