/** Sizes past which a simulation is refused. A point is a claim or a shot. */
export const SIMULATION_LIMITS = {
  /** In one call that returns every total. */
  paths: 100_000_000,
  pointsPerPath: 1e9,
  pointsPerCall: 1e11,
  /** In a path that is returned point by point. */
  reportedPoints: 5_000_000,
} as const;

/** A perpetuity ends, and a stationary past begins, where a point counts for exp(−28) = 7e-13 of its size. */
export const FADED = 28;
