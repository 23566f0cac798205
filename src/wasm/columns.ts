import type { Heap, Pointer } from "./heap.js";

/** One value for each row, or one for all of them. */
export type Column = number | Float64Array;

// A chunk stays in the cache, memory stays flat, and the engine gets its chance to optimise the kernel.
const CHUNK = 2048;

/** Runs a kernel over columns as long as `out`, a chunk at a time. `out` may be one of the columns. */
export function mapColumns<Kernels>(
  withModule: (work: (kernels: Kernels, heap: Heap) => Float64Array) => Float64Array,
  columns: readonly Column[],
  out: Float64Array,
  kernel: (kernels: Kernels, inputs: readonly Pointer[], target: Pointer, count: number) => void,
): Float64Array {
  return withModule((kernels, heap) => {
    const room = Math.min(out.length, CHUNK);
    const inputs = columns.map((column) =>
      typeof column === "number" ? heap.put(new Float64Array(room).fill(column)) : heap.reserve(room),
    );
    const target = heap.reserve(room);
    for (let start = 0; start < out.length; start += CHUNK) {
      const end = Math.min(start + CHUNK, out.length);
      columns.forEach((column, i) => {
        if (typeof column !== "number") heap.write(inputs[i], column.subarray(start, end));
      });
      kernel(kernels, inputs, target, end - start);
      heap.copyTo(target, out.subarray(start, end));
    }
    return out;
  });
}
