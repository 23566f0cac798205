export { evaluateBatch, type Batch, type BatchOptions } from "./batch.js";
