// What every chart shares: its colours, its text, its legend and the SVG around it.
import { tag, type Attributes, type Content, type Markup } from "./markup.js";

/** In pixels. The SVG has a viewBox, so a style sheet can also stretch it. */
export interface ChartSize {
  readonly width?: number;
  readonly height?: number;
}

export const COLOURS = {
  total: "#1a5c9e",
  claim: "#c2570c",
  ceded: "#2f7d4f",
  other: "#6b7785",
  text: "#39434e",
  grid: "#e4e9ee",
};
export const WIDTH = 680;
export const LINE_HEIGHT = 18;
/** SVG text cannot be measured without a page, so this is a generous guess for the font. */
const widthOfCharacter = (character: string): number =>
  /[MW@%\u2e80-\u{10ffff}]/u.test(character) ? 12 : /\p{Lu}/u.test(character) ? 8.5 : 6.8;

export const widthOf = (label: string): number =>
  Math.ceil([...label].reduce((sum, character) => sum + widthOfCharacter(character), 0));

export function clipped(label: string, pixels: number): string {
  if (widthOf(label) <= pixels) return label;
  let used = widthOf("W");
  return `${[...label].filter((character) => (used += widthOfCharacter(character)) <= pixels).join("")}…`;
}

export const text = (x: number, y: number, content: Content, more: Attributes = {}): Markup =>
  tag("text", { x, y, dy: "0.35em", ...more }, content);

export const rule = (x1: number, y1: number, x2: number, y2: number, stroke: string, more: Attributes = {}): Markup =>
  tag("line", { x1, y1, x2, y2, stroke, ...more });

export interface Key {
  readonly name: string;
  /** Draws a sample 20 pixels wide, from x. */
  readonly sample: (x: number, y: number) => Markup;
}

/** The keys along the top, on as many lines as they need. One key needs no legend. */
export function legend(keys: readonly Key[], left: number, width: number): { drawn: Content; height: number } {
  if (keys.length < 2) return { drawn: [], height: 0 };
  let [x, y] = [left, LINE_HEIGHT / 2];
  const drawn = keys.map(({ name, sample }) => {
    const label = clipped(name, width - left - 26);
    const room = 26 + widthOf(label);
    if (x > left && x + room > width) [x, y] = [left, y + LINE_HEIGHT];
    const key = [sample(x, y), text(x + 26, y, label)];
    x += room + 14;
    return key;
  });
  return { drawn, height: y + LINE_HEIGHT / 2 };
}

export function frame(description: string, width: number, height: number, ...children: Content[]): string {
  const size = { width, height, viewBox: `0 0 ${width} ${height}` };
  const font = { "font-family": "system-ui, sans-serif", "font-size": 12, fill: COLOURS.text };
  return tag("svg", { ...size, ...font, role: "img", "aria-label": description }, children).markup;
}
