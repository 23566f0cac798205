// Loss against return period, with the layers shaded.
import type uPlot from "uplot";
import type { Band } from "../job/contracts.js";
import type { Exceedance } from "../pricing/curves.js";
import { axis, Chart, COLOURS, FROM_ZERO, LOG_TICKS, overlay, series, sideAxis } from "./chart.js";

function shade(plot: uPlot, bands: readonly Band[]): void {
  overlay(plot, (context, width, height) => {
    bands.forEach(({ name, from, to, onEachClaim }, i) => {
      const [bottom, top] = [plot.valToPos(from, "y"), Math.max(plot.valToPos(Math.min(to, 1e300), "y"), 0)];
      if (bottom < 0) return;
      context.fillStyle = onEachClaim ? COLOURS.claim : COLOURS.total;
      context.globalAlpha = i % 2 ? 0.16 : 0.09;
      context.fillRect(0, top, width, bottom - top);
      context.globalAlpha = 0.5;
      context.fillRect(0, bottom - 0.5, width, 1);
      context.globalAlpha = 1;
      // The curves rise to the right, so a low layer has room for its name there, and a high one on the left.
      const isLow = bottom > height / 2;
      context.textAlign = isLow ? "right" : "left";
      context.fillText(name, isLow ? width - 6 : 6, bottom - 12);
    });
  });
}

export function exceedanceChart(chart: Chart): (curves: Exceedance, bands: readonly Band[]) => void {
  let shaded: readonly Band[] = [];
  return ({ periods, aggregate, occurrence, loaded, inYears }, bands) => {
    shaded = bands;
    const lines = [
      { losses: aggregate, line: series("AEP", COLOURS.total) },
      { losses: occurrence, line: series("OEP", COLOURS.claim) },
      { losses: loaded, line: series("AEP, loaded", COLOURS.loaded, { width: 1.5, dash: [5, 4] }) },
    ].flatMap(({ losses, line }) => (losses ? [{ losses, line }] : []));
    const caption = [
      occurrence ? "AEP is of the total, and OEP of the largest claim." : "AEP is of the total.",
      bands.length > 0 ? "Each layer is shaded in the colour of the curve that it applies to." : "",
    ];
    chart.show(
      {
        scales: { x: { time: false, distr: 3, range: (_, min, max) => [min, max] }, y: FROM_ZERO },
        axes: [axis(`Return period, ${inYears ? "years" : "horizons"}`, LOG_TICKS), sideAxis("Loss")],
        series: [series("1 in"), ...lines.map(({ line }) => line)],
        hooks: { drawAxes: [(plot) => shade(plot, shaded)] },
      },
      [periods, ...lines.map(({ losses }) => losses)],
      caption.join(" "),
    );
  };
}
