// The Esscher premium of truncated Gumbel claims at unit rate: ∫ D(s)·E[Y·exp(−γ·D(s)·Y)] ds up to the horizon.
import { mapColumns, type Column } from "./columns.js";
import { core } from "./core.js";

/** The caller has checked that scale > 0, horizon ≥ 0 (it may be infinite), and γ·D(s) > −1/scale throughout. */
export interface GumbelTerms<Term = number> {
  readonly location: Term;
  readonly scale: Term;
  readonly gamma: Term;
  readonly interest: Term;
  readonly horizon: Term;
}

/** By the closed form, arranged so that nothing cancels. It is `Infinity` where the integral diverges. */
export function gumbelPremium({ location, scale, gamma, interest, horizon }: GumbelTerms): number {
  return core().gumbelPremium(location, scale, gamma, interest, horizon, 0);
}

/** By the double integral, which shares no formula with the closed form. */
export function gumbelPremiumByQuadrature({ location, scale, gamma, interest, horizon }: GumbelTerms): number {
  return core().gumbelPremium(location, scale, gamma, interest, horizon, 1);
}

/** Fills and returns `out`, with the same bits as `gumbelPremium`. Each array is as long as `out`. */
export function gumbelPremiums(columns: GumbelTerms<Column>, out: Float64Array): Float64Array {
  return mapColumns(
    [columns.location, columns.scale, columns.gamma, columns.interest, columns.horizon],
    out,
    (core, [location, scale, gamma, interest, horizon], target, count) =>
      core.gumbelPremiums(location, scale, gamma, interest, horizon, target, count),
  );
}
