// The numbers in a result, each with its name and its error.
import type { Calibration } from "../contracts/calibrate.js";
import { isPriceable, reportOf } from "../contracts/contract.js";
import { shareFigure, type Figure } from "../contracts/definition.js";
import type { Fit, WeightedQuote } from "../contracts/quotes.js";
import type { Priced } from "../contracts/priced.js";
import { isRuinQuery, levelsOf } from "../contracts/ruin/index.js";
import type { Distribution } from "../engine/queries/distribution.js";
import type { FilteredIntensity } from "../engine/queries/filtered-intensity.js";
import type { Result } from "../jobs/evaluate.js";
import type { Query } from "../jobs/job.js";
import { printable } from "../model/errors.js";
import type { Answer } from "./answer.js";
import { percent, plain } from "./digits.js";
import { contractName, queryName, WORDING } from "./names.js";

/** What the accuracy contract promises of any figure. */
const PROMISED = 1e-4;
/** A calibration stops once its steps are below 1e-5. */
const FITTED_DIGITS = 4;
/** The bands of a filtered intensity are those of a gamma law with its moments. */
const BAND_DIGITS = 2;

function quoteFigures(fit: Fit, quotes: readonly WeightedQuote[]): Figure[] {
  return [
    ...quotes.map(({ contract, price }, i) => ({
      name: `${contractName(contract)}, quoted at ${plain(price)}`,
      field: `prices[${i}]`,
      value: fit.prices[i],
      error: fit.error * fit.prices[i],
      mostDigits: FITTED_DIGITS + 1,
    })),
    { ...shareFigure("Root mean square miss", "miss", fit.miss, fit.error), mostDigits: 3 },
  ];
}

function sensitivityFigures({ value, error, derivatives = {}, errors = {} }: Result, query: Query): Figure[] {
  const name = [
    query.of && contractName(query.of),
    queryName(query, "at" in query ? Number(query.at) : isRuinQuery(query) ? levelsOf(query)[0] : NaN),
  ];
  return [
    { name: name.filter(Boolean).join(": "), field: "value", value, error },
    ...Object.entries(derivatives).map(([path, slope]) => ({
      name: `by ${printable(path)}`,
      field: `derivatives.${path}`,
      value: slope,
      error: errors[path],
    })),
  ];
}

function* distributionFigures({ x, survival, error }: Distribution): Generator<Figure> {
  for (let i = 0; i < x.length; i++) {
    yield { name: `P(above ${plain(x[i], 8)})`, field: `survival[${i}]`, value: survival[i], error, at: x[i] };
  }
}

function* intensityFigures({ times, intensity, lower, upper, coverage, error }: FilteredIntensity): Generator<Figure> {
  for (const [i, at] of times.entries()) {
    const band = { error: 0, mostDigits: BAND_DIGITS, at };
    yield { name: `At ${plain(at, 6)} years`, field: `intensity[${i}]`, value: intensity[i], error, at };
    yield { ...band, name: `  ${percent(coverage)} band, from about`, field: `lower[${i}]`, value: lower[i] };
    yield { ...band, name: `  ${percent(coverage)} band, to about`, field: `upper[${i}]`, value: upper[i] };
  }
}

/** Whether a query's figures go under a heading of their own. */
export const isDetailed = (query: Query): boolean =>
  isPriceable(query) ||
  /Loading$|^(allocate|distribution|filteredIntensity|calibrateDistortion|sensitivities)$/.test(query.type);

export function figuresOf({ query, tolerance = PROMISED }: Answer, result: Result): Iterable<Figure> {
  if (isPriceable(query)) return reportOf(query).figures?.(result as Priced, query, WORDING, tolerance) ?? [];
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
    case "filteredIntensity":
      return intensityFigures(result as FilteredIntensity);
    case "ruinProbability":
    case "requiredCapital": {
      const { adjustmentCoefficient: value } = result;
      if (value === undefined || at !== levelsOf(query).at(-1)) return [main];
      return [main, { name: "Adjustment coefficient", field: "adjustmentCoefficient", value, error: 0, mostDigits: 6 }];
    }
    case "allocate":
      return [
        ...(result.parts ?? []).map((part, i) => ({
          name: printable(result.names?.[i] ?? `Part ${i + 1}`),
          field: `parts[${i}]`,
          value: part,
          error: result.partErrors?.[i] ?? error,
        })),
        { name: "All parts", field: "total", value, error },
      ];
    case "impliedLoading":
      return [{ ...main, name: `Implied ${query.parameter}` }];
    case "calibrateLoading":
      return [
        ...query.parameters.map((name) => ({
          name,
          field: name,
          value: result[name] ?? NaN,
          error: 0,
          mostDigits: FITTED_DIGITS,
        })),
        ...quoteFigures(result as Calibration, query.quotes),
      ];
    case "calibrateDistortion":
      return [
        { ...main, name: `Parameter of ${query.distortion.type}` },
        ...quoteFigures({ ...(result as Fit), error: result.priceError ?? 0 }, query.quotes),
      ];
    case "sensitivities":
      return sensitivityFigures(result, query.query);
    default:
      return [main];
  }
}
