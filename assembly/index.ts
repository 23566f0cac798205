export { heapBase } from "./memory";
export * from "./elementary";
export { complexFft, inverseRealFft, realFft } from "./fft";
export { gammaP, gammaPArray, gammaPInverse, gammaQ, gammaQArray, gammaQInverse, logGamma } from "./special";
export { normalTail, normalTailInverse } from "./special";
export * from "./severities";
