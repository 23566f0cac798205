// The Esscher premium of truncated Gumbel claims at unit rate: ∫ D(s)·E[Y·exp(−γ·D(s)·Y)] ds up to the horizon.
import { core } from "./core.js";

/** The caller has checked that scale > 0, horizon ≥ 0 (it may be infinite), and γ·D(s) > −1/scale throughout. */
export interface GumbelTerms {
  readonly location: number;
  readonly scale: number;
  readonly gamma: number;
  readonly interest: number;
  readonly horizon: number;
}

/** By the closed form, arranged so that nothing cancels. It is `Infinity` where the integral diverges. */
export function gumbelPremium({ location, scale, gamma, interest, horizon }: GumbelTerms): number {
  return core().gumbelPremium(location, scale, gamma, interest, horizon);
}
