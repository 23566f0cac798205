import type { Schema } from "../fields.js";
import type { Points } from "../loading.js";
import type { Loading } from "../resolved.js";
import type { Shape } from "../severities/family.js";
import type { Horizon, SeverityInTime } from "../types.js";

/** The arrivals' time, their changes of measure, and what to call them in an error. */
export interface Setting {
  readonly horizon: Horizon;
  readonly loading: Loading;
  readonly path: string;
}

/** All that the model knows of one type of arrivals. */
export interface ArrivalsDefinition<A> {
  schema(): Schema<A>;
  /**
   * The Poisson points behind claims of these sizes. A count law has none: it is the law of the number of claims in
   * the whole horizon, so it has no rate to load, and says nothing of a longer time.
   */
  points?(arrivals: A, severity: SeverityInTime | undefined): Points;
  /** Of the number of claims up to the horizon. */
  shape(arrivals: A, setting: Setting): Shape;
  /** Refuses a horizon that they cannot have. */
  check?(arrivals: A, setting: Setting): void;
  /** Times at which their law does not change smoothly, as far as their fields show them. */
  breaks?(arrivals: A, horizon: number): readonly number[];
}
