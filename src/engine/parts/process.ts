import type { Process } from "../../model/resolved.js";
import { claimsOf } from "../sources/claims.js";
import { coxClaimsOf, steadyCoxPart } from "./cox.js";
import { timedCoxPart } from "./cox-timed.js";
import type { Part } from "./part.js";
import { claimsPart } from "./poisson.js";
import { shotNoiseParts } from "./shot-noise.js";

/**
 * A process as a random part and a known amount.
 * @param nominal Whether to leave claims undiscounted.
 */
export function partOfProcess(process: Process, level: number, nominal = false): { part: Part; shift: number } {
  const { model } = process;
  if (model.type === "shotNoise") return shotNoiseParts(process, model, level);
  const claims = claimsOf(process, nominal);
  const { arrivals } = model;
  if (!("rate" in arrivals)) throw new Error(`The engine has no count law of type ${arrivals.type}.`);
  if (arrivals.type !== "cox") return { part: claimsPart(process, claims, arrivals, level), shift: 0 };
  const cox = coxClaimsOf(process, claims, arrivals);
  const steady = claims.timeline.end === 0 || (claims.nominal && typeof claims.severity !== "function");
  return { part: steady ? steadyCoxPart(cox, level) : timedCoxPart(cox, level), shift: 0 };
}
