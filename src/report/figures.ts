// The numbers in a result, each with its name and its error.
import type { CalibrationTerms, Calibration } from "../contracts/calibrate.js";
import type { CatBondPrice, CatBondTerms } from "../contracts/cat-bond.js";
import type { LayerPrice } from "../contracts/reinstatements.js";
import type { Distribution } from "../engine/queries/distribution.js";
import type { Result } from "../jobs/evaluate.js";
import type { Query } from "../jobs/job.js";
import { counted, plain } from "./digits.js";
import { contractName, layerName, queryName } from "./names.js";

export interface Figure {
  readonly name: string;
  /** Its field in the result, such as `layers[0].price`. */
  readonly field: string;
  readonly value: number;
  readonly error: number;
  /** Set where the result has no error for it, so that `error` is inferred from that of a price. */
  readonly mostDigits?: number;
  /** Shown in per cent. */
  readonly isShare?: boolean;
  /** The time or amount to which it belongs. */
  readonly at?: number;
  /** The part of the contract to which it belongs. */
  readonly part?: string;
}

const DETAIL_DIGITS = 6;
/** A calibration stops once its steps are below 1e-5. */
const FITTED_DIGITS = 4;

function share(name: string, field: string, value: number, error: number): Figure {
  return { name, field, value, error, mostDigits: DETAIL_DIGITS, isShare: true };
}

function layerFigures(layer: LayerPrice, isReinstated: boolean): Figure[] {
  const { price, error, expectedLoss, reinstatementPremium, rateOnLine } = layer;
  const relative = price > 0 && price < Infinity ? error / price : 0;
  const amount = (name: string, field: string, value: number, errors: number): Figure => ({
    name,
    field,
    value,
    error: errors * relative * expectedLoss,
    mostDigits: 8,
  });
  return [
    { name: isReinstated ? "Initial premium" : "Premium", field: "price", value: price, error },
    ...(isReinstated
      ? [
          amount("Expected reinstatement premium", "reinstatementPremium", reinstatementPremium, 2),
          amount("Expected recoveries", "expectedLoss", expectedLoss, 1),
        ]
      : []),
    ...(rateOnLine > 0 ? [share("Rate on line", "rateOnLine", rateOnLine, relative * rateOnLine)] : []),
  ];
}

function bondFigures(bond: CatBondPrice, { paymentTimes }: CatBondTerms): Figure[] {
  // The price is a sum of discounted probabilities, so their errors are about its own.
  const error = 2 * bond.error;
  const parError = (value: number): number => error * Math.max(1, 1 / bond.price, Math.abs(value) / bond.price);
  return [
    { name: "Price for a principal of 1", field: "price", value: bond.price, error: bond.error },
    share("Expected loss", "expectedLoss", bond.expectedLoss, error),
    share("Par coupon, each payment", "parCoupon", bond.parCoupon, parError(bond.parCoupon)),
    share("Par spread, a year", "parSpread", bond.parSpread, parError(bond.parSpread)),
    ...bond.triggerProbabilities.map((value, i) => ({
      ...share(`Triggered within ${counted(paymentTimes[i], "year")}`, `triggerProbabilities[${i}]`, value, error),
      at: paymentTimes[i],
    })),
  ];
}

function calibrationFigures(fit: Calibration, { parameters, quotes }: CalibrationTerms): Figure[] {
  return [
    ...parameters.map((name) => ({ name, field: name, value: fit[name], error: 0, mostDigits: FITTED_DIGITS })),
    ...quotes.map(({ contract, price }, i) => ({
      name: `${contractName(contract)}, quoted at ${plain(price)}`,
      field: `prices[${i}]`,
      value: fit.prices[i],
      error: fit.error * fit.prices[i],
      mostDigits: FITTED_DIGITS + 1,
    })),
    { ...share("Root mean square miss", "miss", fit.miss, fit.error), mostDigits: 3 },
  ];
}

function distributionFigures({ x, survival, error }: Distribution, mostPoints: number): Figure[] {
  const count = Math.min(x.length, mostPoints);
  return Array.from({ length: count }, (_, step) => {
    const i = Math.round((step * (x.length - 1)) / (count - 1));
    return { name: `P(above ${plain(x[i], 8)})`, field: `survival[${i}]`, value: survival[i], error, at: x[i] };
  });
}

/** Whether a query's figures go under a heading of their own. */
export const isDetailed = ({ type }: Query): boolean => /^price|Loading$|^distribution$/.test(type);

/** @param mostPoints Of a distribution. */
export function figuresOf(query: Query, result: Result, mostPoints = Infinity): Figure[] {
  const { value, error, at } = result;
  const main = { name: queryName(query, at), field: "value", value, error, at };
  switch (query.type) {
    case "premium":
      return [
        { name: "Net premium", field: "net", value: result.net ?? NaN, error: result.netError ?? error },
        { name: "Gross premium", field: "gross", value, error },
      ];
    case "characteristic":
      return [
        { ...main, name: `${main.name}, real`, field: "re" },
        { ...main, name: `${main.name}, imaginary`, field: "im", value: result.im ?? NaN },
      ];
    case "distribution":
      return distributionFigures(result as Distribution, mostPoints);
    case "priceCatBond":
      return bondFigures(result as CatBondPrice, query);
    case "priceReinstatements":
      return layerFigures(result as LayerPrice, true);
    case "priceTower":
      return [
        { name: "Premium of all layers", field: "price", value, error },
        ...query.layers.flatMap((layer, i) =>
          layerFigures((result.layers ?? [])[i], layer.reinstatements !== undefined).map((figure) => ({
            ...figure,
            field: `layers[${i}].${figure.field}`,
            part: `Layer ${layerName(layer)}`,
          })),
        ),
      ];
    case "impliedLoading":
      return [{ ...main, name: `Implied ${query.parameter}` }];
    case "calibrateLoading":
      return calibrationFigures(result as Calibration, query);
    default:
      return [main];
  }
}
