import { ModelError, pathTo } from "../model/errors.js";
import type { Column } from "../wasm/columns.js";

/** The closed range of numbers that an argument may take. */
export interface Domain {
  readonly name: string;
  readonly least: number;
  readonly most: number;
  readonly allowed: string;
}

/** Also true of an array from another realm, such as a frame or a test sandbox. */
export function isFloat64Array(value: unknown): value is Float64Array {
  return value instanceof Float64Array || Object.prototype.toString.call(value) === "[object Float64Array]";
}

export function overlap(a: Float64Array, b: Float64Array): boolean {
  return (
    a.buffer === b.buffer && a.byteOffset < b.byteOffset + b.byteLength && b.byteOffset < a.byteOffset + a.byteLength
  );
}

export function checkNumber(value: number, domain: Domain): number {
  if (!(value >= domain.least && value <= domain.most)) throw new ModelError(domain.name, value, domain.allowed);
  return value;
}

export function checkElements(values: Float64Array, { name, least, most, allowed }: Domain): void {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!(value >= least && value <= most)) throw new ModelError(pathTo(name, i), value, allowed);
  }
}

/** Checks the arguments of an elementwise call, and returns the array for its results. */
export function outputFor(columns: readonly Column[], domains: readonly Domain[], out: unknown): Float64Array {
  if (out !== undefined && !isFloat64Array(out)) throw new ModelError("out", out, "a Float64Array");
  let length: number | undefined;
  columns.forEach((column, i) => {
    const { name } = domains[i];
    if (typeof column === "number") return void checkNumber(column, domains[i]);
    if (!isFloat64Array(column)) throw new ModelError(name, column, "a number or a Float64Array");
    length ??= column.length;
    if (column.length !== length)
      throw new ModelError(`${name}.length`, column.length, `${length}, as for ${domains[0].name}`);
    if (out && overlap(out, column) && out.byteOffset !== column.byteOffset) {
      throw new ModelError("out", out, `${name} itself, or an array that does not overlap it`);
    }
    checkElements(column, domains[i]);
  });
  if (out && length !== undefined && out.length !== length) {
    throw new ModelError("out.length", out.length, `${length}, as for the arguments`);
  }
  return out ?? new Float64Array(length ?? 0);
}
