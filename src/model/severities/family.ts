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
  /** Its parameters, in the order in which the core takes them. */
  readonly fields: readonly string[];
  shape(severity: S): Shape;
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
