// AssemblyScript: the kernels that only other kernels call, exported so that a test can reach them.
export { heapBase } from "../../assembly/memory";
export { expArray, expm1Array, log1pArray, logArray, sinCosArray } from "../../assembly/simd";
export { betaP, gammaDensity, logBeta, normalTail, normalTailInverse } from "../../assembly/special";
