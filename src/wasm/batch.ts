import { SOURCE, type BatchKernels } from "../../build/batch.js";
import type { Heap } from "./heap.js";
import { instantiate, withScratch, type Instance } from "./instance.js";

export type { BatchKernels };

let instance: Instance<BatchKernels> | undefined;

/** The premiums that no single query needs, compiled on first use. */
export function batchKernels(): BatchKernels {
  return (instance ??= instantiate(SOURCE)).kernels;
}

/** Runs them on scratch space of their own, which is released afterwards. */
export function withBatch<T>(work: (kernels: BatchKernels, heap: Heap) => T): T {
  return withScratch((instance ??= instantiate(SOURCE)), work);
}
