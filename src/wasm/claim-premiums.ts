// The Esscher premium of discounted claims at unit rate: in closed form over columns, and by the integral that checks it.
import { familyCode } from "../model/severities/index.js";
import type { ParametricSeverity } from "../model/types.js";
import { batchKernels, withBatch, type BatchKernels } from "./batch.js";
import { mapColumns, type Column } from "./columns.js";
import type { GumbelTerms } from "./gumbel.js";

/**
 * Fills `out`, with NaN in the rows that have no closed form.
 * @param terms The family's three parameters, which must be valid, then γ, the interest and the horizon.
 */
export function claimPremiums(family: ParametricSeverity["type"], terms: readonly Column[], out: Float64Array): void {
  const code = familyCode(family);
  mapColumns<BatchKernels>(withBatch, terms, out, (kernels, [a, b, c, gamma, interest, horizon], target, count) =>
    kernels.claimPremiums(code, a, b, c, gamma, interest, horizon, target, count),
  );
}

/** By the double integral, which shares no formula with the closed form. */
export function gumbelPremiumByQuadrature({ location, scale, gamma, interest, horizon }: GumbelTerms): number {
  return batchKernels().gumbelPremiumByQuadrature(location, scale, gamma, interest, horizon);
}
