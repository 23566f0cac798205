// The distortions. Each prices an amount X at ∫ g(P(X > x)) dx.
import * as v from "valibot";
import type { Estimate } from "../engine/estimate.js";
import { between, node, type Schema } from "../model/fields.js";
import { byType } from "../model/validate.js";
import { exp, expm1 } from "../wasm/elementary.js";
import { distortTails } from "../wasm/distortions.js";

/**
 * A load on the tail probability s of a loss.
 * - `wang`: Φ(Φ⁻¹(s) + parameter). With `degrees`, Student's t replaces the outer Φ.
 * - `proportionalHazard`: s^parameter.
 * - `dual`: 1 − (1 − s)^parameter.
 * - `tvar`: min(1, s/(1 − parameter)).
 * - `costOfCapital`: (s + parameter)/(1 + parameter) for s > 0.
 */
export type Distortion =
  | { readonly type: "wang"; readonly parameter: number; readonly degrees?: number }
  | { readonly type: "proportionalHazard" | "dual" | "tvar" | "costOfCapital"; readonly parameter: number };

const LEVEL = "a probability, 0 or more and below 1";

export const DEGREES = v.optional(between(1, 1e6));
const PARAMETERS: Readonly<Record<Distortion["type"], Schema<number>>> = {
  wang: between(-10, 10),
  proportionalHazard: between(1e-6, 1, "a power from 0.000001 to 1, where 1 is no load"),
  dual: between(1, 1e6, "a power from 1 to 1000000, where 1 is no load"),
  tvar: v.pipe(between(0, 1, LEVEL), v.ltValue(1, LEVEL)),
  costOfCapital: between(0, 1e6, "a rate of return from 0 to 1000000"),
};

export const distortionSchema: Schema<Distortion> = byType("a distortion", () =>
  Object.fromEntries(
    Object.entries(PARAMETERS).map(([type, parameter]) => [
      type,
      node(type, { parameter, ...(type === "wang" && { degrees: DEGREES }) }) as Schema<Distortion>,
    ]),
  ),
);

/**
 * g at each tail probability. Tails are first brought within 0 to 1.
 * @param rests 1 less each tail, where that is known to more digits than a subtraction gives.
 */
export const distorted = (distortion: Distortion, tails: ArrayLike<number>, rests?: ArrayLike<number>): Float64Array =>
  distortTails(distortion, false, tails, rests);

/** g′ at each tail probability. It may be infinite at 0 and 1, and leaves out `jumpAtZero`. */
export const distortionSlopes = (distortion: Distortion, tails: ArrayLike<number>): Float64Array =>
  distortTails(distortion, true, tails);

/** g just above 0: the weight that the largest possible loss gets, however unlikely it is. */
export const jumpAtZero = ({ type, parameter }: Distortion): number =>
  type === "costOfCapital" ? parameter / (1 + parameter) : 0;

/** The tail probability at which g has a corner, if it has one. */
export const cornerOf = ({ type, parameter }: Distortion): number | undefined =>
  type === "tvar" && parameter > 0 ? 1 - parameter : undefined;

const hasDegrees = (distortion: Distortion): boolean => distortion.type === "wang" && distortion.degrees !== undefined;

/** Whether g(s) = s. */
export const isNeutral = (distortion: Distortion): boolean =>
  !hasDegrees(distortion) && distortion.parameter === Number(["proportionalHazard", "dual"].includes(distortion.type));

/** The p for which g(s) falls as s^p near 0, but for slower factors. */
export const powerAtZero = (distortion: Distortion): number =>
  distortion.type === "proportionalHazard" ? distortion.parameter : hasDegrees(distortion) ? 0 : 1;

/** Whether g′ is infinite at 1, so that g needs the digits of the lower tail. */
export const isSteepAtOne = (distortion: Distortion): boolean => hasDegrees(distortion) || distortion.parameter < 0;

/** The parameter at a strength of load, on a scale that suits a search: 0 is no load, and 1 is a large one. */
export const PARAMETER_AT: Readonly<Record<Distortion["type"], (strength: number) => number>> = {
  wang: (strength) => strength,
  proportionalHazard: (strength) => exp(-strength),
  dual: exp,
  tvar: (strength) => 0 - expm1(-strength),
  costOfCapital: expm1,
};

/** g of a probability, with the error that it passes on. */
export function distortedProbability(distortion: Distortion, probability: Estimate): Estimate {
  const { value, error, method } = probability;
  const [low, middle, high] = distorted(distortion, [value - error, value, value + error]);
  return { value: middle, error: Math.max(high - middle, middle - low) + 1e-14 * middle, method };
}
