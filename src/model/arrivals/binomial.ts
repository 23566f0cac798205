import { fraction, node, wholeNumber } from "../fields.js";
import { LIMITS } from "../limits.js";
import { bounded } from "../severities/family.js";
import type { Binomial, Fields } from "../types.js";
import type { ArrivalsDefinition } from "./definition.js";
import { buildArrivals } from "./index.js";

export const binomialArrivals: ArrivalsDefinition<Binomial> = {
  schema: () => node("binomial", { size: wholeNumber(0, LIMITS.count), probability: fraction }),
  shape: ({ size, probability }) => bounded(probability === 1 ? size : 0, probability === 0 ? 0 : size),
};

/**
 * `size` risks, each of which claims once with this `probability`, at a uniform time within the horizon.
 * @throws {ModelError} If a field is missing, unknown or out of range.
 */
export const binomial = (fields: Fields<Binomial>): Binomial => buildArrivals("binomial", fields);
