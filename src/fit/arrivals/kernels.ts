// The five kernels, as a time scale and the coefficients in which the intensity is linear.
import type { Kernel } from "../../model/types.js";
import { exp, expm1 } from "../../wasm/elementary.js";
import type { Values } from "../estimate.js";
import type { Vector } from "../../engine/matrix.js";

export type KernelType = Kernel["type"];

/** A kernel's parameters are named as its fields. With them go `baseline`, and `scale`, the shot for a size of 1. */
export interface Form {
  readonly timeField: "rate" | "duration" | "halfTime";
  readonly shareField?: "level" | "immediate";
  /** G(to) − G(from), for 0 ≤ from ≤ to ≤ ∞, apart from the jump. */
  gradual(values: Values, from: number, to: number): number;
}

const fading = (rate: number, from: number, to: number): number => -exp(-rate * from) * expm1(-rate * (to - from));
const within = (duration: number, from: number, to: number): number =>
  Math.min(to, duration) - Math.min(from, duration);

export const FORMS: Readonly<Record<KernelType, Form>> = {
  decay: { timeField: "rate", gradual: ({ rate }, from, to) => fading(rate, from, to) / rate },
  regimeSwitching: {
    timeField: "duration",
    shareField: "level",
    gradual: ({ duration, level }, from, to) =>
      within(duration, from, to) + (level && level * (Math.max(to, duration) - Math.max(from, duration))),
  },
  linearResponse: {
    timeField: "duration",
    shareField: "immediate",
    gradual: ({ duration, immediate }, from, to) => ((1 - immediate) * within(duration, from, to)) / duration,
  },
  exponentialResponse: {
    timeField: "rate",
    shareField: "immediate",
    gradual: ({ rate, immediate }, from, to) => (1 - immediate) * fading(rate, from, to),
  },
  rationalResponse: {
    timeField: "halfTime",
    shareField: "immediate",
    gradual: ({ halfTime, immediate }, from, to) =>
      (1 - immediate) * (halfTime / (from + halfTime) - halfTime / (to + halfTime)),
  },
};

export const namesOf = ({ timeField, shareField }: Form): string[] => [
  "baseline",
  "scale",
  ...(shareField ? [shareField] : []),
  timeField,
];

/** Turns the value of the time field into the time scale, or back. */
export const flipped = ({ timeField }: Form, value: number): number => (timeField === "rate" ? 1 / value : value);

export const coefficientsOf = ({ baseline, scale, immediate = 0, level = 0 }: Values): Vector => [
  baseline,
  scale * (1 - immediate),
  scale * (immediate + level),
];

// A first regime with no claims at all would make the level infinite.
const HIGHEST_LEVEL = 1e9;

/** The inverse of `coefficientsOf`. */
export function valuesOf({ shareField }: Form, [baseline, early, late]: Vector): Values {
  if (!shareField) return { baseline, scale: early };
  const scale = shareField === "level" ? Math.max(early, late / HIGHEST_LEVEL) : Math.max(early, 0) + late;
  return { baseline, scale, [shareField]: scale > 0 ? late / scale : 0 };
}

/** The coefficients origin + Σ z·directions, with each z from 0 to its ceiling. */
export interface Freedom {
  readonly origin: Vector;
  readonly directions: readonly Vector[];
  readonly ceilings: Vector;
}

export function freedomOf({ shareField }: Form, fixed: Values): Freedom {
  const origin = coefficientsOf({ baseline: 0, scale: 0, ...fixed });
  const free: [Vector, number][] = "baseline" in fixed ? [] : [[[1, 0, 0], Infinity]];
  if (!("scale" in fixed)) free.push([coefficientsOf({ ...fixed, baseline: 0, scale: 1 }), Infinity]);
  if (shareField && !(shareField in fixed)) {
    const { scale = 1 } = fixed;
    const isTransfer = shareField === "immediate" && "scale" in fixed;
    free.push(isTransfer ? [[0, -scale, scale], 1] : [[0, 0, scale], Infinity]);
  }
  return { origin, directions: free.map(([direction]) => direction), ceilings: free.map(([, ceiling]) => ceiling) };
}
