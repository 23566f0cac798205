export { betaP, logBeta } from "./beta";
export { gammaDensity, logGamma } from "./gamma";
export { gammaPInverse, gammaQInverse } from "./gamma-inverse";
export { gammaP, gammaPArray, gammaQ, gammaQArray } from "./incomplete-gamma";
export { normalTail, normalTailArray, normalTailInverse, normalTailPair } from "./normal";
