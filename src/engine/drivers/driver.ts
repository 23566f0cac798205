// A driver is the law of how many jumps there are. A process is one or more drivers, each with the jumps that it drives.
import type { Complexes } from "../../wasm/complex.js";
import type { Effort, Estimate } from "../estimate.js";
import type { Jumps } from "../measure/jumps.js";

export interface Driver {
  /** Adds the log of the sum's transform to `target`, from the Laplace exponent of each group of its jumps. */
  addLogTransform(exponents: readonly Complexes[], target: Complexes): void;
  /** Roughly the nanoseconds that this takes for each point. */
  readonly cost: number;
  /** The log of the probability of no jump from these masses of the groups, where the transform would lose its digits. */
  logOfNone?(masses: readonly number[]): number;
  /** Measures that the transform reads itself, as that of Cox claims reads the shots. */
  readonly inner?: Jumps;
  /** For a transform that is 1 less something: the log below which it has lost three digits. */
  readonly cancelsBelow?: number;
  readonly mostJumps?: number;
  /** Whether jumps go on for ever, too small to matter, so that the sum has no atom. */
  readonly endless?: boolean;
}

/** A driver with its groups of jumps. Factors are independent, so their transforms multiply. */
export interface Factor {
  readonly driver: Driver;
  readonly jumps: readonly Jumps[];
}

/** How finely a law is made, where that takes more than a formula. */
export interface Resolution {
  /** Each level halves the panels of a quadrature in time, or gives them more nodes. */
  readonly level: number;
  /** For the inversions behind a size that is itself a total. */
  readonly effort: Effort;
}

/** An independent term of a sum. */
export interface Process {
  /** Made on first use, since moments do not need them. */
  factors(): readonly Factor[];
  cumulant(order: number, effort: Effort): Estimate;
  /** The ends of its range. Without them it is 0 for sure, or has any value from 0 on. */
  readonly range?: readonly [number, number];
  /** Whether its error in time can be seen only by making it again at a higher level. */
  readonly refinable: boolean;
  /** Whether its jumps hold a table of an inverted law. */
  readonly tabulated?: boolean;
}

/** Poisson points: each part of their measure brings an independent number of jumps. */
export const POISSON: Driver = {
  addLogTransform: ([exponent], target) => void target.add(exponent, -1),
  logOfNone: ([mass]) => -mass,
  cost: 0,
};

/** The nanoseconds of a complex logarithm. */
export const LOG_COST = 60;
/** log(1e-3) */
export const THREE_DIGITS = -7;
