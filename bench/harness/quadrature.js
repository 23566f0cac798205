// The engine's characteristic-function quadrature at many points, which no public call offers by itself.
import { exponent } from "../../src/engine/measure/jumps.js";
import { severityMeasure } from "../../src/engine/measure/severity.js";
import { Complexes, inScratch } from "../../src/wasm/complex.js";

export function exponentOfSeverity(severity, z, cap) {
  // A copy, so that the table is made afresh.
  const jumps = [{ measure: severityMeasure({ ...severity }), factor: 1, weight: 1 }];
  return inScratch(() => exponent(jumps, Complexes.of(z.re, z.im), cap).read());
}
