// A model with its measures and per-claim layers moved down to the points on which they act.
import type { AggregateClaims, ClaimCount, Layer, Severity, ShotNoise, Weight } from "./types.js";

/** Every change of measure on one process, as one. The points are Poisson claims, or else the shots. */
export interface Loading {
  readonly psi: number;
  readonly theta: number;
  /** The tilt at time s is `gamma` times the discount factor or the growth exp(∫decay), plus `constantGamma`. */
  readonly gamma: number;
  readonly constantGamma: number;
  readonly weights: readonly Weight[];
  /** Of the minimal martingale measure. */
  readonly premiumRate?: number;
  /** Where the tilt, the weight and the premium rate were written, for errors. */
  readonly paths: Readonly<Partial<Record<"gamma" | "theta" | "weight" | "premiumRate", string>>>;
}

export interface Process {
  readonly kind: "process";
  /** Perpetual only if it is discounted claims. */
  readonly model: AggregateClaims | ClaimCount | ShotNoise;
  readonly loading: Loading;
  /** On each claim, or each shot of shot noise, in the order in which they apply. */
  readonly layers: readonly Layer[];
  readonly path: string;
}

/** One claim, with its density tilted by exp(−gamma·y) and scaled back to 1. */
export interface SingleClaim {
  readonly kind: "claim";
  readonly severity: Severity;
  readonly gamma: number;
  readonly layers: readonly Layer[];
}

export type Resolved =
  | Process
  | SingleClaim
  | { readonly kind: "largest"; readonly parts: readonly (Process | SingleClaim)[] }
  | { readonly kind: "stopLoss"; readonly inner: Resolved; readonly layer: Layer }
  | { readonly kind: "portfolio"; readonly parts: readonly Resolved[] };

export const NO_LOADING: Loading = { psi: 1, theta: 1, gamma: 0, constantGamma: 0, weights: [], paths: {} };
