// Horizontal bars, in named rows, each with its value written beside it.
import { clipped, COLOURS, frame, legend, rule, text, WIDTH, widthOf, type ChartSize } from "./frame.js";
import { tag, type Markup } from "./markup.js";
import { scaleOf, shortNumber } from "./scale.js";

export interface Bars {
  /** What the lengths measure. */
  readonly label: string;
  readonly names: readonly string[];
  /** Up to three, each with a value for every name. A value may be negative. */
  readonly series: readonly { readonly name: string; readonly values: ArrayLike<number> }[];
}

const FILLS = [COLOURS.total, COLOURS.claim, COLOURS.other];
const THICKNESS = 14;
const GAP = 9;
const VALUE_WIDTH = 62;

/** Bars for an allocation or for sensitivities, as SVG text. The rows decide the height. */
export function barChart({ label, names, series }: Bars, { width = WIDTH }: ChartSize = {}): string {
  const bar = (i: number, x: number, y: number, length: number): Markup =>
    tag("rect", { x, y: y - 6, width: length.toFixed(1), height: 12, fill: FILLS[i % FILLS.length] });
  const longest = names.reduce((most, name) => Math.max(most, widthOf(name)), 0);
  const left = Math.ceil(Math.min(longest + 6, 0.45 * width)) + 8;
  const keys = series.map(({ name }, i) => ({ name, sample: (x: number, y: number) => bar(i, x, y, 20) }));
  const key = legend(keys, left, width);
  const values = series.flatMap(({ values }) => Array.from(values)).filter(Number.isFinite);
  const from = values.reduce((a, b) => Math.min(a, b), 0);
  const scale = scaleOf({ label, from }, [0, ...values], [left, width - VALUE_WIDTH], width);
  const [zero, pitch] = [scale.at(0), THICKNESS * series.length + GAP];
  const bottom = key.height + GAP + pitch * names.length;
  const rows = names.map((name, row) => {
    const middle = key.height + GAP / 2 + pitch * (row + 0.5);
    const bars = series.map(({ values }, i) => {
      const [value, y] = [values[row], middle + THICKNESS * (i - (series.length - 1) / 2)];
      const end = Number.isFinite(value) ? scale.at(value) : zero;
      return [
        bar(i, Math.min(zero, end), y, Math.abs(end - zero)),
        text(Math.max(zero, end) + 5, y, shortNumber(value), { "font-size": 11 }),
      ];
    });
    return [text(left - 8, middle, [clipped(name, left - 8), tag("title", {}, name)], { "text-anchor": "end" }), bars];
  });
  const axis = rule(zero, key.height + 4, zero, bottom - 2, COLOURS.other);
  return frame(label, width, bottom + 20, key.drawn, rows, axis, text(left, bottom + 10, clipped(label, width - left)));
}
