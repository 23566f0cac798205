// The engine's characteristic-function quadrature at many points, which no public call offers by itself.
import { deficit } from "../../src/engine/measure/jumps.js";
import { severityMeasure } from "../../src/engine/measure/severity.js";

export function deficitOfSeverity(severity, z, cap) {
  return deficit([{ measure: severityMeasure(severity), factor: 1, weight: 1 }], z, cap);
}
