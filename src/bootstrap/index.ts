// How far a figure could be from the truth, given the data that it rests on.
export type { Bootstrap, BootstrapOptions, Interval } from "./intervals.js";
export { bootstrapLosses } from "./losses.js";
export { bootstrapPeriods } from "./periods.js";
