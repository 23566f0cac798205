import { instantiateSync } from "@assemblyscript/loader";
import { MARKER } from "../../build/marker.js";
import { ModelError } from "../model/errors.js";
import { CANNOT_START, diagnose } from "./diagnose.js";
import { Heap, type Pointer } from "./heap.js";
import { unpack } from "./unpack.js";

/** A running module, with the scratch space in its own memory. */
export interface Instance<Kernels> {
  readonly kernels: Kernels;
  readonly heap: Heap;
}

/** A module as the build inlines it. In shotnoise.wasm, the names of its exports start with `prefix`. */
interface Source {
  readonly prefix: string;
  readonly text: string;
}

/** The one function that a module may import. Only the simulator calls it, but shotnoise.wasm always needs it. */
export type Ask = (request: number, subject: number, a: number, b: number, c: number) => number;

let supplied: WebAssembly.Module | undefined;

/**
 * Runs shotnoise on a module that the host has compiled from `shotnoise/shotnoise.wasm`, in place of the bytes inlined
 * in the package. It is only for hosts that forbid compiling from bytes. Call it before the first query.
 *
 * @throws {@link ModelError} unless `module` is a `WebAssembly.Module` of that file, from this version of the package.
 * @example
 * import wasm from "shotnoise/shotnoise.wasm"; // where the host's bundler gives a WebAssembly.Module
 * useCompiledWasm(wasm);
 */
export function useCompiledWasm(module: object): void {
  if (typeof WebAssembly === "undefined" || !(module instanceof WebAssembly.Module)) {
    throw new ModelError("module", module, "a WebAssembly.Module, compiled from shotnoise/shotnoise.wasm");
  }
  if (!WebAssembly.Module.exports(module).some(({ name }) => name === MARKER)) {
    throw new ModelError("module", module, "one compiled from the shotnoise.wasm of this version of the package");
  }
  supplied = module;
}

function exportsOf({ prefix, text }: Source, ask: Ask): WebAssembly.Exports {
  try {
    const { exports } = instantiateSync(supplied ?? new WebAssembly.Module(unpack(text)), { host: { ask } }).instance;
    if (!supplied) return exports;
    const own = Object.entries(exports).filter(([name]) => name.startsWith(prefix) || name === "memory");
    return Object.fromEntries(own.map(([name, value]) => [name.replace(prefix, ""), value]));
  } catch (cause) {
    throw new Error(CANNOT_START + diagnose(cause, supplied === undefined), { cause });
  }
}

export function instantiate<Kernels extends { heapBase(): Pointer }>(
  source: Source,
  ask: Ask = () => 0,
): Instance<Kernels> {
  const exports = exportsOf(source, ask);
  const kernels = exports as unknown as Kernels;
  return { kernels, heap: new Heap(exports.memory as WebAssembly.Memory, kernels.heapBase()) };
}

/** Runs kernels on scratch space, which is released whether `work` returns or throws. Calls may nest. */
export function withScratch<Kernels, T>(
  { kernels, heap }: Instance<Kernels>,
  work: (kernels: Kernels, heap: Heap) => T,
): T {
  const top = heap.top;
  try {
    return work(kernels, heap);
  } finally {
    heap.top = top;
  }
}
