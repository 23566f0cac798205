// The times at which a severity or a weight that is a function changes.
import type { Loading } from "../../model/resolved.js";
import type { SeverityInTime } from "../../model/types.js";
import { geometric } from "../arithmetic.js";
import { remembered } from "../cache.js";
import { changesOf, namedBreaks } from "./changes.js";

// Above the rounding of a user's formula.
const TOLERANCE = 1e-11;
// Irrational, so that no two fields are likely to change by amounts that cancel.
const STRIDE = 0.6180339887498949;

/** A number that moves whenever any field of a model does. It is not checked here, and may be anything. */
function signatureOf(value: unknown, depth = 0): number {
  if (typeof value === "number") return Number.isFinite(value) ? value : 0;
  if (typeof value === "string")
    return Array.from(value).reduce((sum, letter, i) => sum + (i + 1) * letter.charCodeAt(0), 0);
  if (typeof value !== "object" || value === null || depth > 8) return 0;
  const sum = (): number =>
    Object.values(value).reduce<number>(
      (total, field, i) => total + (1 + ((i * STRIDE) % 1)) * signatureOf(field, depth + 1),
      0,
    );
  return Object.isFrozen(value) && depth === 0 ? remembered(value, signatureOf, sum) : sum();
}

/** @param typical A size that tells the magnitude of the points. */
export function breaksOfSizes(
  { severity, loading, end, path }: { severity: SeverityInTime; loading: Loading; end: number; path: string },
  typical: number,
): number[] {
  const search = (f: (time: number) => number, named: readonly number[]): number[] =>
    changesOf((times) => times.map(f), end, named, TOLERANCE).breaks;
  // A weight is watched at sizes from 1/64 to 4,096 times the typical one. It may overflow at the largest.
  const sizes = geometric(typical / 64, 4, 10);
  const ofWeights = loading.weights.flatMap((weight) =>
    search(
      (time) => sizes.reduce((sum, size) => sum + (1 / (1 + Math.abs(weight(time, size))) || 0), 0),
      namedBreaks(weight, loading.paths.weight ?? "weight"),
    ),
  );
  if (typeof severity !== "function") return ofWeights;
  return [...ofWeights, ...search((time) => signatureOf(severity(time)), namedBreaks(severity, path))];
}
