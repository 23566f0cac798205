// A fit beside its data: the tail, the mean excess, a ladder of layers, and the ranking of single families.
import { burningCostChart, meanExcessChart, tailChart, type FitAndData } from "../../charts/index.js";
import type { Bootstrap, Comparison, Interval } from "../../index.js";
import { layerLabel } from "../../report/bands.js";
import type { Fit } from "../files/fit.js";
import { SEVERITIES } from "../form/vocabulary.js";
import { lookUp } from "../job/paths.js";
import { drawIn } from "./chart.js";
import { brief, percent } from "./digits.js";
import { byId, element, row, table } from "./dom.js";

const amount = (value: number): string => (Number.isFinite(value) ? brief(value) : value > 0 ? "∞" : "–");
const range = (interval?: Interval): string =>
  interval && !Number.isNaN(interval.low) ? `${amount(interval.low)} to ${amount(interval.high)}` : "–";

function showRanking({ ranking, inUse }: Fit): void {
  const rows = ranking.map(({ severity: { type }, aic, kolmogorovSmirnov, identified }, i) => {
    const name = (lookUp(SEVERITIES, type)?.label ?? type) + (identified ? "" : " (not identified)");
    const line = row(name, (aic - ranking[0].aic).toFixed(1), kolmogorovSmirnov.toFixed(3));
    if (i === inUse) line.setAttribute("aria-current", "true");
    return line;
  });
  byId("ranking").replaceChildren(table(["Family", "ΔAIC", "KS distance"], rows));
}

/** @param bootstrap Of the yearly total, and then of each layer. It comes a while after the fit. */
export function showLadder({ experience }: Fit, bootstrap?: Bootstrap): void {
  const [total, ...intervals] = bootstrap?.intervals ?? [];
  const rows = experience.ladder.map((layer, i) => {
    const name = layerLabel(layer) + (layer.contradicts ? " (disagrees)" : "");
    return row(name, brief(layer.claims, 12), amount(layer.burningCost), amount(layer.fittedCost), range(intervals[i]));
  });
  const level = bootstrap ? `${percent(bootstrap.confidence)} interval` : "Interval";
  byId("ladder").replaceChildren(table(["Layer", "Claims", "Burning cost", "Fitted", level], rows));
  const known = bootstrap
    ? ` From ${bootstrap.resamples} resamples, the mean of a year has a ${level} of ${range(total)}.`
    : "";
  byId("fit-doubt").textContent =
    `The digits elsewhere on this page are those of the arithmetic, not of the fit.${known}`;
}

export function showFit(fit: Fit | undefined): void {
  byId("fit-panel").hidden = !fit;
  if (!fit) return;
  const { reason, warnings, experience, splice } = fit;
  const marks = splice === undefined ? [] : [{ name: "Splice", value: splice }];
  const paired = ({ amounts: x, observed, fitted }: Comparison): FitAndData => ({
    observed: { x, y: observed },
    fitted: { x, y: fitted },
    marks,
  });
  const layers = experience.ladder.map((layer) => ({
    name: layerLabel(layer),
    fitted: layer.fittedCost,
    burning: layer.burningCost,
  }));
  byId("fit-reason").textContent = reason;
  byId("fit-warnings").replaceChildren(...warnings.map((warning) => element("li", {}, warning)));
  drawIn(byId("fit-tail"), (size) => tailChart(paired(experience.tail), size));
  drawIn(byId("fit-excess"), (size) => meanExcessChart(paired(experience.meanExcess), size));
  drawIn(byId("fit-costs"), (size) => burningCostChart(layers, size));
  showLadder(fit);
  showRanking(fit);
}
