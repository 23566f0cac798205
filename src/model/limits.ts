/** Sizes past which input is refused at once. */
export const LIMITS = {
  /** Levels of objects and lists inside one another. */
  nesting: 64,
  /** Numbers, objects and lists in one input. */
  values: 20_000_000,
  /** Values of a discrete severity, and components of a mixture. */
  outcomes: 2_000_000,
  /** Changes of a `steps` curve. */
  steps: 10_000,
  /** Periods of a `seasonal` curve, or of a mixed Poisson, within the horizon. */
  periods: 10_000,
  /** Parts of a portfolio, those of nested portfolios included. */
  parts: 1_000,
  /** Models inside one model, each counted as often as it is used. A table or a mixture of families counts as one. */
  models: 200_000,
  /** Sizes that are functions of time, inside the models that others return. Each level multiplies the sampling. */
  functions: 4,
  /** Points of a `payoff`. */
  points: 1_000,
  /** Claims of a `binomial` or a `countTable`. */
  count: 1e15,
  /** Rates, shapes and amounts other than 0, so that their reciprocals and sums stay within a double. */
  smallest: 1e-300,
  largest: 1e300,
  /** Claims of a `history`. */
  history: 1_000_000,
  /** Years. */
  horizon: 10_000,
  /** The order of a cumulant. */
  order: 12,
  /** Payment times of a bond, reinstatements of a layer, layers of a tower, and quotes of a calibration. */
  payments: 1_000,
  /** Paths behind a query that is simulated. They are all held in memory. */
  sampledPaths: 20_000_000,
  /** Covers of a programme. */
  covers: 100,
  /** Results of one job. */
  results: 100_000,
} as const;
