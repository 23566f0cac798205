// The registry of arrivals. A new type is a file in this folder, and a line here.
import type { Schema } from "../fields.js";
import { once } from "../lazy.js";
import type { Arrivals, Fields } from "../types.js";
import { byType, construct } from "../validate.js";
import { binomialArrivals } from "./binomial.js";
import { countTableArrivals } from "./count-table.js";
import { coxArrivals } from "./cox.js";
import type { ArrivalsDefinition } from "./definition.js";
import { mixedPoissonArrivals } from "./mixed-poisson.js";
import { poissonArrivals } from "./poisson.js";
import { zeroModifiedArrivals } from "./zero-modified.js";

const definitions = once((): { readonly [A in Arrivals as A["type"]]: ArrivalsDefinition<A> } => ({
  poisson: poissonArrivals,
  mixedPoisson: mixedPoissonArrivals,
  cox: coxArrivals,
  binomial: binomialArrivals,
  countTable: countTableArrivals,
  zeroModified: zeroModifiedArrivals,
}));

const schemas = once((): Record<string, Schema<Arrivals>> =>
  Object.fromEntries(Object.entries(definitions()).map(([type, { schema }]) => [type, schema()])),
);

export const arrivalsSchema: Schema<Arrivals> = byType("arrivals", schemas);

export const arrivalsOf = ({ type }: Arrivals): ArrivalsDefinition<Arrivals> => definitions()[type];

/** Whether the arrivals are the law of the number of claims in the whole horizon, and have no rate. */
export const isCountLaw = (arrivals: Arrivals): boolean => !arrivalsOf(arrivals).points;

/** The work of a constructor. */
export const buildArrivals = <A extends Arrivals>(type: A["type"], fields: Fields<A>): A =>
  construct(type, schemas()[type], fields) as A;
