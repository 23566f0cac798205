import { SOURCE, type Fitter } from "../../build/fit.js";
import type { Heap, Pointer } from "./heap.js";
import { instantiate, withScratch, type Instance } from "./instance.js";

export type { Fitter, Heap, Pointer };

let instance: Instance<Fitter> | undefined;

/** The fitting kernels, compiled on first use. For those that take and return plain numbers. */
export function fitter(): Fitter {
  return (instance ??= instantiate(SOURCE)).kernels;
}

/** Runs the fitting kernels on scratch space of their own, which is released afterwards. Calls may nest. */
export function withFitter<T>(work: (fitter: Fitter, heap: Heap) => T): T {
  return withScratch((instance ??= instantiate(SOURCE)), work);
}
