import * as v from "valibot";
import { rateSchema, stepsIn } from "../curves.js";
import { ModelError } from "../errors.js";
import { nameSchema, node } from "../fields.js";
import { poissonShape } from "../shots.js";
import type { Fields, Poisson } from "../types.js";
import type { ArrivalsDefinition } from "./definition.js";
import { buildArrivals } from "./index.js";

export const poissonArrivals: ArrivalsDefinition<Poisson> = {
  schema: () => node("poisson", { rate: rateSchema, driver: v.optional(nameSchema) }),
  points: (_, sizes) => ({ sizes, arePoissonClaims: true }),
  sharing: {
    fields: ["rate"],
    hasOccurrences: true,
    isInstant: true,
    check({ loading: { weights, premiumRate, paths } }) {
      if (weights.length === 0 && premiumRate === undefined) return;
      const allowed = "an Esscher measure in its place: a shared event has several sizes, and this weights only one";
      throw new ModelError(paths.weight ?? paths.premiumRate ?? "weight", weights[0] ?? premiumRate, allowed);
    },
  },
  shape: ({ rate }, { horizon }) => poissonShape(rate, horizon),
  renews: ({ rate }, repeats) => repeats(rate),
  breaks: ({ rate }) => stepsIn(rate),
};

/**
 * Claims that arrive independently, `rate` a year.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const poisson = (fields: Fields<Poisson>): Poisson => buildArrivals("poisson", fields);
