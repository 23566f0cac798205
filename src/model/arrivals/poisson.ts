import { rateSchema, stepsIn } from "../curves.js";
import { node } from "../fields.js";
import { poissonShape } from "../shots.js";
import type { Fields, Poisson } from "../types.js";
import type { ArrivalsDefinition } from "./definition.js";
import { buildArrivals } from "./index.js";

export const poissonArrivals: ArrivalsDefinition<Poisson> = {
  schema: () => node("poisson", { rate: rateSchema }),
  points: (_, sizes) => ({ sizes, arePoissonClaims: true }),
  shape: ({ rate }, { horizon }) => poissonShape(rate, horizon),
  breaks: ({ rate }) => stepsIn(rate),
};

/**
 * Claims that arrive independently, `rate` a year.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const poisson = (fields: Fields<Poisson>): Poisson => buildArrivals("poisson", fields);
