export { complexFft } from "./complex";
export { inverseRealFft, realFft } from "./real";
