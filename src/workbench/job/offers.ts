// The contracts and analyses that can be added to a job, by the names on their buttons.
import type { Query } from "../../index.js";

/** What a new query takes its terms from. */
export interface Scale {
  /** At a return period of about 20. */
  readonly total: number;
  /** The same of the largest claim. Absent if the model has no single claims. */
  readonly claim?: number;
  readonly mean: number;
  readonly hasParts: boolean;
  readonly hasSurplus: boolean;
}

export const RETURN_PERIODS = [2, 5, 10, 25, 50, 100, 250];
export const ALLOCATION: Query = { type: "allocate", distortion: { type: "tvar", parameter: 0.99 } };

const round = (amount: number, digits = 1): number => Number(amount.toPrecision(digits)) || 1;

export function newContracts({ total, claim }: Scale): Record<string, Query> {
  // A table or a policy limit may allow no larger loss, and a layer from there would pay nothing.
  const size = round((claim ?? total) / 2);
  const layer = { retention: size, limit: size };
  const cover = claim === undefined ? ({ basis: "total", ...layer } as const) : layer;
  const onAnyModel: Record<string, Query> = {
    "Stop loss": { type: "premium", of: { type: "stopLoss", retention: round(total), limit: round(total) } },
    Programme: { type: "priceProgramme", covers: [cover], returnPeriods: RETURN_PERIODS },
  };
  if (claim === undefined) return onAnyModel;
  const bond = { attachment: 2 * size, exhaustion: 4 * size, coupon: 0.06, paymentTimes: [1, 2, 3], interest: 0.03 };
  return {
    "Claim layer": { type: "priceTower", layers: [{ ...layer, reinstatements: [1] }] },
    ...onAnyModel,
    "CAT bond": { type: "priceCatBond", basis: "perEvent", ...bond },
  };
}

export const newAnalyses = ({ total, mean, hasParts, hasSurplus }: Scale): Record<string, Query> => ({
  "Loaded price": { type: "distortedMean", distortion: { type: "wang", parameter: 0.25 } },
  Sensitivities: { type: "sensitivities", query: { type: "tvar", at: 0.995 } },
  ...(hasParts && { Allocation: ALLOCATION }),
  ...(hasSurplus && {
    Ruin: { type: "ruinProbability", capital: round(total), premiumRate: round(1.25 * mean, 2) },
  }),
});
