export { heapBase } from "../memory";
