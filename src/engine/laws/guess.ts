// Where to start the search for a sum's quantile. A good start saves making a second window.
import { log, pow } from "../../wasm/elementary.js";
import { normalTailInverse } from "../../wasm/special.js";
import { geometric } from "../arithmetic.js";
import type { Compound } from "../inversion/compound.js";
import { tailOfJumps } from "../measure/jumps.js";

const RATIO = 4;

/** The size that one jump passes with this probability, if each unit of the jumps' mass stands for one. */
function oneJumpQuantile(compound: Compound, tail: number): number {
  const sizes = Float64Array.from(geometric(compound.size(), RATIO, 16));
  const tails = tailOfJumps(compound.jumps, sizes);
  const beyond = tails.findIndex((mass) => mass <= tail);
  if (beyond <= 0) return sizes[beyond === 0 ? 0 : sizes.length - 1];
  return (
    sizes[beyond - 1] *
    pow(RATIO, log(tails[beyond - 1] / tail) / log(tails[beyond - 1] / Math.max(tails[beyond], 1e-9 * tail)))
  );
}

export function guessQuantile(
  compound: Compound,
  cumulant: (order: number) => number,
  tail: number,
  upper: boolean,
): number {
  const above = upper ? tail : 1 - tail;
  const z = (upper ? 1 : -1) * normalTailInverse(tail);
  const [mean, variance] = [cumulant(1), cumulant(2)];
  const normal = mean + z * Math.sqrt(variance);
  const light = compound.jumps.every(({ measure }) => measure.erlangs);
  if (light && variance < Infinity)
    return Math.max(normal + (z > 1 ? ((z * z - 1) * variance) / (4 * mean) : 0), 0.2 * mean);
  if (light) return compound.size();
  if (z < 0 && normal > 0.5 * mean) return normal;
  const jump = oneJumpQuantile(compound, above);
  if (!(mean < 1e3 * jump * Math.max(1, -compound.logZero()))) return jump;
  return z > 0 ? mean + Math.sqrt(jump * jump + z * z * Math.min(variance, jump * mean)) : 0.5 * mean;
}
