// Ruin at any time, for Poisson claims.
import { log } from "../../wasm/elementary.js";
import { evaluateTable } from "../../wasm/panels.js";
import { cached } from "../arithmetic.js";
import { deepestLoss, deepestLossWithInterest } from "../drivers/deepest-loss.js";
import { eased, meets, SMALLEST_TAIL, type Effort, type Estimate } from "../estimate.js";
import { FAR_TAIL } from "../inversion/planner.js";
import type { Law } from "../laws/law.js";
import { massOf, momentOf, typicalSize } from "../measure/measure.js";
import { claimTail, measureOfDensity, type ClaimTail } from "./claim-tail.js";
import { claimsInLayer, lawOfFactor, type RuinCurve, type Surplus } from "./surplus.js";

const [LAST_QUICK_LEVEL, LAST_LEVEL] = [2, 4];
// Fewer levels of capital than this are quicker to read one by one than off a grid.
const FEWEST_ON_GRID = 8;

export const certainly =
  (value: number): RuinCurve =>
  (capitals) =>
    Array.from(capitals, () => ({ value, error: 0, method: "closedForm" }));

function tailsOf(law: Law, capitals: Float64Array, effort: Effort): Estimate[] {
  if (capitals.length < FEWEST_ON_GRID) return Array.from(capitals, (x) => law.probability(x, true, effort));
  const { survival, errors, error, method } = law.curve(capitals, effort, true);
  return Array.from(survival, (value, i) => {
    const read = { value, error: Math.max(errors?.[i] ?? error, 1e-13 * value), method };
    const isSound = value >= 0 && value <= 1 && (value > FAR_TAIL || meets(read, effort.aim));
    return isSound ? { ...read, scale: SMALLEST_TAIL } : law.probability(capitals[i], true, effort);
  });
}

/** What smoothing has taken from the integral of the claims' tail above each size. */
function smoothedAway(tail: ClaimTail, sizes: Float64Array): Float64Array {
  const smooth = measureOfDensity(tail, tail.values, 0).table?.(0);
  const end = tail.edges[tail.edges.length - 1];
  return evaluateTable(smooth as NonNullable<typeof smooth>, sizes).map((kept, i) =>
    sizes[i] < end ? claimsInLayer(tail.claims, sizes[i], end).value - kept : 0,
  );
}

/** @param interest A constant force. */
export function ultimateRuin({ claims, premiumRate }: Surplus, interest: number): RuinCurve {
  const mean = momentOf(claims, 1);
  const margin = premiumRate - mean.value;
  // Under negative interest the surplus is bounded, so some run of claims is sure to exhaust it.
  if (interest < 0 || (interest === 0 && !(margin > 4 * Number.EPSILON * premiumRate))) return certainly(1);
  const finest =
    interest > 0 ? Math.min(typicalSize(claims), premiumRate / (massOf(claims) + 60 * interest)) : Infinity;
  const levels = new Map<number, { tail: ClaimTail; law: Law }>();
  const at = (level: number, effort: Effort): { tail: ClaimTail; law: Law } =>
    cached(levels, level, () => {
      const tail = claimTail(claims, level, finest);
      const factor =
        interest > 0 ? deepestLossWithInterest(tail, premiumRate, interest, level) : deepestLoss(tail, margin);
      return { tail, law: lawOfFactor(factor, effort) };
    });
  const read = (level: number, capitals: Float64Array, effort: Effort): Estimate[] => {
    const { tail, law } = at(level, effort);
    const tails = tailsOf(law, capitals, tail.isSmoothed ? eased(effort, 8) : effort);
    // Only ruin by a single claim feels the steps that were smoothed, and that term is known.
    const missed = tail.isSmoothed ? smoothedAway(tail, capitals) : undefined;
    const safe = missed ? law.probability(0, false, effort).value : 0;
    return tails.map((ruin, i) => {
      const value = ruin.value + (missed ? (safe * missed[i]) / (premiumRate + interest * capitals[i]) : 0);
      // The margin is a difference, and the exponent of a remote ruin is in proportion to it.
      const fromMargin = interest === 0 && value > 0 ? (mean.error / margin) * value * Math.abs(log(value)) : 0;
      return { ...ruin, value: Math.min(Math.max(value, 0), 1), error: ruin.error + fromMargin };
    });
  };
  return (capitals, effort) => {
    let coarse = read(0, capitals, effort);
    if (interest === 0 && !at(0, effort).tail.isSmoothed) return coarse;
    for (let level = 1; ; level++) {
      const fine = read(level, capitals, effort);
      const changes = fine.map(({ value }, i) => Math.abs(value - coarse[i].value));
      const result = fine.map((ruin, i) => ({ ...ruin, error: ruin.error + changes[i] }));
      const tolerance = level < LAST_QUICK_LEVEL ? effort.aim : effort.enough;
      const isSettled = (ruin: Estimate, i: number): boolean =>
        meets(ruin, tolerance) || changes[i] <= fine[i].error + coarse[i].error;
      if (level === LAST_LEVEL || result.every(isSettled)) return result;
      coarse = fine;
    }
  };
}
