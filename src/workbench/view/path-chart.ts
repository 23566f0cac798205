// One simulated path: the intensity as a line, claims as stems, and catastrophes as marks along the top.
import type uPlot from "uplot";
import type { Path } from "../pricing/path.js";
import { axis, Chart, COLOURS, FROM_ZERO, overlay, series, sideAxis } from "./chart.js";
import { brief } from "./digits.js";

const MOST_MARKS = 200;

function decorate(plot: uPlot, { times, claims, catastrophes }: Path): void {
  overlay(plot, (context, _, height) => {
    context.fillStyle = `${COLOURS.claim}88`;
    claims.forEach((size, i) => {
      if (size !== null) context.fillRect(plot.valToPos(times[i], "x") - 0.5, plot.valToPos(size, "claim"), 1, height);
    });
    Object.assign(context, { fillStyle: COLOURS.total, textAlign: "center" });
    if (catastrophes.length > MOST_MARKS) return;
    for (const time of catastrophes) context.fillText("▼", plot.valToPos(time, "x"), 0);
  });
}

function captionOf({ claimCount, isThinned, catastrophes, total }: Path): string {
  const shots = catastrophes.length > 0 ? ` Catastrophes (▼): ${brief(catastrophes.length, 12)}.` : "";
  const thinned = isThinned ? " Only the largest claims are drawn." : "";
  return `Real-world.${shots} Claims: ${brief(claimCount, 12)}. Total: ${brief(total, 4)}.${thinned}`;
}

export function pathChart(chart: Chart): (path: Path) => void {
  let drawn: Path;
  return (path) => {
    drawn = path;
    const dots = { show: true, size: 5, fill: COLOURS.claim };
    chart.show(
      {
        padding: [8, 0, 0, 0],
        scales: { x: { time: false }, y: { range: (_, __, max) => [0, 1.2 * max || 1] }, claim: FROM_ZERO },
        axes: [
          axis("Time, years"),
          sideAxis("Intensity"),
          sideAxis("Claim size", { scale: "claim", side: 1, grid: { show: false } }),
        ],
        series: [
          series("Time"),
          series("Intensity", COLOURS.total, { spanGaps: true }),
          series("Claim", COLOURS.claim, { scale: "claim", paths: () => null, points: dots }),
        ],
        hooks: { drawAxes: [(plot) => decorate(plot, drawn)] },
      },
      [path.times, path.intensity, path.claims],
      captionOf(path),
    );
  };
}
