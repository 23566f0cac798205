// Where the simulator plugs into ruin. Nothing here imports it, so a page that only prices does not carry it.
import type { Resolved } from "../../model/resolved.js";
import type { Curve } from "../../model/types.js";
import type { Sampling } from "../estimate.js";
import { missingSimulator } from "../laws/sampled.js";
import type { RuinCurve } from "./surplus.js";

export interface RuinProblem {
  /** The claims up to a time, at their worth at time 0. */
  claimsBy(time: number): Resolved;
  readonly premiumRate: number;
  readonly interest: Curve;
  readonly horizon?: number;
}

type RuinSampler = (problem: RuinProblem, sampling: Sampling) => RuinCurve;

let sampler: RuinSampler | undefined;

export function setRuinSampler(supplied: RuinSampler): void {
  sampler = supplied;
}

export const simulatedRuin: RuinSampler = (problem, sampling) => {
  if (sampler) return sampler(problem, sampling);
  throw missingSimulator();
};
