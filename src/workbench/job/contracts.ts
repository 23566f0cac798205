// The contracts that can be added to a job, and the stretches of loss that contracts cover.
import type { Query, TowerLayer } from "../../index.js";
import { brief } from "../view/digits.js";

export interface Band {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  readonly onEachClaim: boolean;
}

/** Losses at a return period of about 20, from which a new contract takes its terms. */
export interface Scale {
  readonly total: number;
  /** Absent if the model has no single claims. */
  readonly claim?: number;
}

const round = (amount: number): number => Number(amount.toPrecision(1)) || 1;

export const layerName = ({ retention, limit }: TowerLayer): string =>
  `${limit === undefined ? "unlimited" : brief(limit, 12)} xs ${brief(retention, 12)}`;

/** By the name that the menu shows. */
export function newContracts({ total, claim }: Scale): Record<string, Query> {
  const stopLoss: Query = { type: "premium", of: { type: "stopLoss", retention: round(total), limit: round(total) } };
  if (claim === undefined) return { "Stop loss": stopLoss };
  const size = round(claim);
  const bond = { attachment: 2 * size, exhaustion: 4 * size, coupon: 0.06, paymentTimes: [1, 2, 3], interest: 0.03 };
  return {
    "Claim layer": { type: "priceTower", layers: [{ retention: size, limit: size, reinstatements: [1] }] },
    "Stop loss": stopLoss,
    "CAT bond": { type: "priceCatBond", basis: "perEvent", ...bond },
  };
}

const bandOf = (layer: TowerLayer, onEachClaim: boolean): Band => ({
  name: layerName(layer),
  from: layer.retention,
  to: layer.retention + (layer.limit ?? Infinity),
  onEachClaim,
});

function bandsOfValid(query: Query): Band[] {
  if (query.of) return "retention" in query.of ? [bandOf(query.of, query.of.type === "excessOfLoss")] : [];
  if (query.type === "priceTower") return query.layers.map((layer) => bandOf(layer, true));
  if (query.type === "priceReinstatements") return [bandOf(query, true)];
  if (query.type !== "priceCatBond") return [];
  const { trigger = 0, attachment = trigger, exhaustion = trigger, basis } = query;
  return [{ name: "CAT bond", from: attachment, to: exhaustion, onEachClaim: basis === "perEvent" }];
}

/** Terms that are half typed cover nothing. */
export function bandsOf(query: Query): Band[] {
  try {
    return bandsOfValid(query).filter(({ from, to }) => typeof to === "number" && from >= 0 && to >= from);
  } catch {
    return [];
  }
}
