// What jobs, calibration and reports need of a contract.
import type * as v from "valibot";
import type { Method } from "../engine/estimate.js";
import type { QueryOptions } from "../engine/queries/accuracy.js";
import type { Distortion } from "../loads/distortion.js";
import type { Model } from "../model/types.js";
import type { Priced } from "./priced.js";

/** One line of a report. */
export interface Figure {
  readonly name: string;
  /** Its field in the result, such as `layers[0].price`. */
  readonly field: string;
  readonly value: number;
  readonly error: number;
  /** Set where the result has no error for it, so that `error` is inferred from that of a price. */
  readonly mostDigits?: number;
  /** Set where it may differ from that of the price. */
  readonly method?: Method;
  /** Shown in per cent. */
  readonly isShare?: boolean;
  /** The time or amount to which it belongs. */
  readonly at?: number;
  /** The part of the contract to which it belongs. */
  readonly part?: string;
}

/** How a report writes numbers. */
export interface Wording {
  plain(value: number): string;
  percent(share: number): string;
  counted(count: number, noun: string): string;
}

export interface ContractDefinition<Terms, Price extends Priced = Priced> {
  /** The schemas of its terms. */
  readonly fields: v.ObjectEntries;
  /** Both the model and the terms are validated, and `path` is what to call the terms in an error. */
  price(model: Model, terms: Terms, options: QueryOptions, path: string): Price;
  /** Whether a loading lowers its price, as for a bond, whose holder bears the loss. */
  readonly fallsWithLoading?: boolean;
}

/** It is apart from `ContractDefinition`, so that a page that only prices leaves it out. */
export interface ContractReport<Terms, Price extends Priced = Priced> {
  /** In the words of the trade. */
  name(terms: Terms, wording: Wording): string;
  /**
   * A contract with these lines is also a query of a job.
   * @param tolerance The relative error that was promised.
   */
  figures?(price: Price, terms: Terms, wording: Wording, tolerance: number): Figure[];
}

const LOAD_NAMES: Readonly<Record<Distortion["type"], string>> = {
  wang: "Wang",
  proportionalHazard: "proportional hazard",
  dual: "dual",
  tvar: "TVaR",
  costOfCapital: "cost of capital",
};

export function loadName(load: Distortion, { plain }: Wording): string {
  const degrees = "degrees" in load && load.degrees ? ` with ${plain(load.degrees)} degrees of freedom` : "";
  return `${LOAD_NAMES[load.type]} ${plain(load.parameter)}${degrees}`;
}

/** What a contract's name ends with. */
export const underLoad = (load: Distortion | undefined, wording: Wording): string =>
  load ? `, under ${loadName(load, wording)}` : "";

const DETAIL_DIGITS = 6;

export function shareFigure(name: string, field: string, value: number, error: number): Figure {
  return { name, field, value, error, mostDigits: DETAIL_DIGITS, isShare: true };
}
