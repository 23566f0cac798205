// One draw from a law, as a part of a sum.
import { complexLog1p } from "../../wasm/vectors.js";
import { once } from "../arithmetic.js";
import { DEFAULT_EFFORT } from "../estimate.js";
import { massOf } from "../measure/measure.js";
import type { Part } from "../parts/part.js";
import { measureOf } from "./as-measure.js";
import type { Law } from "./law.js";

export function singlePart(law: Law): Part {
  return {
    kind: "single",
    transform: once(() => {
      const measure = law.measure ?? measureOf(law, undefined);
      return {
        jumps: [massOf(measure) > 0 ? [{ measure, factor: 1, weight: 1 }] : []],
        logTransform: ([deficit]) => complexLog1p(deficit, -1, 1),
        cost: 60,
      };
    }),
    cumulant: (order) => law.cumulant(order, DEFAULT_EFFORT),
    zero: once(() => law.mass(0, DEFAULT_EFFORT).value),
    refinable: false,
  };
}
