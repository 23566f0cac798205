export { heapBase } from "../memory";
export * from "./rate";
export * from "./severity";
