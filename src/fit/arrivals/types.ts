import type { Cox, Kernel } from "../../model/types.js";
import type { Values } from "../estimate.js";
import type { Matrix } from "../../engine/matrix.js";
import type { Verdict } from "../types.js";
import type { Form, KernelType } from "./kernels.js";
import type { Alignment, Observations } from "./records.js";
import type { Trial } from "./search.js";
import type { Interval, Solution } from "./uncertainty.js";

export interface FitArrivalsOptions {
  readonly kernel: KernelType;
  /** Values at which to hold `baseline`, `scale` or fields of the kernel. */
  readonly fixed?: Readonly<Record<string, number>>;
  /** The level of the intervals, 0.95 by default. */
  readonly confidence?: number;
  /**
   * How the minimum-distance estimator lines up the series that it averages. By default the clock restarts at each
   * `"catastrophe"`. With `"start"`, each record is one series, as in the paper.
   */
  readonly align?: Alignment;
}

export interface ArrivalsEstimate extends Verdict {
  /** Claims a year that no catastrophe causes. */
  readonly baseline: number;
  /** The shot of a catastrophe of size 1. */
  readonly scale: number;
  readonly kernel: Kernel;
  /** A model for pricing: catastrophes at their observed rate, each with one of the observed sizes. */
  readonly arrivals: Cox;
  /** These three go by the names of the estimated parameters, and are empty if the fit did not converge. */
  readonly standardErrors: Readonly<Record<string, number>>;
  readonly intervals: Readonly<Record<string, Interval>>;
  readonly covariance: Readonly<Record<string, Readonly<Record<string, number>>>>;
}

export interface ArrivalsFit {
  readonly minimumDistance: ArrivalsEstimate & { readonly distance: number };
  /** Absent if the fixed parameters make a claim impossible. */
  readonly maximumLikelihood?: ArrivalsEstimate & { readonly logLikelihood: number; readonly aic: number };
}

export interface Task {
  readonly data: Observations;
  readonly kernel: KernelType;
  readonly form: Form;
  readonly fixed: Values;
  /** The parameters to estimate. */
  readonly names: readonly string[];
  readonly confidence: number;
}

export interface Found extends Solution {
  readonly loss: number;
  readonly trials: readonly Trial[];
}

/** The covariance of `names`, and the intervals of the parameters to which the normal law does not apply. */
export interface Errors {
  readonly names: readonly string[];
  readonly covariance: Matrix | undefined;
  readonly irregular: Readonly<Record<string, Interval>>;
}
