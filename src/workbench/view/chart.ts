// One of the report's charts, in a box whose width it follows.
import type { ChartSize } from "../../charts/index.js";
import { byId, element } from "./dom.js";

/** Gives SVG in which every label is escaped. */
export type Drawing = (size: Required<ChartSize>) => string;

const HEIGHT = 284;
const drawings = new WeakMap<Element, { draw: Drawing; width?: number }>();

function paint(box: Element, width: number): void {
  const drawing = drawings.get(box);
  if (!drawing || width === 0 || width === drawing.width) return;
  drawing.width = width;
  box.innerHTML = drawing.draw({ width, height: HEIGHT });
}

const observer = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (!target.isConnected) observer.unobserve(target);
    // A change of height from within this call would be reported as a loop.
    else requestAnimationFrame(() => paint(target, target.clientWidth));
  }
});

/** @param width To draw at until the box is in the page. */
export function drawIn(box: HTMLElement, draw: Drawing, width = box.clientWidth): HTMLElement {
  drawings.set(box, { draw });
  paint(box, width);
  observer.observe(box);
  return box;
}

/** @param id Of its box. Its caption has that id with "-caption". */
export function showChart(id: string, draw: Drawing, caption: string): void {
  drawIn(byId(id), draw);
  byId(`${id}-caption`).textContent = caption;
}

/** Shows a reason in place of the chart. */
export function clearChart(id: string, reason = ""): void {
  drawings.delete(byId(id));
  byId(id).replaceChildren(element("p", { class: "empty" }, reason));
  byId(`${id}-caption`).textContent = "";
}
