export { heapBase } from "../memory";
export * from "./rows";
