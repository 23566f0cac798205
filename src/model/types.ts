// The vocabulary. Times are in years, and `interest` is a force of interest.
import type { Node } from "./fields.js";
import type { ParametricSeverity } from "./severities/index.js";

export type { ParametricSeverity };

export type Discrete = Node<"discrete", { values: readonly number[]; weights?: readonly number[] }>;
export interface Mixture<Component = Severity> {
  readonly type: "mixture";
  readonly weights: readonly number[];
  readonly components: readonly Component[];
}

/** A family, a table of sizes, or a mixture of these. */
export type Severity = ParametricSeverity | Discrete | Mixture<Severity>;
/** Any model as a size or, in code only, a function that gives the model at each time. */
export type SeverityInTime = Model | InTime<Model>;

export type Steps = Node<"steps", { times: readonly number[]; values: readonly number[] }>;
export type Seasonal = Node<"seasonal", { mean: number; amplitude: number; period: number; peak: number }>;
export interface Delayed {
  readonly type: "delayed";
  readonly rate: Curve;
  readonly delay: Model;
}
/** A quantity that may vary in time. A function is allowed in code only. */
export type Curve = number | Steps | Seasonal | Delayed | InTime<number>;

export type Decay = Node<"decay", { rate: Curve }>;
export type RegimeSwitching = Node<"regimeSwitching", { duration: number; level: number }>;
export type LinearResponse = Node<"linearResponse", { immediate: number; duration: number }>;
export type ExponentialResponse = Node<"exponentialResponse", { immediate: number; rate: number }>;
export type RationalResponse = Node<"rationalResponse", { immediate: number; halfTime: number }>;
export type Kernel = Decay | RegimeSwitching | LinearResponse | ExponentialResponse | RationalResponse;

/** A function of time is searched for changes that last a week or more. It may name the times of shorter ones. */
export interface Breaks {
  readonly breaks?: readonly number[];
}
export type InTime<T> = ((time: number) => T) & Breaks;

export type Horizon = number | "perpetual";
export type Initial = number | "stationary";
type Shots = { rate: Curve; shots: SeverityInTime; kernel: Kernel; initial?: Initial };

/** Parts of a portfolio with the same `driver` share their events, their multiplier or their catastrophes. */
type Sharable = { driver?: string };

export type Poisson = Node<"poisson", { rate: Curve } & Sharable>;
/** It has either `shape` or `mixing`. */
export type MixedPoisson = Node<
  "mixedPoisson",
  { rate: Curve; shape?: number; mixing?: Model; period?: number } & Sharable
>;
/** The process began `years` before time 0, and these claims were seen, timed from that start. */
export interface History {
  readonly years: number;
  readonly claimTimes: readonly number[];
}
/** Each claim adds a shot of its own, drawn from `excitation`. Every result is conditional on `history`. */
type Dynamics = { excitation?: Model; history?: History };
export type Cox = Node<"cox", Shots & Dynamics & { baseline?: Curve; scale?: number } & Sharable>;
export type Binomial = Node<"binomial", { size: number; probability: number }>;
export type CountTable = Node<"countTable", { values: readonly number[]; weights?: readonly number[] }>;
export interface ZeroModified {
  readonly type: "zeroModified";
  readonly arrivals: Arrivals;
  readonly zero: number;
}
export type Arrivals = Poisson | MixedPoisson | Cox | Binomial | CountTable | ZeroModified;

export type AggregateClaims = Node<
  "aggregateClaims",
  {
    arrivals: Arrivals;
    severity: SeverityInTime;
    horizon: Horizon;
    interest?: Curve;
    valuation?: "discounted" | "accumulated";
  }
>;
export type ClaimCount = Node<"claimCount", { arrivals: Arrivals; horizon: Horizon; start?: number }>;
export type ShotNoise = Node<"shotNoise", Shots & { horizon: Horizon }>;

/** The part of an amount above `retention`, up to `limit` more; or, on the retained side, all the rest. */
export interface Layer {
  readonly retention: number;
  readonly limit?: number;
  readonly side?: "ceded" | "retained";
}
export interface ExcessOfLoss extends Layer {
  readonly type: "excessOfLoss";
  readonly model: Model;
}
export interface StopLoss extends Layer {
  readonly type: "stopLoss";
  readonly model: Model;
}
export interface LargestClaim {
  readonly type: "largestClaim";
  readonly model: Model;
}
export interface Portfolio {
  readonly type: "portfolio";
  readonly parts: readonly Model[];
  readonly names?: readonly string[];
}
export interface ByEvent {
  readonly type: "byEvent";
  readonly model: Model;
}

