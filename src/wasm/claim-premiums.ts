// The Esscher premium of discounted claims at unit rate, in closed form over columns.
import { familyCode } from "../model/severities/index.js";
import type { ParametricSeverity } from "../model/types.js";
import { mapColumns, type Column } from "./columns.js";

/**
 * Fills `out`, with NaN in the rows that have no closed form.
 * @param terms The family's three parameters, which must be valid, then γ, the interest and the horizon.
 */
export function claimPremiums(family: ParametricSeverity["type"], terms: readonly Column[], out: Float64Array): void {
  const code = familyCode(family);
  mapColumns(terms, out, (core, [a, b, c, gamma, interest, horizon], target, count) =>
    core.claimPremiums(code, a, b, c, gamma, interest, horizon, target, count),
  );
}
