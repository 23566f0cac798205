// The numbers in a result, each with its name and its error.
import type { CalibrationTerms, Calibration } from "../contracts/calibrate.js";
import type { CatBondPrice, CatBondTerms } from "../contracts/cat-bond.js";
import type { LayerPrice } from "../contracts/reinstatements.js";
import { total } from "../engine/arithmetic.js";
import type { Distribution } from "../engine/queries/distribution.js";
import { curveOf } from "../engine/time/curves.js";
import type { Result } from "../jobs/evaluate.js";
import type { Query } from "../jobs/job.js";
import { expOf } from "../wasm/vectors.js";
import type { Answer } from "./answer.js";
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

/** What the accuracy contract promises of any figure, and the probability below which that is no longer relative. */
const PROMISED = 1e-4;
const LEAST_PROBABILITY = 1e-12;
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

function bondFigures(bond: CatBondPrice, terms: CatBondTerms, tolerance: number): Figure[] {
  const { trigger, coupon, paymentTimes, recovery = 0, interest = 0 } = terms;
  const last = paymentTimes.length - 1;
  const discounts = expOf(
    curveOf(interest, paymentTimes[last], "", true).integral(Float64Array.from(paymentTimes)),
    -1,
  );
  // The price's error is a weighted sum of those of the losses by each date, and so bounds each one that has a weight.
  const lossError = (i: number): number => {
    const weight = discounts[i] * (coupon + (i === last ? 1 - recovery : 0));
    return weight > 0 ? bond.error / weight : Infinity;
  };
  const triggerErrors = bond.triggerProbabilities.map((value, i) =>
    Math.min(trigger === undefined ? Infinity : lossError(i), tolerance * Math.max(value, LEAST_PROBABILITY)),
  );
  const lossErrors = paymentTimes.map((_, i) => Math.min(lossError(i), tolerance * bond.triggerProbabilities[i]));
  // What is left at each date is at least the chance of no trigger, and at least what is left at the end.
  const leftAtEnd = recovery < 1 ? 1 - bond.expectedLoss / (1 - recovery) : 0;
  const annuity = total(
    discounts.map((discount, i) => discount * Math.max(1 - bond.triggerProbabilities[i], leftAtEnd)),
  );
  const annuityError = total(discounts.map((discount, i) => discount * lossErrors[i]));
  const parError = (bond.error + Math.abs(bond.parCoupon) * annuityError) / annuity;
  return [
    { name: "Price for a principal of 1", field: "price", value: bond.price, error: bond.error },
    share("Expected loss", "expectedLoss", bond.expectedLoss, bond.error / discounts[last]),
    share("Par coupon, each payment", "parCoupon", bond.parCoupon, parError),
    share("Par spread, a year", "parSpread", bond.parSpread, (parError * (last + 1)) / paymentTimes[last]),
    ...bond.triggerProbabilities.map((value, i) => ({
      ...share(
        `Triggered within ${counted(paymentTimes[i], "year")}`,
        `triggerProbabilities[${i}]`,
        value,
        triggerErrors[i],
      ),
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

function* distributionFigures({ x, survival, error }: Distribution): Generator<Figure> {
  for (let i = 0; i < x.length; i++) {
    yield { name: `P(above ${plain(x[i], 8)})`, field: `survival[${i}]`, value: survival[i], error, at: x[i] };
  }
}

/** Whether a query's figures go under a heading of their own. */
export const isDetailed = ({ type }: Query): boolean => /^price|Loading$|^distribution$/.test(type);

export function figuresOf({ query, tolerance = PROMISED }: Answer, result: Result): Iterable<Figure> {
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
      return distributionFigures(result as Distribution);
    case "priceCatBond":
      return bondFigures(result as CatBondPrice, query, tolerance);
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