/** Losses in runs: run `i` has those from `starts[i]` up to, but not including, `starts[i + 1]`. */
interface LossRows {
  readonly starts: readonly number[];
  readonly losses: readonly number[];
  readonly names?: readonly string[];
  /** For each loss, the place of its part in `names`. */
  readonly parts?: readonly number[];
}
export interface PeriodTable extends LossRows {
  readonly type: "periodTable";
  /** The probability of each listed period. What is left of 1 belongs to periods with no loss. */
  readonly weights: readonly number[];
  /** For each loss, a number that its neighbours share if they are parts of the same occurrence. */
  readonly events?: readonly number[];
  /** Whether the losses only add up to each period's total, and are not its claims. */
  readonly totalsOnly?: boolean;
  /** Whole years, each of which draws a period afresh. The default is 1. */
  readonly horizon?: number;
}
export interface EventTable extends LossRows {
  readonly type: "eventTable";
  /** Of each event, a year. */
  readonly rates: readonly number[];
  /** Of each event's whole loss, which then has a beta law up to its exposure. */
  readonly deviations?: readonly number[];
  readonly exposures?: readonly number[];
}

export interface Scaled {
  readonly type: "scaled";
  readonly model: Model;
  readonly factor: number | Model;
  readonly shift?: number;
}
export interface Truncated {
  readonly type: "truncated";
  readonly model: Model;
  readonly above?: number;
  readonly below?: number;
}
export interface Payoff {
  readonly type: "payoff";
  readonly model: Model;
  readonly points: readonly (readonly [x: number, y: number])[];
}

/** One treaty of a programme. With no `retention` and no `limit` it takes everything: a quota share. */
export interface Cover {
  readonly name?: string;
  readonly retention?: number;
  readonly limit?: number;
  /** Whether the layer applies to each claim (the default), or to their total. */
  readonly basis?: "claim" | "total";
  /** A subject loss not above this counts as 0. */
  readonly franchise?: number;
  /** What the losses in the layer, at 100%, must add up to before it pays. */
  readonly aggregateDeductible?: number;
  /** The most that the layer pays in all, at 100%. */
  readonly aggregateLimit?: number;
  /** In place of `aggregateLimit`: the rate of each reinstatement, as a share of the initial premium. */
  readonly reinstatements?: readonly number[];
  /** The part placed, applied last. The default is 1. */
  readonly share?: number;
  /** Covers of one stage see the same loss, net of all earlier stages. The default is 1. */
  readonly stage?: number;
  /** A quoted initial premium for the share placed. */
  readonly premium?: number;
}
export interface Programme {
  readonly type: "programme";
  readonly model: Model;
  readonly covers: readonly Cover[];
  readonly side?: "ceded" | "retained";
}

export interface Esscher {
  readonly type: "esscher";
  readonly model: Model;
  readonly psi?: number;
  readonly gamma?: number;
  readonly theta?: number;
  readonly tilt?: "timeScaled" | "constant";
}
export interface MinimalMartingale {
  readonly type: "minimalMartingale";
  readonly model: Model;
  readonly premiumRate: number;
}
/** The factor on the intensity of points at this time and of this size. */
export type Weight = ((time: number, size: number) => number) & Breaks;
export interface ChangeOfMeasure {
  readonly type: "changeOfMeasure";
  readonly model: Model;
  readonly weight: Weight;
}

export type Model =
  | ParametricSeverity
  | Discrete
  | Mixture<Model>
  | AggregateClaims
  | ClaimCount
  | ShotNoise
  | LargestClaim
  | Portfolio
  | ByEvent
  | PeriodTable
  | EventTable
  | ExcessOfLoss
  | StopLoss
  | Scaled
  | Truncated
  | Payoff
  | Programme
  | Esscher
  | MinimalMartingale
  | ChangeOfMeasure;

/** What a constructor takes: every field but `type`. */
export type Fields<T> = Omit<T, "type">;
