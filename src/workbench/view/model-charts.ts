// The three charts that every model has.
import { COLOURS, densityChart, exceedanceChart, plotChart } from "../../charts/index.js";
import type { Band, ChartSize, Mark, Series } from "../../charts/index.js";
import type { Density, Exceedance } from "../pricing/curves.js";
import type { Path } from "../pricing/path.js";
import { showChart } from "./chart.js";
import { brief, percent } from "./digits.js";

const DENSITY_CAPTIONS = {
  density: "",
  histogram: "This law is too lumpy for a smooth curve, so it is drawn as a histogram.",
  atoms: "The total is discrete: each bar is the probability of one value.",
};
const MOST_CATASTROPHES = 200;

export function showExceedance({ periods, aggregate, occurrence, loaded, inYears }: Exceedance, bands: Band[]): void {
  const curves = [
    { name: "AEP", losses: aggregate },
    ...(occurrence ? [{ name: "OEP", losses: occurrence, onEachClaim: true }] : []),
    ...(loaded ? [{ name: "AEP, loaded", losses: loaded, isLoaded: true }] : []),
  ];
  const caption = [
    occurrence ? "AEP is of the total, and OEP of the largest claim." : "AEP is of the total.",
    bands.length > 0 ? "Each layer is shaded in the colour of the curve that it applies to." : "",
  ];
  showChart("exceedance", (size) => exceedanceChart({ periods, curves, bands, inYears }, size), caption.join(" "));
}

export function showDensity({ form, x, net, gross, atZero }: Density, marks: readonly Mark[], isLog: boolean): void {
  const curves = [{ name: "Real-world", heights: net }, ...(gross ? [{ name: "Loaded", heights: gross }] : [])];
  const zero = `A total of 0 has a probability of ${percent(atZero, atZero > 0.99 ? 7 : 3)}, and is not drawn.`;
  const caption = `${DENSITY_CAPTIONS[form]} ${x[0] === 0 || atZero < 1e-4 ? "" : zero}`;
  showChart("density", (size) => densityChart({ form, x, curves, marks, isLog }, size), caption);
}

/** The intensity above, with the catastrophes along its foot, and the claims below. */
function pathCharts({ intensity, claims, catastrophes }: Path, { width, height }: Required<ChartSize>): string {
  // A period of a table has claims, but no intensity.
  const hasIntensity = intensity.y.some((rate) => rate > 0);
  const plot = (label: string, series: Series[]): string => {
    const x = { label: "Time, years", from: intensity.x[0], to: intensity.x.at(-1) };
    const description = `${label} along a simulated path`;
    return plotChart(
      { description, x, y: { label, from: 0 }, series },
      { width, height: hasIntensity ? height / 2 : height },
    );
  };
  const shots = catastrophes.length > MOST_CATASTROPHES ? [] : catastrophes;
  const marks: Series = { name: "Catastrophe", x: shots, y: shots.map(() => 0), colour: COLOURS.text, form: "dots" };
  const rates: Series[] = [
    { name: "Intensity", ...intensity, colour: COLOURS.total },
    ...(shots.length > 0 ? [marks] : []),
  ];
  const sizes = plot("Claim size", [{ name: "Claim", ...claims, colour: COLOURS.claim, form: "dots" }]);
  return hasIntensity ? plot("Intensity", rates) + sizes : sizes;
}

export function showPath(path: Path): void {
  const { claimCount, isThinned, catastrophes, total } = path;
  const shots = catastrophes.length > 0 ? ` Catastrophes: ${brief(catastrophes.length, 12)}.` : "";
  const thinned = isThinned ? " Only the largest claims are drawn." : "";
  const caption = `Real-world.${shots} Claims: ${brief(claimCount, 12)}. Total: ${brief(total, 4)}.${thinned}`;
  showChart("path", (size) => pathCharts(path, size), caption);
}
