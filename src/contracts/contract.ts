// Any contract as data: its terms, with its call's name as `type`.
import { estimateMoment } from "../engine/queries/index.js";
import type { QueryOptions } from "../engine/queries/accuracy.js";
import { lawOfValid } from "../engine/queries/subject.js";
import { node, type Schema } from "../model/fields.js";
import { LAYER_TERMS } from "../model/models.js";
import { resolve } from "../model/resolve.js";
import type { Layer, Model } from "../model/types.js";
import { byType } from "../model/validate.js";
import { CAT_BOND_FIELDS, catBondPrice, type CatBondTerms } from "./cat-bond.js";
import { priced, type Priced } from "./priced.js";
import { layerPrice, REINSTATEMENT_FIELDS, type ReinstatementTerms } from "./reinstatements.js";
import { TOWER_FIELDS, towerPrice, type TowerTerms } from "./tower.js";

/** A model built on another, with the `model` field left out. */
export type View = ({ readonly type: "excessOfLoss" | "stopLoss" } & Layer) | { readonly type: "largestClaim" };

export type Priceable =
  | ({ readonly type: "priceCatBond" } & CatBondTerms)
  | ({ readonly type: "priceReinstatements" } & ReinstatementTerms)
  | ({ readonly type: "priceTower" } & TowerTerms);

/** What a price may be quoted for. The price of a view is its mean. */
export type Contract = View | Priceable;

export const PRICEABLE_FIELDS = {
  priceCatBond: CAT_BOND_FIELDS,
  priceReinstatements: REINSTATEMENT_FIELDS,
  priceTower: TOWER_FIELDS,
};

const viewSchemas = (): Record<string, Schema<View>> => ({
  excessOfLoss: node("excessOfLoss", LAYER_TERMS),
  stopLoss: node("stopLoss", LAYER_TERMS),
  largestClaim: node("largestClaim", {}),
});
export const viewSchema: Schema<View> = byType("a layer or the largest claim", viewSchemas);
export const contractSchema: Schema<Contract> = byType<Contract>("a contract", () => ({
  ...viewSchemas(),
  priceCatBond: node("priceCatBond", CAT_BOND_FIELDS),
  priceReinstatements: node("priceReinstatements", REINSTATEMENT_FIELDS),
  priceTower: node("priceTower", TOWER_FIELDS),
}));

/** The price of a contract, or with none the model's mean. Both arguments are validated. */
export function priceOf(model: Model, contract: Contract | undefined, options: QueryOptions, path: string): Priced {
  switch (contract?.type) {
    case "priceCatBond":
      return catBondPrice(resolve(model), contract, options, path);
    case "priceReinstatements":
      return layerPrice(resolve(model), contract, options, path);
    case "priceTower":
      return towerPrice(resolve(model), contract, options, path);
    default:
      return priced(
        estimateMoment("mean", lawOfValid(contract ? { ...contract, model } : model), options),
        "the premium",
        options,
      );
  }
}
