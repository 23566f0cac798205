/** The address of an array of f64 in a module's memory. It is valid until the call that lent its heap returns. */
export type Pointer = number;

const PAGE_BYTES = 65536;
const SPARE_PAGES = 16;
// Kernels may read and write whole vectors past the end of an array.
const PADDING_BYTES = 64;
// A buffer of its own costs a short array ten times what its copying does.
const [SLAB_LENGTH, LONGEST_IN_SLAB] = [15_000, 4200];

/** Scratch space in a module's memory, released in stack order. */
export class Heap {
  top: Pointer;
  private view: Float64Array;
  private slab?: ArrayBuffer;
  private slabUsed = 0;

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
    if (top > this.view.byteLength) this.grow(top);
    this.top = top;
    return pointer;
  }

  private grow(bytes: number): void {
    try {
      this.memory.grow(Math.ceil((bytes - this.view.byteLength) / PAGE_BYTES) + SPARE_PAGES);
    } catch (cause) {
      throw new RangeError(
        `shotnoise needs ${Math.ceil(bytes / 1e6)} MB of WebAssembly memory for this call, which the host refused. ` +
          "Ask for less at a time, or raise the host's memory limit.",
        { cause },
      );
    }
    this.view = new Float64Array(this.memory.buffer);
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

  move(source: Pointer, length: number, target: Pointer): void {
    this.view.copyWithin(target / 8, source / 8, source / 8 + length);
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

  /** Zeros outside the module's memory. They may share their buffer with others, so they must not reach a user. */
  shared(length: number): Float64Array {
    if (length > LONGEST_IN_SLAB) return new Float64Array(length);
    if (!this.slab || this.slabUsed + length > SLAB_LENGTH) {
      this.slab = new ArrayBuffer(8 * SLAB_LENGTH);
      this.slabUsed = 0;
    }
    this.slabUsed += length;
    return new Float64Array(this.slab, 8 * (this.slabUsed - length), length);
  }

  /** A quicker copy than `take` makes, in a shared buffer. */
  keep(pointer: Pointer, length: number): Float64Array {
    if (length > LONGEST_IN_SLAB) return this.take(pointer, length);
    const copy = this.shared(length);
    if (length > 32) return this.copyTo(pointer, copy);
    for (let i = 0, start = pointer / 8; i < length; i++) copy[i] = this.view[start + i];
    return copy;
  }
}
