// Lines, dots and stems on two axes.
import { clipped, COLOURS, frame, legend, rule, text, WIDTH, widthOf, type ChartSize } from "./frame.js";
import { tag, type Attributes, type Content, type Markup } from "./markup.js";
import { isDrawable, scaleOf, shortNumber, type Axis, type Scale } from "./scale.js";

/** A null is a gap. */
export type Values = ArrayLike<number | null>;

export interface Series {
  readonly name: string;
  readonly x: Values;
  readonly y: Values;
  readonly colour: string;
  readonly form?: "line" | "dashed" | "area" | "dots" | "stems";
}

/** A range of the vertical axis, shaded. `to` may be Infinity. */
export interface Shade {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  readonly colour: string;
}

/** A named place on the horizontal axis. */
export interface Mark {
  readonly name: string;
  readonly value: number;
}

export interface Plot {
  /** For those who cannot see it. */
  readonly description: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  readonly shades?: readonly Shade[];
  readonly marks?: readonly Mark[];
  /** Shown when the pointer rests near a value of the horizontal axis. In rising order. */
  readonly readings?: readonly Mark[];
}

interface Area {
  readonly x: Scale;
  readonly y: Scale;
  readonly width: number;
  readonly height: number;
}

type Point = readonly [number, number];

const HALO = { stroke: "#fff", "stroke-width": 3, "stroke-opacity": 0.7, "paint-order": "stroke", "font-size": 11 };
const NAME_HEIGHT = 13;

