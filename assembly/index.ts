export { heapBase } from "./memory";
export * from "./elementary";
export * from "./fft";
export * from "./gumbel";
export { gammaP, gammaPArray, gammaPInverse, gammaQ, gammaQArray, gammaQInverse, logGamma } from "./special";
export { normalTail, normalTailInverse } from "./special";
export * from "./severities";
export * from "./crowd";
