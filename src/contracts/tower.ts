// A programme of layers, each of which applies to the gross claim.
import * as v from "valibot";
import { combine } from "../engine/estimate.js";
import { checkOptions, type QueryOptions } from "../engine/queries/accuracy.js";
import type { Distortion } from "../loads/distortion.js";
import { listOf, nonNegative, positive, record, withRule } from "../model/fields.js";
import { LIMITS } from "../model/limits.js";
import { checkModel } from "../model/models.js";
import { resolve } from "../model/resolve.js";
import type { Resolved } from "../model/resolved.js";
import type { Curve, Model } from "../model/types.js";
import { validate } from "../model/validate.js";
import { underLoad, type ContractDefinition, type ContractReport } from "./definition.js";
import type { Priced } from "./priced.js";
import {
  layerFigures,
  layerName,
  layerPrice,
  REINSTATEMENT_FIELDS,
  type LayerPrice,
  type TowerLayer,
} from "./reinstatements.js";

export interface TowerTerms {
  readonly layers: readonly TowerLayer[];
  /** As for `priceReinstatements`. */
  readonly interest?: Curve;
  /** Each layer is priced under it by itself. */
  readonly load?: Distortion;
}

export interface TowerPrice extends Priced {
  /** In the order of the terms. */
  readonly layers: readonly LayerPrice[];
}

const layerSchema = withRule<TowerLayer>(
  record({
    retention: nonNegative,
    limit: v.optional(positive),
    reinstatements: v.optional(REINSTATEMENT_FIELDS.reinstatements),
    aggregateDeductible: v.optional(nonNegative),
  }),
  "limit",
  (layer) => layer.limit !== undefined || layer.reinstatements === undefined,
  "the amount of cover that each reinstatement buys back",
);
const TOWER_FIELDS = {
  layers: listOf(layerSchema, 1, LIMITS.payments),
  interest: REINSTATEMENT_FIELDS.interest,
  load: REINSTATEMENT_FIELDS.load,
};
const termsSchema = record(TOWER_FIELDS);

/** @param terms Validated. */
export function towerPrice(model: Resolved, terms: TowerTerms, options: QueryOptions, path: string): TowerPrice {
  const layers = terms.layers.map((layer) =>
    layerPrice(model, { ...layer, interest: terms.interest, load: terms.load }, options, path),
  );
  const { value, error, method } = combine(layers.map((layer) => [1, { ...layer, value: layer.price }]));
  return { price: value, error, method, layers };
}

/**
 * The initial premiums of several layers, and their total. Every layer applies to the gross claim.
 * @example priceTower(claims, { layers: [{ retention: 20, limit: 30, reinstatements: [1] }, { retention: 50, limit: 50 }] })
 * @throws {ModelError} If a term is wrong, or the model has no single claims.
 * @throws {AccuracyError} If the error is past the tolerance.
 */
export function priceTower(model: Model, terms: TowerTerms, options?: QueryOptions): TowerPrice {
  return towerPrice(resolve(checkModel(model)), validate(termsSchema, terms, "terms"), checkOptions(options), "terms");
}

export const towerContract: ContractDefinition<TowerTerms, TowerPrice> = {
  fields: TOWER_FIELDS,
  price: (model, terms, options, path) => towerPrice(resolve(model), terms, options, path),
};

export const towerReport: ContractReport<TowerTerms, TowerPrice> = {
  name: ({ layers, load }, wording) => `Tower of ${wording.counted(layers.length, "layer")}${underLoad(load, wording)}`,
  figures: ({ price, error, layers }, terms, wording) => [
    { name: "Premium of all layers", field: "price", value: price, error },
    ...terms.layers.flatMap((layer, i) =>
      layerFigures(layers[i], layer.reinstatements !== undefined).map((figure) => ({
        ...figure,
        field: `layers[${i}].${figure.field}`,
        part: `Layer ${layerName(layer, wording)}`,
      })),
    ),
  ],
};
