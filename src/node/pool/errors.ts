// A thread receives an error as a plain Error, without its class or its fields. These carry ours across whole.
import { isRowError } from "../../batch/plan.js";
import { AccuracyError, ModelError } from "../../model/errors.js";

export type PackedError =
  | { name: "ModelError"; message: string; path: string; value: unknown; allowed: string }
  | { name: "AccuracyError"; message: string; value: number; error: number; tolerance: number }
  | { name: "Other"; thrown: unknown };

export function packError(thrown: unknown): PackedError {
  if (!isRowError(thrown)) return { name: "Other", thrown };
  const { message } = thrown;
  return thrown instanceof ModelError
    ? { name: "ModelError", message, path: thrown.path, value: thrown.value, allowed: thrown.allowed }
    : { name: "AccuracyError", message, value: thrown.value, error: thrown.error, tolerance: thrown.tolerance };
}

export function unpackError(packed: PackedError): unknown {
  if (packed.name === "Other") return packed.thrown;
  const error =
    packed.name === "ModelError"
      ? new ModelError(packed.path, packed.value, packed.allowed)
      : new AccuracyError("", packed.value, packed.error, packed.tolerance);
  return Object.assign(error, { message: packed.message });
}
