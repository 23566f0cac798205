import { instantiateSync } from "@assemblyscript/loader";
import { CORE_BASE64, type Core } from "../../build/core.js";

export type { Core };

/** The address of an array of f64 in the core's memory. It is valid until its `withCore` returns. */
export type Pointer = number;

const PAGE_BYTES = 65536;
// Kernels may read and write whole vectors past the end of an array.
const PADDING_BYTES = 64;

/** Scratch space in the core's memory, released in stack order. */
export class Heap {
  top: Pointer;
  private view: Float64Array;

  constructor(
    private readonly memory: WebAssembly.Memory,
    base: Pointer,
  ) {
    this.top = Math.ceil(base / PADDING_BYTES) * PADDING_BYTES;
    this.view = new Float64Array(memory.buffer);
  }

  /** Room for `length` numbers, which holds whatever was there before. */
  reserve(length: number): Pointer {
    const pointer = this.top;
    const top = pointer + (Math.ceil(length / 8) + 1) * PADDING_BYTES;
    if (top > this.view.byteLength) {
      this.memory.grow(Math.ceil((top - this.view.byteLength) / PAGE_BYTES) + 16);
      this.view = new Float64Array(this.memory.buffer);
    }
    this.top = top;
    return pointer;
  }

  zeros(length: number): Pointer {
    const pointer = this.reserve(length);
    this.view.fill(0, pointer / 8, pointer / 8 + length);
    return pointer;
  }

  put(values: ArrayLike<number>): Pointer {
    const pointer = this.reserve(values.length);
    this.write(pointer, values);
    return pointer;
  }

  write(pointer: Pointer, values: ArrayLike<number>): void {
    this.view.set(values, pointer / 8);
  }

  read(pointer: Pointer, index = 0): number {
    return this.view[pointer / 8 + index];
  }

  /** Copies numbers out into `target`, and returns it. */
  copyTo(pointer: Pointer, target: Float64Array): Float64Array {
    target.set(this.view.subarray(pointer / 8, pointer / 8 + target.length));
    return target;
  }

  /** A copy with a buffer of its own, fit to hand to a user. */
  take(pointer: Pointer, length: number): Float64Array {
    return this.view.slice(pointer / 8, pointer / 8 + length);
  }
}

let loaded: { readonly core: Core; readonly heap: Heap } | undefined;

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

function load(): { core: Core; heap: Heap } {
  const { exports } = instantiateSync(new WebAssembly.Module(decode(CORE_BASE64)), {}).instance;
  const core = exports as unknown as Core;
  return { core, heap: new Heap(exports.memory as WebAssembly.Memory, core.heapBase()) };
}

/** The core's exports, compiled on first use. For kernels that take and return plain numbers. */
export function core(): Core {
  return (loaded ??= load()).core;
}

/** Runs kernels on scratch space, which is released whether `work` returns or throws. Calls may nest. */
export function withCore<T>(work: (core: Core, heap: Heap) => T): T {
  const { core, heap } = (loaded ??= load());
  const top = heap.top;
  try {
    return work(core, heap);
  } finally {
    heap.top = top;
  }
}
