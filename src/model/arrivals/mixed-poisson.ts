import * as v from "valibot";
import { divides, rateSchema, stepsIn } from "../curves.js";
import { ModelError, pathTo } from "../errors.js";
import { nameSchema, node, positive, withRule } from "../fields.js";
import { LIMITS } from "../limits.js";
import { modelSchema } from "../models.js";
import { lightTail } from "../severities/family.js";
import { shapeOf } from "../shape.js";
import { mixedCountShape, poissonShape } from "../shots.js";
import type { Fields, MixedPoisson } from "../types.js";
import type { ArrivalsDefinition } from "./definition.js";
import { buildArrivals } from "./index.js";

export const mixedPoissonArrivals: ArrivalsDefinition<MixedPoisson> = {
  schema() {
    const fields = node("mixedPoisson", {
      rate: rateSchema,
      shape: v.optional(positive),
      mixing: v.optional(modelSchema),
      period: v.optional(positive),
      driver: v.optional(nameSchema),
    });
    return withRule<MixedPoisson>(
      fields,
      "shape",
      ({ shape, mixing }) => (shape === undefined) !== (mixing === undefined),
      "either a shape or a mixing, but not both",
    );
  },
  points: (_, sizes) => ({ sizes }),
  sharing: { fields: ["shape", "mixing", "period"] },
  shape({ rate, shape = 1, mixing }, { horizon }) {
    const count = poissonShape(rate, horizon);
    return count.highest === 0 ? count : mixedCountShape(mixing ? shapeOf(mixing) : lightTail(shape));
  },
  check({ period = Infinity }, { horizon, path }) {
    if (horizon === "perpetual" || horizon / period <= LIMITS.periods) return;
    const allowed = `at least ${horizon / LIMITS.periods}, for at most ${LIMITS.periods} periods in the horizon`;
    throw new ModelError(pathTo(path, "period"), period, allowed);
  },
  renews: ({ rate, period }, repeats, whole) => repeats(rate) && period !== undefined && divides(period, whole),
  breaks: ({ rate, period = Infinity }, horizon) => [
    ...stepsIn(rate),
    ...Array.from({ length: Math.floor(horizon / period) }, (_, i) => (i + 1) * period),
  ],
};

/**
 * Poisson arrivals whose rate is multiplied by a draw of `mixing`, or else of a gamma variable of mean 1 and this
 * `shape`, which makes counts negative binomial. It is drawn afresh every `period` years, or with no period only once.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const mixedPoisson = (fields: Fields<MixedPoisson>): MixedPoisson => buildArrivals("mixedPoisson", fields);
