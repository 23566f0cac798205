// What shot noise and Cox arrivals share.
import * as v from "valibot";
import { constantOf, rateSchema } from "./curves.js";
import { pathTo } from "./errors.js";
import { nonNegative, withRule, type Schema } from "./fields.js";
import { kernelSchema } from "./kernels.js";
import { loadedShape } from "./loading.js";
import { sizeInTimeSchema } from "./models.js";
import { IDENTITY, type Payout } from "./payout.js";
import type { Loading } from "./resolved.js";
import { lightTail, type Shape } from "./severities/family.js";
import { compoundShape, loosened, NOTHING, paidShape, shapeInTime } from "./shape.js";
import type { Cox, Curve, Horizon, Initial, Kernel, SeverityInTime, ShotNoise } from "./types.js";

interface ShotFields {
  rate: Schema<Curve>;
  shots: Schema<SeverityInTime>;
  kernel: Schema<Kernel>;
  initial: v.OptionalSchema<Schema<Initial>, undefined>;
}

export const shotFields = (): ShotFields => ({
  rate: rateSchema,
  shots: sizeInTimeSchema,
  kernel: kernelSchema,
  initial: v.optional(v.union([nonNegative, v.literal("stationary")], 'a number, 0 or more, or "stationary"')),
});

/** Whether shots that began at −∞ have a steady state. */
export function canBeStationary({ rate, shots, kernel }: Cox | ShotNoise): boolean {
  const fades = kernel.type === "decay" && (constantOf(kernel.rate) ?? 0) > 0;
  return fades && constantOf(rate) !== undefined && typeof shots !== "function";
}

export function withStationaryRule<T extends Cox | ShotNoise>(schema: Schema<T>): Schema<T> {
  return withRule(
    schema,
    "initial",
    (shots) => shots.initial !== "stationary" || canBeStationary(shots),
    "a number: a stationary start needs a decay kernel with a constant rate above 0, and shots whose rate and law are constant",
  );
}

/** The shape of a Poisson count. */
export const poissonShape = (rate: Curve, horizon: Horizon): Shape =>
  constantOf(rate) === 0 || horizon === 0 ? NOTHING : lightTail(Infinity);

/** The shape of the sum of the shots' effects. The kernel's values are left out, so it is loose. */
export function shotsShape(
  { rate, shots, initial = 0 }: Cox | ShotNoise,
  horizon: Horizon,
  { loading, path }: { loading: Loading; path: string },
  payout: Payout = IDENTITY,
): Shape {
  const sizes = paidShape(loadedShape(shapeInTime(shots, horizon, pathTo(path, "shots")), loading), payout);
  const sum = compoundShape(poissonShape(rate, initial === "stationary" ? "perpetual" : horizon), sizes);
  if (sum.highest === 0 && (initial === 0 || initial === "stationary")) return NOTHING;
  // A kernel below 1 would raise the rate, so only a heavy tail is known for sure.
  return loosened({ ...sum, highest: Infinity, decayRate: sum.decayRate === 0 ? 0 : Infinity });
}

/** The shape of a count that is Poisson given its mean, which has the shape `mean`. */
export function mixedCountShape(mean: Shape): Shape {
  if (mean.highest === 0) return NOTHING;
  if (mean.highest < Infinity) return lightTail(Infinity);
  return loosened({ ...lightTail(mean.decayRate === 0 ? 0 : Infinity), tailIndex: mean.tailIndex }, mean.decayRate > 0);
}
