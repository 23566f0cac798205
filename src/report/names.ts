// Queries and contracts in the words of the trade.
import type { CatBondTerms } from "../contracts/cat-bond.js";
import type { Contract } from "../contracts/contract.js";
import type { TowerLayer } from "../contracts/reinstatements.js";
import type { Query } from "../jobs/job.js";
import { counted, percent, plain } from "./digits.js";

const cover = ({ retention, limit }: TowerLayer): string =>
  `${limit === undefined ? "unlimited" : plain(limit)} xs ${plain(retention)}`;

export function layerName(layer: TowerLayer): string {
  const { reinstatements: rates, aggregateDeductible } = layer;
  const shown = rates && (new Set(rates).size === 1 ? [rates[0]] : rates).map(percent).join(", ");
  return [
    cover(layer),
    rates && (rates.length === 0 ? "no reinstatement" : `${counted(rates.length, "reinstatement")} at ${shown}`),
    aggregateDeductible && `aggregate deductible ${plain(aggregateDeductible)}`,
  ]
    .filter(Boolean)
    .join(", ");
}

function bondName({ trigger, attachment = 0, exhaustion = 0, basis, coupon, paymentTimes }: CatBondTerms): string {
  const loss = trigger === undefined ? `${plain(attachment)} to ${plain(exhaustion)}` : `trigger ${plain(trigger)}`;
  const term = `${counted(paymentTimes.length, "coupon")} of ${percent(coupon)}`;
  const maturity = counted(paymentTimes[paymentTimes.length - 1], "year");
  return `CAT bond, ${loss} ${basis === "perEvent" ? "per event" : "in aggregate"}, ${term} over ${maturity}`;
}

export function contractName(contract: Contract | undefined): string {
  switch (contract?.type) {
    case undefined:
      return "Premium";
    case "largestClaim":
      return "Largest claim";
    case "excessOfLoss":
    case "stopLoss": {
      const layer = `${cover(contract)} on ${contract.type === "stopLoss" ? "the total" : "each claim"}`;
      return contract.side === "retained" ? `Retained after ${layer}` : `Layer ${layer}`;
    }
    case "priceReinstatements":
      return `Layer ${layerName(contract)}`;
    case "priceTower":
      return `Tower of ${counted(contract.layers.length, "layer")}`;
    case "priceCatBond":
      return bondName(contract);
  }
}

export function queryName(query: Query, at = NaN): string {
  switch (query.type) {
    case "premium":
    case "mean":
    case "variance":
    case "skewness":
    case "distribution":
      return query.type[0].toUpperCase() + query.type.slice(1);
    case "standardDeviation":
      return "Standard deviation";
    case "quantile":
      return `VaR ${percent(at)}`;
    case "tvar":
      return `TVaR ${percent(at)}`;
    case "returnPeriod":
      return `Return period ${plain(at)}`;
    case "cdf":
      return `P(at most ${plain(at)})`;
    case "survival":
      return `P(above ${plain(at)})`;
    case "pmf":
      return `P(exactly ${plain(at)})`;
    case "density":
      return `Density at ${plain(at)}`;
    case "limitedMean":
      return `Mean limited to ${plain(at)}`;
    case "cumulant":
      return `Cumulant ${plain(at)}`;
    case "laplace":
      return `Laplace transform at ${plain(at)}`;
    case "characteristic":
      return `Characteristic function at ${plain(at)}`;
    case "impliedLoading":
      return `${contractName(query.contract)}, quoted at ${plain(query.price)}`;
    case "calibrateLoading":
      return `Calibration to ${counted(query.quotes.length, "quote")}`;
    default:
      return contractName(query);
  }
}
