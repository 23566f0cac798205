// The law of one claim from a family, a table, or a mixture of these.
import { shapeOf } from "../../model/severity.js";
import type { Severity } from "../../model/types.js";
import { quantileOf, upperQuantileOf } from "../../wasm/severity.js";
import { remembered } from "../cache.js";
import { hasManyBetas, ingredientsOf, mixedDensityOf, severityMeasure } from "../measure/severity.js";
import { TailLaw } from "./tail-law.js";

export const claimLaw = (severity: Severity): TailLaw =>
  remembered(severity, claimLaw, () => {
    const { components, zero } = ingredientsOf(severity);
    const only = components.length === 1 && components[0].weight === 1 ? components[0].severity : undefined;
    return new TailLaw({
      inverted: false,
      refinable: false,
      measure: severityMeasure(severity),
      zero,
      get lowest(): number {
        return remembered(severity, shapeOf, () => shapeOf(severity)).lowest;
      },
      method: "closedForm",
      density: hasManyBetas(components) ? undefined : (xs) => mixedDensityOf(components, xs),
      quantile: only && ((tail, upper) => (upper ? upperQuantileOf(only, tail) : quantileOf(only, tail))),
      tilted: (gamma) => severityMeasure(severity, gamma),
    });
  });

/** An amount that is always 0. */
export const nothing = (): TailLaw => claimLaw({ type: "discrete", values: [0] });
