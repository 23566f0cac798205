// A fit against its data, and the ranking of the families.
import { SEVERITIES } from "../form/vocabulary.js";
import type { Fit } from "../files/fit.js";
import { lookUp } from "../job/paths.js";
import { axis, Chart, COLOURS, LOG_TICKS, series, sideAxis } from "./chart.js";
import { byId, element, row, tableHead } from "./dom.js";

const RIVAL_COLOURS = [COLOURS.claim, COLOURS.loaded];
const nameOf = (family: string): string => lookUp(SEVERITIES, family)?.label ?? family;
const chart = new Chart("fit");

function showRanking({ ranking, curves }: Fit): void {
  const rows = ranking.map(({ severity, aic, kolmogorovSmirnov, identified }) => {
    const name = nameOf(severity.type) + (identified ? "" : " (not identified)");
    const line = row(name, (aic - ranking[0].aic).toFixed(1), kolmogorovSmirnov.toFixed(3));
    if (severity.type === curves[0].family) line.setAttribute("aria-current", "true");
    return line;
  });
  byId("ranking").replaceChildren(tableHead("Family", "ΔAIC", "KS distance"), element("tbody", {}, ...rows));
}

export function showFit(fit: Fit | undefined): void {
  byId("fit-panel").hidden = !fit;
  if (!fit) return;
  const { amounts, observed, curves } = fit;
  const lines = curves.map(({ family }, i) =>
    i === 0
      ? series(nameOf(family), COLOURS.total)
      : series(nameOf(family), RIVAL_COLOURS[i - 1], { width: 1.25, dash: [5, 4] }),
  );
  chart.show(
    {
      scales: {
        x: { time: false, distr: 3, range: (_, min, max) => [min / 1.2, max * 1.2] },
        y: { distr: 3, range: [observed[observed.length - 1] / 3, 1.2] },
      },
      axes: [axis("Loss", LOG_TICKS), sideAxis("Share of losses above", LOG_TICKS)],
      series: [
        series("Loss"),
        series("Observed", "#1c242d", { paths: () => null, points: { show: true, size: 4, fill: "#1c242d" } }),
        ...lines,
      ],
    },
    [amounts, observed, ...curves.map(({ shares }) => shares)],
    "The solid line is the family in use, as fitted. The dashed lines are the best of the others.",
  );
  showRanking(fit);
}
