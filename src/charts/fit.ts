// The charts that set a fit beside its data.
import { barChart } from "./bars.js";
import { COLOURS, type ChartSize } from "./frame.js";
import { plotChart, type Mark, type Series, type Values } from "./plot.js";
import { isDrawable } from "./scale.js";

export interface Points {
  /** Amounts, rising. */
  readonly x: Values;
  readonly y: Values;
}

export interface FitAndData {
  readonly observed: Points;
  readonly fitted: Points;
  /** Such as the splice point. */
  readonly marks?: readonly Mark[];
}

/** The tail's chart starts where fewer than this share of the claims are larger. */
const BODY = 0.95;

const seriesOf = ({ observed, fitted }: FitAndData): Series[] => [
  { name: "Observed", ...observed, colour: COLOURS.claim, form: "dots" },
  { name: "Fitted", ...fitted, colour: COLOURS.total },
];

/** The share of claims above each amount, on log scales, where a Pareto tail is straight. */
export function tailChart(data: FitAndData, size?: ChartSize): string {
  // A light fit falls for ever past the data, which would then be squeezed into the top of the picture.
  const axis = { label: "Share of claims above", isLog: true };
  const shares = Array.from(data.observed.y).filter((share) => isDrawable(share, axis));
  const y = { ...axis, from: shares.reduce((a, b) => Math.min(a, b), 1) / 10, to: 1.2 };
  const description = "The tail of the claims and of the fit, on log scales";
  // The smallest claims may span more powers of ten than all the rest.
  const start = data.observed.x[Array.from(data.observed.y).findIndex((share) => share !== null && share < BODY)];
  const x = { label: "Claim", isLog: true, from: isDrawable(start, axis) ? start / 1.1 : undefined };
  return plotChart({ description, x, y, series: seriesOf(data), marks: data.marks }, size);
}

/** The mean of what claims pass each threshold by. It rises for a heavy tail, and falls for a light one. */
export function meanExcessChart(data: FitAndData, size?: ChartSize): string {
  const description = "The mean excess of the claims and of the fit";
  const [x, y] = [{ label: "Threshold" }, { label: "Mean excess", from: 0 }];
  return plotChart({ description, x, y, series: seriesOf(data), marks: data.marks }, size);
}

export interface LayerCosts {
  readonly name: string;
  readonly fitted: number;
  readonly burning: number;
  /** How many claims reached the layer. */
  readonly claims?: number;
}

/** The fitted cost of each layer beside its burning cost. */
export function burningCostChart(layers: readonly LayerCosts[], size?: ChartSize, label = "Cost a year"): string {
  const names = layers.map(({ name, claims }) =>
    claims === undefined ? name : `${name} (${claims.toLocaleString("en-US")} claim${claims === 1 ? "" : "s"})`,
  );
  const series = [
    { name: "Fitted", values: layers.map(({ fitted }) => fitted) },
    { name: "Burning cost", values: layers.map(({ burning }) => burning) },
  ];
  return barChart({ label, names, series }, size);
}
