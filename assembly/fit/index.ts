export { heapBase } from "../memory";
export * from "./arrivals";
export * from "./rate";
export * from "./severity";
export * from "./excitation";
