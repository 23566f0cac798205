// The law of the total, with its mean, VaR and TVaR marked.
import uPlot from "uplot";
import type { Density } from "../pricing/curves.js";
import { axis, Chart, COLOURS, FROM_ZERO, LOG_TICKS, overlay, series, sideAxis } from "./chart.js";
import { percent } from "./digits.js";

export interface Mark {
  readonly name: string;
  readonly value: number;
}

const CAPTIONS = {
  density: "",
  histogram: "Much of this law is in atoms, so it is drawn as a histogram.",
  atoms: "The total is discrete: each bar is the probability of one value.",
};
/** Far below the peak, a density from a grid has no digit left. */
const LOG_DEPTH = 1e-5;

function mark(plot: uPlot, marks: readonly Mark[]): void {
  overlay(plot, (context, width, height) => {
    context.fillStyle = COLOURS.text;
    // From the right, each line starts lower than the last, so that none runs through a name.
    const inView = marks.filter(({ value }) => value >= plot.scales.x.min! && value <= plot.scales.x.max!);
    inView
      .sort((a, b) => b.value - a.value)
      .forEach(({ name, value }, i) => {
        const [x, y] = [plot.valToPos(value, "x"), 2 + 14 * i];
        context.fillRect(x - 0.5, y, 1, height);
        context.textAlign = x > width / 4 ? "right" : "left";
        context.fillText(name, x > width / 4 ? x - 4 : x + 4, y);
      });
  });
}

export function densityChart(chart: Chart): (density: Density, marks: readonly Mark[], isLog: boolean) => void {
  let marked: readonly Mark[] = [];
  return ({ form, x, net, gross, atZero }, marks, isLog) => {
    marked = marks;
    const least = LOG_DEPTH * Math.max(...net);
    const heights = (values: number[]): (number | null)[] => values.map((y) => (isLog && !(y > least) ? null : y));
    const paths = form === "density" ? undefined : uPlot.paths.bars?.({ size: [0.9, 24, 2] });
    const fill = `${COLOURS.total}${paths ? "99" : "1f"}`;
    const isDrawn = form === "atoms" || atZero < 1e-4;
    chart.show(
      {
        // The id tells the forms apart, since a design's functions are not compared.
        id: `density-as-${form}`,
        scales: { x: { time: false }, y: isLog ? { distr: 3 } : FROM_ZERO },
        axes: [axis("Total"), sideAxis(form === "atoms" ? "Probability" : "Density", isLog ? LOG_TICKS : {})],
        series: [
          series("Total"),
          series("Real-world", COLOURS.total, { fill, ...(paths && { paths, width: 0 }) }),
          ...(gross ? [series("Loaded", COLOURS.loaded, { width: 1.5, dash: [5, 4] })] : []),
        ],
        hooks: { draw: [(plot) => mark(plot, marked)] },
      },
      [x, heights(net), ...(gross ? [heights(gross)] : [])],
      `${CAPTIONS[form]} ${isDrawn ? "" : `A total of 0 has a probability of ${percent(atZero, atZero > 0.99 ? 7 : 3)}, and is not drawn.`}`,
    );
  };
}
