import { withCore, type Core, type Heap, type Pointer } from "./core.js";

const SHORTEST = 8;

export const isPowerOfTwo = (n: number): boolean => (n & (n - 1)) === 0;

/** A transform in scratch space, too large by the factor `gain`. */
interface Spectrum {
  readonly real: Pointer;
  readonly imaginary: Pointer;
  readonly gain: number;
}

function transform(core: Core, heap: Heap, re: Float64Array, im: Float64Array): Spectrum {
  const n = re.length;
  if (n >= SHORTEST && isPowerOfTwo(n)) {
    const real = heap.put(re);
    const imaginary = heap.put(im);
    core.complexFft(real, imaginary, n, heap.reserve(2 * n));
    return { real, imaginary, gain: 1 };
  }
  let size = SHORTEST;
  while (size < 2 * n - 1) size *= 2;
  const real = heap.zeros(size);
  const imaginary = heap.zeros(size);
  if (isPowerOfTwo(n)) {
    // Spread out among zeros, a short sequence has its own transform, repeated.
    for (let j = 0; j < n; j++) {
      heap.write(real + (8 * j * size) / n, [re[j]]);
      heap.write(imaginary + (8 * j * size) / n, [im[j]]);
    }
    core.complexFft(real, imaginary, size, heap.reserve(2 * size));
    return { real, imaginary, gain: 1 };
  }
  heap.write(real, re);
  heap.write(imaginary, im);
  core.anyLengthFft(real, imaginary, n, size, heap.zeros(4 * size));
  return { real, imaginary, gain: size };
}

/**
 * Replaces a sequence of any length from 1 on by its transform over `divisor`.
 * Returns false, and changes nothing, if the sum of the sequence is not finite.
 */
export function fftInPlace(re: Float64Array, im: Float64Array, divisor: number): boolean {
  return withCore((core, heap) => {
    const { real, imaginary, gain } = transform(core, heap, re, im);
    if (!Number.isFinite(heap.read(real)) || !Number.isFinite(heap.read(imaginary))) return false;
    if (gain * divisor !== 1) {
      core.divideArray(real, gain * divisor, re.length);
      core.divideArray(imaginary, gain * divisor, im.length);
    }
    heap.copyTo(real, re);
    heap.copyTo(imaginary, im);
    return true;
  });
}
