// The charts of a model's law.
import { COLOURS, type ChartSize } from "./frame.js";
import { plotChart, type Mark, type Series, type Values } from "./plot.js";
import { shortNumber } from "./scale.js";

export interface ExceedanceCurve {
  readonly name: string;
  /** One for each return period. */
  readonly losses: Values;
  /** It is of the largest claim (OEP), not of the total (AEP). This chooses its colour. */
  readonly onEachClaim?: boolean;
  /** For a net curve beside its gross one. */
  readonly isDashed?: boolean;
  /** Drawn in green. */
  readonly isCeded?: boolean;
  /** Drawn in grey. */
  readonly isLoaded?: boolean;
}

/** A layer, shaded in the colour of the curve that it applies to. `to` may be Infinity. */
export interface Band {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  readonly onEachClaim?: boolean;
}

export interface ExceedanceData {
  /** Rising. */
  readonly periods: readonly number[];
  readonly curves: readonly ExceedanceCurve[];
  readonly bands?: readonly Band[];
  /** If false, a return period counts horizons. */
  readonly inYears?: boolean;
}

const colourOf = (onEachClaim = false): string => (onEachClaim ? COLOURS.claim : COLOURS.total);

/** Loss against return period, with the layers shaded. */
export function exceedanceChart(data: ExceedanceData, size?: ChartSize): string {
  const { periods, curves, bands = [], inYears = true } = data;
  const series = curves.map(({ name, losses, onEachClaim, isDashed, isCeded, isLoaded }): Series => {
    const colour = isLoaded ? COLOURS.other : isCeded ? COLOURS.ceded : colourOf(onEachClaim);
    return { name, x: periods, y: losses, colour, form: isDashed || isLoaded ? "dashed" : "line" };
  });
  const readings = periods.map((value, i) => {
    const lines = curves.flatMap(({ name, losses }) =>
      losses[i] === null ? [] : `${name}: ${shortNumber(losses[i])}`,
    );
    return { value, name: [`1 in ${shortNumber(value)}`, ...lines].join("\n") };
  });
  const label = `Return period, ${inYears ? "years" : "horizons"}`;
  const x = { label, isLog: true, from: periods[0], to: periods.at(-1) };
  const shades = bands.map((band) => ({ ...band, colour: colourOf(band.onEachClaim) }));
  const description = "Loss against return period";
  return plotChart({ description, x, y: { label: "Loss", from: 0 }, series, shades, readings }, size);
}

export interface DensityData {
  /** With "atoms", the heights are probabilities. */
  readonly form: "density" | "histogram" | "atoms";
  readonly x: readonly number[];
  /** The first is filled, and the others are dashed. */
  readonly curves: readonly { readonly name: string; readonly heights: readonly number[] }[];
  /** Such as the mean and VaR. */
  readonly marks?: readonly Mark[];
  readonly isLog?: boolean;
  readonly isLogAmount?: boolean;
}

/** Far below the peak, a density from a grid has no digit left. */
const LOG_DEPTH = 1e-5;

export function densityChart({ form, x, curves, marks, isLog, isLogAmount }: DensityData, size?: ChartSize): string {
  const series = curves.map(({ name, heights }, i): Series => {
    const least = LOG_DEPTH * heights.reduce((a, b) => Math.max(a, b), 0);
    const y = isLog ? heights.map((height) => (height > least ? height : null)) : heights;
    if (i > 0) return { name, x, y, colour: COLOURS.other, form: form === "atoms" ? "dots" : "dashed" };
    return { name, x, y, colour: COLOURS.total, form: form === "density" ? "area" : "stems" };
  });
  const y = { label: form === "atoms" ? "Probability" : "Density", isLog, from: isLog ? undefined : 0 };
  const description = "The distribution of the total";
  return plotChart({ description, x: { label: "Total", isLog: isLogAmount }, y, series, marks }, size);
}
