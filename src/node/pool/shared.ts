// What many tasks have in common is written once, and each worker reads and prepares it once.
import { randomUUID } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import { ModelError } from "../../model/errors.js";

export interface Shared<T> {
  readonly id: string;
  readonly bytes: Uint8Array;
  /** Never set: it only carries the type. */
  readonly value?: T;
}

function pack(value: unknown, path: string): Uint8Array {
  try {
    return serialize(value);
  } catch {
    throw new ModelError(path, value, "plain data: a function cannot be sent to a worker");
  }
}

/** @throws {ModelError} If the value is not plain data. */
export function share<T>(value: T, path: string): Shared<T> {
  const packed = pack(value, path);
  const bytes = new Uint8Array(new SharedArrayBuffer(packed.length));
  bytes.set(packed);
  return { id: randomUUID(), bytes };
}

/** Wraps `prepare` so that it runs once for a run of tasks that share a value. */
export function preparedBy<T, Prepared>(prepare: (value: T) => Prepared): (shared: Shared<T>) => Prepared {
  let last: { id: string; prepared: Prepared } | undefined;
  return ({ id, bytes }) => {
    if (last?.id !== id) last = { id, prepared: prepare(deserialize(bytes) as T) };
    return last.prepared;
  };
}
