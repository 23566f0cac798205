import { SOURCE, type Core } from "../../build/core.js";
import type { Heap, Pointer } from "./heap.js";
import { instantiate, withScratch, type Instance } from "./instance.js";

export type { Core, Heap, Pointer };

let instance: Instance<Core> | undefined;

/** The pricing kernels, compiled on first use. For those that take and return plain numbers. */
export function core(): Core {
  return (instance ??= instantiate(SOURCE)).kernels;
}

/** The scratch space of the call of `withCore` that is under way. */
export function scratch(): Heap {
  return (instance ??= instantiate(SOURCE)).heap;
}

/** Runs the pricing kernels on scratch space of their own, which is released afterwards. Calls may nest. */
export function withCore<T>(work: (core: Core, heap: Heap) => T): T {
  return withScratch((instance ??= instantiate(SOURCE)), work);
}
