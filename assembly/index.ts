export { heapBase } from "./memory";
export * from "./elementary";
