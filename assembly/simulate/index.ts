export { heapBase } from "../memory";
export { batchLength, setBatches } from "./batch";
export { seasonal } from "./curves";
export { responses } from "./kernels";
export { runPaths } from "./paths";
export { setPlan } from "./plan";
export { buildZiggurats } from "./ziggurat";
