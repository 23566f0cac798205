import { SOURCE, type Simulator } from "../../build/simulate.js";
import type { Heap, Pointer } from "./heap.js";
import { instantiate, withScratch, type Instance } from "./instance.js";

export type { Simulator, Heap, Pointer };

let instance: Instance<Simulator> | undefined;

/** The simulation kernels, compiled on first use. For those that take and return plain numbers. */
export function simulator(): Simulator {
  return (instance ??= instantiate(SOURCE)).kernels;
}

/** Runs the simulation kernels on scratch space of their own, which is released afterwards. Calls may nest. */
export function withSimulator<T>(work: (simulator: Simulator, heap: Heap) => T): T {
  return withScratch((instance ??= instantiate(SOURCE)), work);
}
