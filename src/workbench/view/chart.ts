// What the charts share: a uPlot that fills its box, and one style.
import uPlot from "uplot";
import { brief } from "./digits.js";
import { byId, element } from "./dom.js";

export const COLOURS = { total: "#1a5c9e", claim: "#c2570c", loaded: "#6b7785", text: "#47525e", grid: "#e9edf1" };
const FONT = "system-ui, sans-serif";
const HEIGHT = 260;
const NARROW = 440;

export type Design = Omit<uPlot.Options, "width" | "height">;

export const axis = (label: string, more: uPlot.Axis = {}): uPlot.Axis => ({
  label,
  stroke: COLOURS.text,
  font: `11px ${FONT}`,
  labelFont: `12px ${FONT}`,
  labelSize: 18,
  size: 24,
  grid: { stroke: COLOURS.grid, width: 1 },
  ticks: { show: false },
  gap: 5,
  values: (_, splits) => splits.map((value) => (value === null ? "" : brief(value, 6))),
  ...more,
});

export const sideAxis = (label: string, more: uPlot.Axis = {}): uPlot.Axis => axis(label, { size: 54, ...more });

/** Round numbers for a logarithmic axis: powers of ten, with 2 and 5 between if there is room. */
export const LOG_TICKS: uPlot.Axis = {
  filter: (_, splits) => splits,
  splits: (plot, _, min, max) => {
    const [first, last] = [Math.floor(Math.log10(min)), Math.ceil(Math.log10(max))];
    const stride = Math.ceil((last - first) / 7) || 1;
    const powers = Array.from({ length: (last - first) / stride + 1 }, (_, i) => first + i * stride);
    const ticks = powers.flatMap((power) =>
      (last - first > 3 || plot.width < NARROW ? [1] : [1, 2, 5]).map((n) => Number(`${n}e${power}`)),
    );
    return ticks.filter((tick) => tick >= min && tick <= max);
  },
};

export const FROM_ZERO: uPlot.Scale = { range: (_, __, max) => [0, 1.06 * max || 1] };

/** Values are read off a grid, so the legend gives only three digits. */
export const series = (label: string, stroke?: string, more: uPlot.Series = {}): uPlot.Series => ({
  label,
  stroke,
  width: 2,
  pxAlign: false,
  points: { show: false },
  value: (_, value) => (value === null || value === undefined ? "" : brief(value)),
  ...more,
});

/** Draws inside the plot's area, in the page's pixels. */
export function overlay(
  plot: uPlot,
  draw: (context: CanvasRenderingContext2D, width: number, height: number) => void,
): void {
  const { ctx, bbox } = plot;
  const [width, height] = [bbox.width / uPlot.pxRatio, bbox.height / uPlot.pxRatio];
  ctx.save();
  ctx.translate(bbox.left, bbox.top);
  ctx.scale(uPlot.pxRatio, uPlot.pxRatio);
  ctx.beginPath();
  ctx.rect(0, 0, width, height);
  ctx.clip();
  ctx.setLineDash([]);
  Object.assign(ctx, { font: `11px ${FONT}`, textAlign: "left", textBaseline: "top", lineWidth: 1 });
  draw(ctx, width, height);
  ctx.restore();
}

export class Chart {
  private readonly box: HTMLElement;
  private readonly caption: HTMLElement;
  private plot?: uPlot;
  private designKey = "";

  /** @param id Of its box. Its caption has that id with "-caption". */
  constructor(id: string) {
    this.box = byId(id);
    this.caption = byId(`${id}-caption`);
    new ResizeObserver(() => {
      if (this.box.clientWidth > 0 && this.plot?.width !== this.box.clientWidth) this.plot?.setSize(this.size());
    }).observe(this.box);
  }

  /** The plot is made again only if the design's plain data have changed. */
  show(design: Design, data: uPlot.AlignedData, caption: string): void {
    const key = JSON.stringify(design);
    if (this.caption.textContent !== caption) this.caption.textContent = caption;
    if (this.plot && key === this.designKey) return this.plot.setData(data);
    this.plot?.destroy();
    this.box.replaceChildren();
    this.designKey = key;
    this.plot = new uPlot({ padding: [8, 16, 0, 0], ...design, ...this.size() }, data, this.box);
    this.plot.ctx.canvas.setAttribute("role", "img");
    this.plot.ctx.canvas.setAttribute("aria-labelledby", `${this.box.id}-title ${this.caption.id}`);
  }

  /** Shows a reason in place of the plot. */
  clear(reason: string): void {
    this.plot?.destroy();
    this.plot = undefined;
    this.box.replaceChildren(element("p", { class: "empty" }, reason));
    this.caption.textContent = "";
  }

  private size(): { width: number; height: number } {
    return { width: this.box.clientWidth, height: HEIGHT };
  }
}
