// Sums over Poisson points, and over Poisson points whose rate is scaled by a gamma variable.
import type { Process } from "../../model/resolved.js";
import { familyOf, isParametric } from "../../model/severities/index.js";
import type { MixedPoisson, Poisson } from "../../model/types.js";
import { gumbelPremium } from "../../wasm/gumbel.js";
import { complexLog1p, complexSum } from "../../wasm/vectors.js";
import { factorial, once, power } from "../arithmetic.js";
import { exact, type Estimate } from "../estimate.js";
import { claimSource, type Claims } from "../sources/claims.js";
import { isRefinable, jumpsOf } from "../sources/jumps-of.js";
import { momentOfSource, spanOf, type Source } from "../sources/source.js";
import { byOrder, composed, type Part } from "./part.js";

export function poissonPart(source: Source, level: number, factorMoves: boolean): Part {
  return {
    kind: "poisson",
    transform: once(() => ({
      jumps: [jumpsOf(source, level)],
      logTransform: ([deficit]) => complexSum([[-1, deficit]]),
      cost: 0,
    })),
    cumulant: byOrder((order) => momentOfSource(source, order)),
    zero: source.endless ? once(() => (jumpsOf(source, level).length > 0 ? 0 : 1)) : undefined,
    refinable: isRefinable(source, factorMoves),
  };
}

/** The Esscher mean of Gumbel claims at a constant rate and interest, in closed form. */
function gumbelMean(source: Source, { severity }: Claims): Estimate | undefined {
  const { regular, sizes } = source;
  const family = typeof severity === "object" && isParametric(severity) ? severity : undefined;
  const gumbel = family && familyOf(family).asGumbel?.(family);
  if (!regular || !sizes.tilt || !gumbel) return undefined;
  sizes.tilt(Float64Array.from(source.edges));
  const { rate, force, first, tilt } = regular;
  const value =
    rate * first * gumbelPremium({ ...gumbel, gamma: tilt * first, interest: force, horizon: spanOf(source) });
  return { value, error: 1e-12 * value, method: "closedForm" };
}

function mixed(part: Part, shape: number): Part {
  const gammaCumulant = (order: number): Estimate => exact(factorial(order - 1) / power(shape, order - 1));
  return {
    ...part,
    kind: "mixed",
    transform: once(() => ({
      ...part.transform(),
      logTransform: ([deficit]) => complexLog1p(deficit, 1 / shape, -shape),
      cost: 60,
    })),
    cumulant: (order) => composed(gammaCumulant, part.cumulant, order),
  };
}

export function claimsPart(process: Process, claims: Claims, arrivals: Poisson | MixedPoisson, level: number): Part {
  const source = claimSource(process, claims, arrivals.rate);
  const general = poissonPart(source, level, !claims.nominal);
  const part = {
    ...general,
    cumulant: (order: number) => (order === 1 && gumbelMean(source, claims)) || general.cumulant(order),
  };
  if (arrivals.type === "poisson") return part;
  if (
    arrivals.shape === undefined ||
    Number(process.model.horizon) > (arrivals.period ?? Infinity) ||
    (arrivals.period && process.model.horizon === "perpetual")
  )
    throw new Error("The engine takes only one gamma mixing.");
  return mixed(part, arrivals.shape);
}
