export { anyLengthFft, divideArray } from "./any-length";
export { complexFft } from "./complex";
export { inverseRealFft, realFft } from "./real";
