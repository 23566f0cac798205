import type { Schema } from "../fields.js";
import type { Points } from "../loading.js";
import type { Driven, Loading } from "../resolved.js";
import type { Shape } from "../severities/family.js";
import type { Curve, Horizon, SeverityInTime } from "../types.js";

/** The arrivals' time, their changes of measure, and what to call them in an error. */
export interface Setting {
  readonly horizon: Horizon;
  readonly loading: Loading;
  readonly path: string;
}

/** What arrivals with the same `driver` have in common. */
export interface Sharing {
  /** The fields on which they must agree. */
  readonly fields: readonly string[];
  /** Whether they share the points that a measure weights, so that the claims of one point are an occurrence. */
  readonly hasOccurrences?: boolean;
  /** Whether those claims all come at the time of their point. */
  readonly isInstant?: boolean;
  /** Refuses a part that has no joint law with the first, for some other reason. */
  check?(part: Driven, first: Driven): void;
}

/** All that the model knows of one type of arrivals. */
export interface ArrivalsDefinition<A> {
  schema(): Schema<A>;
  /**
   * The Poisson points behind claims of these sizes. A count law has none: it is the law of the number of claims in
   * the whole horizon, so it has no rate to load, and says nothing of a longer time.
   */
  points?(arrivals: A, severity: SeverityInTime | undefined): Points;
  readonly sharing?: Sharing;
  /** Of the number of claims up to the horizon. */
  shape(arrivals: A, setting: Setting): Shape;
  /** Refuses a horizon that they cannot have. */
  check?(arrivals: A, setting: Setting): void;
  /** Whether each `period` is an independent copy of the first, given a test of whether a rate repeats with it. */
  renews?(arrivals: A, repeats: (rate: Curve) => boolean, period: number): boolean;
  /** Times at which their law does not change smoothly, as far as their fields show them. */
  breaks?(arrivals: A, horizon: number): readonly number[];
}
