export { ModelError } from "./model/errors.js";
export { fft, ifft } from "./numerics/fft.js";
export { gammaP, gammaPInverse, gammaQ, gammaQInverse, logGamma } from "./numerics/gamma.js";
export { useCompiledWasm } from "./wasm/instance.js";
