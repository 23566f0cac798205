// The numbers in a result, named in the words of the trade.
import type { LayerPrice, Query, Result, TowerLayer } from "../../index.js";
import { layerName } from "../job/contracts.js";
import { lookUp } from "../job/paths.js";
import { brief, percent } from "../view/digits.js";

export interface Figure {
  /** The contract or layer that it belongs to, or "" for the model's total. */
  readonly group: string;
  readonly name: string;
  readonly value: number;
  readonly error: number;
  /** The library gives no error for it, so `error` is inferred from that of a price. */
  readonly isDerived?: boolean;
  readonly isShare?: boolean;
}

const NAMES: Readonly<Record<string, (at: number) => string>> = {
  quantile: (at) => `VaR ${percent(at)}`,
  tvar: (at) => `TVaR ${percent(at)}`,
  returnPeriod: (at) => `1 in ${brief(at, 12)} loss`,
  cdf: (at) => `P(at most ${brief(at, 12)})`,
  survival: (at) => `P(above ${brief(at, 12)})`,
  pmf: (at) => `P(exactly ${brief(at, 12)})`,
  distribution: () => "Mass on the grid",
  filteredIntensity: () => "Claims a year at the last time",
};

/** "standardDeviation" as "Standard deviation". */
export const inWords = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/^./, (letter) => letter.toUpperCase());

function groupOf({ label, of }: Query, contract?: string): string {
  const view =
    of?.type === "largestClaim"
      ? "Largest claim"
      : of?.type === "programme"
        ? `${of.side === "retained" ? "Net of" : "Ceded to"} the programme`
        : of &&
          `${of.side === "retained" ? "Retained after" : "Layer"} ${layerName(of)} ` +
            `on ${of.type === "stopLoss" ? "the total" : "each claim"}`;
  return [label, view, contract].filter(Boolean).join(": ");
}

function layerFigures(query: Query, terms: TowerLayer, layer: LayerPrice): Figure[] {
  const { price, error, expectedLoss, rateOnLine } = layer;
  const group = groupOf(query, `Layer ${layerName(terms)}`);
  const relative = price > 0 && price < Infinity ? error / price : 0;
  const figures: Figure[] = [
    { group, name: terms.reinstatements ? "Initial premium" : "Premium", value: price, error },
  ];
  const derived = (name: string, value: number, isShare: boolean): number =>
    figures.push({ group, name, value, error: relative * value, isDerived: true, isShare });
  if (terms.reinstatements) derived("Expected recoveries", expectedLoss, false);
  if (terms.limit !== undefined) derived("Rate on line", rateOnLine, true);
  return figures;
}

function bondFigures(query: Query, bond: Result): Figure[] {
  const { value, error, expectedLoss = NaN, parSpread = NaN, triggerProbabilities = [] } = bond;
  const group = groupOf(query, "CAT bond");
  // The price is a sum of discounted probabilities, so their errors are about its own.
  const share = (name: string, value: number, factor = 1): Figure => ({
    group,
    name,
    value,
    error: 2 * factor * error,
    isDerived: true,
    isShare: true,
  });
  return [
    { group, name: "Price for a principal of 1", value, error },
    share("Par spread, a year", parSpread, Math.max(1, 1 / value, Math.abs(parSpread) / value)),
    share("Expected loss by maturity", expectedLoss),
    share("Triggered by maturity", triggerProbabilities.at(-1) ?? NaN),
  ];
}

export function figuresOf(query: Query, result: Result): Figure[] {
  const { value, error, at, layers = [] } = result;
  const group = groupOf(query);
  switch (query.type) {
    case "priceCatBond":
      return bondFigures(query, result);
    case "priceReinstatements":
      return layerFigures(query, query, result as LayerPrice);
    case "priceTower": {
      const all = { group: groupOf(query, "All layers"), name: "Initial premium", value, error };
      const each = layers.flatMap((layer, i) => layerFigures(query, query.layers[i], layer));
      return layers.length > 1 ? [...each, all] : each;
    }
    case "impliedLoading":
      return [{ group, name: `Implied ${query.parameter}`, value, error }];
    case "calibrateLoading": {
      const heading = groupOf(query, result.converged ? "Calibration" : "Calibration, which did not converge");
      // The search stops once its steps are below 1e-5.
      const fitted = (name: string, value = NaN): Figure => ({
        group: heading,
        name,
        value,
        error: 1e-4 * Math.abs(value),
        isDerived: true,
      });
      const miss = { group: heading, name: "Root mean square miss", value, error, isShare: true };
      return [...query.parameters.map((name) => fitted(name, result[name])), miss];
    }
    case "characteristic":
      return [
        { group, name: `Characteristic function at ${at}, real`, value, error },
        { group, name: `Characteristic function at ${at}, imaginary`, value: result.im ?? NaN, error },
      ];
    default: {
      const plain = inWords(query.type) + (at === undefined ? "" : ` at ${brief(at, 12)}`);
      return [{ group, name: lookUp(NAMES, query.type)?.(at ?? NaN) ?? plain, value, error }];
    }
  }
}
