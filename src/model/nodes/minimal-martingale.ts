import { node, positive } from "../fields.js";
import { underMeasure } from "../loading.js";
import { build, modelSchema } from "../models.js";
import type { Fields, MinimalMartingale } from "../types.js";
import type { Definition } from "./definition.js";

export const minimalMartingaleNode: Definition<MinimalMartingale> = {
  schema: () => node("minimalMartingale", { model: modelSchema, premiumRate: positive }),
  isMeasure: true,
  resolve: (measure, scope) => underMeasure(measure, scope, { premiumRate: measure.premiumRate }, ["premiumRate"]),
};

/**
 * Poisson claims under the minimal martingale measure for a premium income of `premiumRate` a year.
 * @throws {ModelError} If the arrivals are not Poisson, or the claims have no variance.
 */
export const minimalMartingale = (fields: Fields<MinimalMartingale>): MinimalMartingale =>
  build("minimalMartingale", fields);
