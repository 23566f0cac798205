// What a family tells the fitter. It is apart from `Family`, so that a page that only prices leaves it out.
import type { GeneralizedPareto } from "./generalized-pareto.js";

export type Values = Readonly<Record<string, number>>;

/** A parameter's range, stretched over the whole line so that a step of 1 is a large change. */
export interface Range {
  valueAt(coordinate: number): number;
  coordinateOf(value: number): number;
  /** An end of the range that is itself a proper value, and whether a value is past it. */
  readonly edge?: { readonly value: number; isPassedBy(value: number): boolean };
}

export interface Spread {
  readonly mean: number;
  readonly deviation: number;
}

/** What the starting points are made from. Censored amounts count as the limit. */
export interface Outline {
  readonly threshold: number;
  readonly lowest: number;
  readonly highest: number;
  /** Whether some amounts are only known to have reached `highest`. */
  readonly isCensored: boolean;
  /** The mean excess over the threshold. */
  readonly excess: number;
  readonly amounts: Spread;
  /** Of the logarithms of the amounts above 0. */
  readonly logs: Spread;
}

/** What the fitter lends to a family, since the model knows nothing of WebAssembly. */
export interface Tools {
  exp(x: number): number;
  log(x: number): number;
  above(lowest: number): Range;
  anyNumber(unit: number): Range;
}

/** The ranges of the parameters, and where to start the search. Both follow the unit of the amounts. */
export interface Plan {
  readonly ranges: Readonly<Record<string, Range>>;
  readonly starts: readonly Values[];
  readonly fixed?: Values;
  /** Ends of the support whose estimates are the smallest or the largest amount. */
  readonly extremes?: Values;
  /** An amount that all must exceed, as the density there is 0 or infinite. */
  readonly floor?: number;
}

export interface Fitting<S> {
  /** Whether it is fitted only when it is named, and left out of the default ranking. */
  readonly onlyByName?: boolean;
  plan(outline: Outline, tools: Tools): Plan;
  /** The law of the excess over a threshold, where that is a generalized Pareto. */
  excessOver?(severity: S, threshold: number): Pick<GeneralizedPareto, "scale" | "shape"> | undefined;
  /** Whether its density ends too sharply for the usual standard error of the upper end. */
  endsSharply?(severity: S): boolean;
}

// The log of a Weibull or Fréchet variable is a Gumbel, whose deviation is π/√6 scales, and whose mean lies
// 0.45 deviations from its mode.
export const GUMBEL_DEVIATION = 1.28;
export const GUMBEL_OFFSET = 0.45;
