// Complex vectors that stay in the core's memory, so that a transform goes from kernel to kernel with no copy.
import { core, scratch, withCore, type Pointer } from "./core.js";

export interface ComplexArrays {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** Every `Complexes` made during `work` is valid until it returns. Calls may nest. */
export const inScratch: <T>(work: () => T) => T = withCore;

/** Each method whose name starts with `add` changes the vector, and returns it. */
export class Complexes {
  private constructor(
    readonly re: Pointer,
    readonly im: Pointer,
    readonly length: number,
  ) {}

  static zeros(length: number): Complexes {
    return new Complexes(scratch().zeros(length + 1), scratch().zeros(length + 1), length);
  }

  /** For a kernel to fill. */
  static unset(length: number): Complexes {
    return new Complexes(scratch().reserve(length), scratch().reserve(length), length);
  }

  static of(re: ArrayLike<number>, im?: ArrayLike<number>): Complexes {
    const vector = Complexes.zeros(re.length);
    scratch().write(vector.re, re);
    if (im) scratch().write(vector.im, im);
    return vector;
  }

  /** The same numbers, not a copy. A slice that does not reach the end must have an even length. */
  slice(start: number, length: number): Complexes {
    return new Complexes(this.re + 8 * start, this.im + 8 * start, Math.min(length, this.length - start));
  }

  times(weight: number): Complexes {
    return Complexes.zeros(this.length).add(this, weight);
  }

  add(z: Complexes, weight = 1): this {
    if (weight === 0) return this;
    core().addScaled(z.re, this.length, weight, this.re);
    core().addScaled(z.im, this.length, weight, this.im);
    return this;
  }

  addProduct(first: Complexes, second: Complexes): this {
    core().addComplexProduct(first.re, first.im, second.re, second.im, this.length, this.re, this.im);
    return this;
  }

  addConstant(value: number): this {
    if (value !== 0) core().affine(this.re, this.length, 1, value);
    return this;
  }

  /** weight·log(1 + scale·z) */
  addLog1p(z: Complexes, scale: number, weight = 1): this {
    core().addComplexLog1p(z.re, z.im, this.length, scale, weight, this.re, this.im);
    return this;
  }

  /** weight·(1 − exp(z)) */
  addOneMinusExp(z: Complexes, weight = 1): this {
    core().addOneMinusExp(z.re, z.im, this.length, weight, this.re, this.im);
    return this;
  }

  /** The least real part among the numbers other than 0. */
  get leastDamping(): number {
    return core().leastDamping(this.re, this.im, this.length);
  }

  read(): ComplexArrays {
    return { re: scratch().keep(this.re, this.length), im: scratch().keep(this.im, this.length) };
  }
}

/** The rows one after another, each with its last number repeated if their length is odd. */
export function stacked(rows: readonly Complexes[]): Complexes {
  const [{ length }, heap] = [rows[0], scratch()];
  const stride = length + (length % 2);
  const stack = Complexes.unset(rows.length * stride);
  rows.forEach((row, index) => {
    for (const part of ["re", "im"] as const) {
      heap.move(row[part], length, stack[part] + 8 * index * stride);
      if (stride > length) heap.move(row[part] + 8 * (length - 1), 1, stack[part] + 8 * (index * stride + length));
    }
  });
  return stack;
}

/** weights × rows, for a matrix with one column for each of the `inputs` rows in `stack`. */
export function mixStacked(weights: Float64Array, inputs: number, stack: Complexes): Complexes {
  const [outputs, stride] = [weights.length / inputs, stack.length / inputs];
  const target = Complexes.zeros(outputs * stride);
  withCore((core, heap) => {
    const matrix = heap.put(weights);
    core.mixRows(matrix, outputs, inputs, stack.re, stride, target.re);
    core.mixRows(matrix, outputs, inputs, stack.im, stride, target.im);
  });
  return target;
}

export function complexExp(re: number, im: number): { re: number; im: number } {
  return withCore((core, heap) => {
    const target = heap.reserve(2);
    core.polarToComplex(re, im, target);
    return { re: heap.read(target), im: heap.read(target, 1) };
  });
}
