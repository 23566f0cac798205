// The layers in a job's contracts, and the stretches of loss that they cover.
import type { Band } from "../charts/index.js";
import { shortNumber } from "../charts/scale.js";
import type { Query } from "../jobs/job.js";
import type { Cover, Model } from "../model/types.js";

/** The covers that a model or a view puts on the model under it. */
export function coversOn(node: Model | NonNullable<Query["of"]>): readonly Cover[] {
  if (node.type === "programme") return node.covers;
  if (node.type !== "excessOfLoss" && node.type !== "stopLoss") return [];
  return [{ retention: node.retention, limit: node.limit, basis: node.type === "stopLoss" ? "total" : "claim" }];
}

export function coversIn(query: Query): readonly Cover[] {
  if (query.of) return coversOn(query.of);
  if (query.type === "priceProgramme") return query.covers;
  if (query.type === "priceTower") return query.layers;
  if (query.type !== "priceReinstatements") return [];
  const { retention, limit, reinstatements, aggregateDeductible } = query;
  return [{ retention, limit, reinstatements, aggregateDeductible }];
}

/** As short as a chart needs it. */
export const layerLabel = ({ retention = 0, limit = Infinity }: Cover): string =>
  `${limit < Infinity ? shortNumber(limit, 6) : "unlimited"} xs ${shortNumber(retention, 6)}`;

/** A quota share takes from every loss, so it has no band. */
export function bandsOfCover({ name, retention = 0, limit = Infinity, basis, stage = 1 }: Cover): Band[] {
  if (retention === 0 && limit === Infinity) return [];
  const label = `${name ? `${name}: ` : ""}${layerLabel({ retention, limit })}${stage > 1 ? `, stage ${stage}` : ""}`;
  return [{ name: label, from: retention, to: retention + limit, onEachClaim: basis !== "total" }];
}

/** @param query Validated. */
export function bandsOf(query: Query): Band[] {
  if (query.type !== "priceCatBond" || query.of) return coversIn(query).flatMap(bandsOfCover);
  const { trigger = 0, attachment = trigger, exhaustion = trigger, basis, incurred = 0 } = query;
  // A loss that already counts leaves less for the total to add.
  const [from, to] = [attachment, exhaustion].map((loss) => Math.max(loss - (basis === "perEvent" ? 0 : incurred), 0));
  return [{ name: "CAT bond", from, to, onEachClaim: basis === "perEvent" }];
}
