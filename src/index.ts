export { AccuracyError, ModelError } from "./model/errors.js";
export * from "./fit/index.js";
export * from "./model/index.js";
export type * from "./model/types.js";
export * from "./tables/index.js";
export { useCompiledWasm } from "./wasm/instance.js";
export * from "./simulate/index.js";
