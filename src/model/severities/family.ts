import type { Schema } from "../fields.js";

/** What can be said of a law of sizes by plain arithmetic. */
export interface Shape {
  /** The ends of the support. */
  readonly lowest: number;
  readonly highest: number;
  /** Moments of a lower order than this are finite. */
  readonly tailIndex: number;
  /** E[exp(r·Y)] is finite for every r below this. It is 0 for a heavy tail. */
  readonly decayRate: number;
  /**
   * Set where arithmetic alone cannot give all of these, as for a total with interest or with a mixed count. The ends
   * then enclose the support, and the true `decayRate` may be lower. A function in a model is only sampled.
   */
  readonly loose?: boolean;
}

/** A parametric family of severities. */
export interface Family<S> {
  readonly schema: Schema<S>;
  /** The range of each parameter, in the order in which the core takes them. */
  readonly fields: Readonly<Record<string, Schema<number>>>;
  /** Whether `schema` asks more than that each field lies in its range. */
  readonly hasRules?: boolean;
  /** What the core takes, where that is not simply the fields. */
  parameters?(severity: S): [number, number, number];
  shape(severity: S): Shape;
  /** Whether its upper end has a probability of its own. The core's functions are then of the rest of the law. */
  readonly hasAtom?: boolean;

  // Fast paths.
  /** The same law as a gamma, which a tilt leaves in its family, and whose transform is elementary. */
  asGamma?(severity: S): { readonly shape: number; readonly rate: number } | undefined;
  /** The law with its density weighted by size, where that stays in the family. */
  biased?(severity: S): S;
  /** The same law as a truncated Gumbel, whose tilted tail and Esscher premium have closed forms. */
  asGumbel?(severity: S): { readonly location: number; readonly scale: number };
  /** The same law as a beta, of which many can be compressed into one table. */
  asBeta?(severity: S): { readonly shape1: number; readonly shape2: number; readonly scale: number };
  /** The amount past which the law is exponential to the last bit, and the mean excess there. */
  exponentialTail?(severity: S): { readonly from: number; readonly scale: number } | undefined;
  /** Whether its median is a typical size, however many orders of magnitude it spans. */
  readonly isMedianTypical?: boolean;
}

export const lightTail = (decayRate: number, lowest = 0): Shape => ({
  lowest,
  highest: Infinity,
  tailIndex: Infinity,
  decayRate,
});
export const heavyTail = (tailIndex: number, lowest = 0): Shape => ({
  lowest,
  highest: Infinity,
  tailIndex,
  decayRate: 0,
});
export const bounded = (lowest: number, highest: number): Shape => ({
  lowest,
  highest,
  tailIndex: Infinity,
  decayRate: Infinity,
});
