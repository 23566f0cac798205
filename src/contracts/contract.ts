// The registry of contracts, which jobs, calibration and reports all read. A contract as data is its terms, with its
// call's name as `type`. A new one is a file in this folder, and a line in each list here.
import type { QueryOptions } from "../engine/queries/accuracy.js";
import { node, type Schema } from "../model/fields.js";
import type { Model } from "../model/types.js";
import { byType } from "../model/validate.js";
import { catBondContract, catBondReport } from "./cat-bond.js";
import type { ContractDefinition, ContractReport } from "./definition.js";
import type { Priced } from "./priced.js";
import { programmeContract, programmeReport } from "./programme.js";
import { reinstatementsContract, reinstatementsReport } from "./reinstatements.js";
import { towerContract, towerReport } from "./tower.js";
import { meanPrice, VIEW_REPORTS, VIEWS, type View } from "./views.js";

export type { View };

export const PRICEABLES = {
  priceCatBond: catBondContract,
  priceReinstatements: reinstatementsContract,
  priceTower: towerContract,
  priceProgramme: programmeContract,
};

type Registry = typeof PRICEABLES;

/** A contract that is also a query of a job. */
export type Priceable = {
  [Type in keyof Registry]: { readonly type: Type } & Parameters<Registry[Type]["price"]>[1];
}[keyof Registry];

/** The fields of every contract's price, together. */
export type PriceFields = {
  [Type in keyof Registry]: (price: ReturnType<Registry[Type]["price"]>) => void;
}[keyof Registry] extends (price: infer All) => void
  ? All
  : never;

/** What a price may be quoted for. The price of a view is its mean. */
export type Contract = View | Priceable;

const CONTRACTS: Readonly<Record<Contract["type"], ContractDefinition<object>>> = { ...VIEWS, ...PRICEABLES };

export const contractOf = ({ type }: Contract): ContractDefinition<Contract> => CONTRACTS[type];
export const isPriceable = (query: { readonly type: string }): query is Priceable => query.type in PRICEABLES;

/** The list is made here, since a bundler keeps whatever is spread at the top of a file. */
export function reportOf({ type }: Contract): ContractReport<Contract> {
  const reports: Readonly<Record<Contract["type"], ContractReport<object>>> = {
    ...VIEW_REPORTS,
    priceCatBond: catBondReport,
    priceReinstatements: reinstatementsReport,
    priceTower: towerReport,
    priceProgramme: programmeReport,
  };
  return reports[type];
}

function schemaOf<T>(kind: string, contracts: Readonly<Record<string, ContractDefinition<object>>>): Schema<T> {
  return byType(kind, () =>
    Object.fromEntries(
      Object.entries(contracts).map(([type, { fields }]) => [type, node(type, fields) as Schema<unknown> as Schema<T>]),
    ),
  );
}

export const viewSchema: Schema<View> = schemaOf("a layer or the largest claim", VIEWS);
export const contractSchema: Schema<Contract> = schemaOf("a contract", CONTRACTS);

/** The price of a contract, or with none the model's mean. Both arguments are validated. */
export function priceOf(model: Model, contract: Contract | undefined, options: QueryOptions, path: string): Priced {
  return contract ? contractOf(contract).price(model, contract, options, path) : meanPrice(model, options);
}
