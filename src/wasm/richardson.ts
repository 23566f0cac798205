import { withCore } from "./core.js";

/** The limit of five rows from lattices that halve their step, the coarsest first, and its error. */
export function extrapolate(
  rows: readonly Float64Array[],
  rough: boolean,
): { values: Float64Array; errors: Float64Array } {
  const { length } = rows[0];
  const stride = length + (length % 2);
  return withCore((core, heap) => {
    const [source, values, errors] = [heap.reserve(rows.length * stride), heap.reserve(stride), heap.reserve(stride)];
    rows.forEach((row, index) => heap.write(source + 8 * index * stride, row));
    core.extrapolateRows(source, stride, +rough, values, errors);
    return { values: heap.keep(values, length), errors: heap.keep(errors, length) };
  });
}
