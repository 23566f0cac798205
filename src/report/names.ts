// Queries and contracts in the words of the trade.
import { reportOf, type Contract } from "../contracts/contract.js";
import { underLoad, type Wording } from "../contracts/definition.js";
import type { RuinQuery } from "../contracts/ruin/index.js";
import type { Query } from "../jobs/job.js";
import { counted, percent, plain } from "./digits.js";

export const WORDING: Wording = { plain, percent, counted };

export const contractName = (contract: Contract | undefined): string =>
  contract ? reportOf(contract).name(contract, WORDING) : "Premium";

/** What the levels of a query of ruin share. */
export const surplusName = ({ premiumRate, horizon }: RuinQuery): string =>
  `Ruin ${horizon === undefined ? "at any time" : `within ${counted(horizon, "year")}`}, premiums of ${plain(premiumRate)} a year`;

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
    case "filteredIntensity":
      return "Claims a year over the history";
    case "ruinProbability":
      return `P(ruin), capital ${plain(at)}`;
    case "requiredCapital":
      return `Capital for P(ruin) ${percent(at)}`;
    case "impliedLoading":
      return `${contractName(query.contract)}, quoted at ${plain(query.price)}`;
    case "allocate": {
      const { distortion, assets } = query;
      const { type, parameter } = distortion;
      const subject =
        type !== "tvar"
          ? `the price${underLoad(distortion, WORDING).slice(1)}`
          : parameter
            ? `TVaR ${percent(parameter)}`
            : "the mean";
      return `Allocation of ${subject}${assets === undefined ? "" : `, with assets of ${plain(assets)}`}`;
    }
    case "distortedMean":
      return `Price${underLoad(query.distortion, WORDING).slice(1)}`;
    case "sensitivities":
      return "Sensitivities";
    case "calibrateDistortion":
    case "calibrateLoading":
      return `Calibration to ${counted(query.quotes.length, "quote")}`;
    default:
      return contractName(query);
  }
}
