// The law of one claim, plain or tilted.
import { ModelError } from "../../model/errors.js";
import { shapeOf } from "../../model/severity.js";
import type { Severity } from "../../model/types.js";
import { quantileOf, upperQuantileOf } from "../../wasm/severity.js";
import { expOf } from "../../wasm/vectors.js";
import { atomsUpTo } from "../measure/atoms.js";
import { merged } from "../measure/jumps.js";
import { massOf } from "../measure/measure.js";
import { ingredientsOf, isCrowd, lowerTailOf, mixedDensityOf, severityMeasure } from "../measure/severity.js";
import { TailLaw } from "./tail-law.js";

export function claimLaw(severity: Severity, gamma: number): TailLaw {
  const { components, atoms, zero } = ingredientsOf(severity);
  const { lowest } = shapeOf(severity);
  const measure = severityMeasure(severity, gamma);
  const few = !isCrowd(components);
  if (gamma === 0) {
    const only = components.length === 1 && components[0].weight === 1 ? components[0].severity : undefined;
    return new TailLaw({
      measure,
      zero,
      lowest,
      method: "closedForm",
      lower: few ? (x) => zero + atomsUpTo(atoms, x) + lowerTailOf(components, Float64Array.of(x))[0] : undefined,
      density: few ? (xs) => mixedDensityOf(components, xs) : undefined,
      quantile: only && ((tail, upper) => (upper ? upperQuantileOf(only, tail) : quantileOf(only, tail))),
    });
  }
  const whole = zero + massOf(measure);
  if (!(whole > 1e-280 && whole < Infinity))
    throw new ModelError("gamma", gamma, "a number nearer to 0: the tilted law overflows");
  const density = (xs: Float64Array): Float64Array => {
    const weights = expOf(xs, -gamma);
    return mixedDensityOf(components, xs).map((plain, i) => (plain > 0 ? (plain * weights[i]) / whole : 0));
  };
  const scaled = { ...merged([{ measure, factor: 1, weight: 1 / whole }]), highest: measure.highest };
  return new TailLaw({
    measure: scaled,
    zero: zero / whole,
    lowest,
    method: "quadrature",
    density: few ? density : undefined,
  });
}

/** An amount that is always 0. */
export const nothing = (): TailLaw => claimLaw({ type: "discrete", values: [0] }, 0);
