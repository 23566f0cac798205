import { instantiateSync } from "@assemblyscript/loader";
import { Heap, type Pointer } from "./heap.js";

/** A running module, with the scratch space in its own memory. */
export interface Instance<Kernels> {
  readonly kernels: Kernels;
  readonly heap: Heap;
}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export function instantiate<Kernels extends { heapBase(): Pointer }>(encoded: string): Instance<Kernels> {
  const { exports } = instantiateSync(new WebAssembly.Module(decode(encoded)), {}).instance;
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