/** The stretches of a series between its gaps. */
function runsOf({ x, y }: Series, plot: Plot): Point[][] {
  const runs: Point[][] = [[]];
  for (let i = 0; i < x.length; i++) {
    const [across, up] = [x[i], y[i]];
    if (isDrawable(across, plot.x) && isDrawable(up, plot.y)) runs[runs.length - 1].push([across, up]);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}

function stroke({ colour, form }: Series): Attributes {
  const line = { fill: "none", stroke: colour, "stroke-width": 2, "stroke-linejoin": "round" };
  if (form === "dots") return { ...line, "stroke-width": 5, "stroke-linecap": "round", "stroke-opacity": 0.7 };
  return form === "dashed" ? { ...line, "stroke-dasharray": "6 4" } : line;
}

function drawSeries(series: Series, runs: readonly Point[][], { x, y, width, height }: Area): Content {
  const pixels = runs.map((run) => run.map(([across, up]): Point => [x.at(across), y.at(up)]));
  // Points that share a pixel are drawn once, which keeps the picture of a long list small.
  const each = (ending: string): string => [...new Set(pixels.flat().map((at) => `M${at}${ending}`))].join("");
  if (series.form === "dots") return tag("path", { d: each("h0"), ...stroke(series) });
  if (series.form === "stems") {
    const gaps = pixels.flat().map(([left], i, all) => Math.abs((all[i + 1]?.[0] ?? left + width) - left));
    const thickness = Math.max(0.8 * gaps.reduce((a, b) => Math.min(a, b), 24), 1.5).toFixed(1);
    return tag("path", { d: each(`V${height}`), ...stroke(series), "stroke-width": thickness, opacity: 0.7 });
  }
  return pixels.map((run) => {
    const d = `M${run.join(" ")}`;
    const under = { d: `${d}V${height}H${run[0][0]}Z`, fill: series.colour, opacity: 0.12 };
    return [series.form === "area" && tag("path", under), tag("path", { d, ...stroke(series) })];
  });
}

/** How many stretches of the curves pass through a line of text. */
function crossings(runs: readonly Point[][], { x, y }: Area, left: number, right: number, middle: number): number {
  const crosses = ([x1, y1]: Point, [x2, y2]: Point): boolean =>
    x.at(x2) > left &&
    x.at(x1) < right &&
    Math.min(y.at(y1), y.at(y2)) < middle + NAME_HEIGHT / 2 &&
    Math.max(y.at(y1), y.at(y2)) > middle - NAME_HEIGHT / 2;
  return runs.flatMap((run) => run.slice(1).filter((point, i) => crosses(run[i], point))).length;
}

function drawShades(
  shades: readonly Shade[],
  runs: readonly Point[][],
  area: Area,
): { fills: Content; names: Content } {
  const { y, width, height } = area;
  const inView = shades
    .map((shade) => ({ ...shade, top: Math.max(y.at(shade.to), 0), bottom: Math.min(y.at(shade.from), height) }))
    .filter(({ top, bottom }) => bottom >= top)
    .sort((a, b) => b.bottom - a.bottom);
  const fills = inView.map(({ top, bottom, colour }, i) => [
    tag("rect", { y: top, width, height: (bottom - top).toFixed(1), fill: colour, opacity: i % 2 ? 0.17 : 0.09 }),
    rule(0, bottom, width, bottom, colour, { opacity: 0.5 }),
  ]);
  let last = Infinity;
  const names = inView.map(({ name, bottom, colour }) => {
    last = Math.min(bottom - 8, last - NAME_HEIGHT);
    const label = clipped(name, width / 2);
    const room = 6 + widthOf(label);
    const isLeft = crossings(runs, area, 0, room, last) < crossings(runs, area, width - room, width, last);
    return text(isLeft ? 6 : width - 6, last, label, {
      ...HALO,
      fill: colour,
      "text-anchor": isLeft ? "start" : "end",
    });
  });
  return { fills, names };
}

/** From the right, each line starts lower than the last, so that none runs through a name. */
function drawMarks(marks: readonly Mark[], runs: readonly Point[][], area: Area): Content {
  const { x, width, height } = area;
  return marks
    .map(({ name, value }) => ({ name, left: x.at(value) }))
    .filter(({ left }) => left >= 0 && left <= width)
    .sort((a, b) => b.left - a.left)
    .map(({ name, left }, i) => {
      const [top, room] = [2 + NAME_HEIGHT * i, 4 + widthOf(name)];
      // A lone name takes the side that the curves leave clear.
      const isClearAfter = (): boolean =>
        left + room < width &&
        crossings(runs, area, left, left + room, top + 6) < crossings(runs, area, left - room, left, top + 6);
      const isRight = left > room && !(marks.length === 1 && isClearAfter());
      const side = { ...HALO, "text-anchor": isRight ? "end" : "start" };
      return [rule(left, top, left, height, COLOURS.text), text(left + (isRight ? -4 : 4), top + 6, name, side)];
    });
}

function drawReadings(readings: readonly Mark[], { x, width, height }: Area): Content {
  const places = readings.map(({ value }) => x.at(value));
  const edges = [0, ...places.slice(1).map((place, i) => Math.round((place + places[i]) / 2)), width];
  return readings.map(({ name }, i) => {
    const strip = { x: edges[i], width: Math.max(edges[i + 1] - edges[i], 0), height, fill: "transparent" };
    return tag("rect", strip, tag("title", {}, name));
  });
}

function sampleOf(series: Series): (x: number, y: number) => Markup {
  return (x, y) =>
    tag("path", { d: series.form === "dots" ? `M${x + 12},${y}h0` : `M${x},${y}h20`, ...stroke(series) });
}

/** The plot as SVG text, to be placed in a page. */
export function plotChart(plot: Plot, { width = WIDTH, height = 320 }: ChartSize = {}): string {
  const runs = plot.series.map((series) => runsOf(series, plot));
  const points = runs.flat(2);
  const [xs, ys] = [0, 1].map((side) => points.map((point) => point[side]));
  const keys = plot.series.map((series) => ({ name: series.name, sample: sampleOf(series) }));
  const key = legend(keys, 28, width);
  const top = key.height + 8;
  const tall = Math.max(height - top - 42, 40);
  const y = scaleOf(plot.y, ys, [tall, 0], 32);
  const label = (tick: number): string => shortNumber(tick, 11);
  const left = 32 + Math.max(...y.ticks.map((tick) => widthOf(label(tick))), 20);
  const wide = Math.max(width - left - 20, 40);
  const area = { x: scaleOf(plot.x, xs, [0, wide], 62), y, width: wide, height: tall };
  const shades = drawShades(plot.shades ?? [], runs.flat(), area);
  const centred = { "text-anchor": "middle" };
  // An inner svg clips what it holds, and needs no id that two charts in a page might share.
  const inside = tag(
    "svg",
    { x: left, y: top, width: wide, height: tall, role: "presentation" },
    area.x.ticks.map((tick) => rule(area.x.at(tick), 0, area.x.at(tick), tall, COLOURS.grid)),
    y.ticks.map((tick) => rule(0, y.at(tick), wide, y.at(tick), COLOURS.grid)),
    shades.fills,
    plot.series.map((series, i) => drawSeries(series, runs[i], area)),
    shades.names,
    drawMarks(plot.marks ?? [], runs.flat(), area),
    drawReadings(plot.readings ?? [], area),
  );
  return frame(
    plot.description,
    width,
    height,
    key.drawn,
    rule(left, top + tall + 0.5, left + wide, top + tall + 0.5, COLOURS.other),
    inside,
    area.x.ticks.map((tick) => text(left + area.x.at(tick), top + tall + 13, label(tick), centred)),
    y.ticks.map((tick) => text(left - 6, top + y.at(tick), label(tick), { "text-anchor": "end" })),
    text(left + wide / 2, height - 9, plot.x.label, centred),
    text(-top - tall / 2, 8, plot.y.label, { ...centred, transform: "rotate(-90)" }),
  );
}
