export { AccuracyError, ModelError } from "./model/errors.js";
export * from "./fit/index.js";
export * from "./model/index.js";
export type * from "./model/types.js";
export * from "./tables/index.js";
export { useCompiledWasm } from "./wasm/instance.js";
export * from "./simulate/index.js";
export type { QueryOptions } from "./engine/queries/accuracy.js";
export { distribution, type Distribution, type DistributionOptions } from "./engine/queries/distribution.js";
export {
  filteredIntensity,
  type FilteredIntensity,
  type FilteredIntensityOptions,
} from "./engine/queries/filtered-intensity.js";
export { publishedGumbelMass } from "./engine/queries/gumbel-mass.js";
export {
  cdf,
  characteristic,
  cumulant,
  density,
  laplace,
  limitedMean,
  mean,
  pmf,
  premium,
  quantile,
  skewness,
  standardDeviation,
  survival,
  tvar,
  variance,
  type Premium,
} from "./engine/queries/index.js";
export * from "./contracts/index.js";
export { evaluate, sensitivities, type Evaluation, type Result } from "./jobs/evaluate.js";
export type { Sensitivities } from "./sensitivities/index.js";
export { allocate, type Allocation } from "./allocation/allocate.js";
export type { Job, Query } from "./jobs/job.js";
export * from "./bootstrap/index.js";
export * from "./batch/index.js";
export { distortedMean } from "./loads/distorted-mean.js";
export type { Distortion } from "./loads/distortion.js";
