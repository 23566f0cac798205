// Adaptive piecewise polynomials: split panels until each function is a polynomial on each of them.
import { fitPanels, ORDER, panelNodes, weighNodes, type Fit, type Table } from "../wasm/panels.js";
import { filled } from "../wasm/vectors.js";

/** The values of one or more functions at the same points. */
export type Sampler = (points: Float64Array) => readonly Float64Array[];

/** A panel, with what is known of each sampled function on it. Methods take the function's index. */
export class Panel {
  /** Whether the budget ran out before it was accepted. */
  forced = false;

  constructor(
    readonly low: number,
    readonly high: number,
    private readonly fits: readonly Fit[],
    private readonly index: number,
  ) {}

  get width(): number {
    return this.high - this.low;
  }

  get functions(): number {
    return this.fits.length;
  }

  coefficient(f: number, degree: number): number {
    return this.fits[f].coefficients[this.index * ORDER + degree];
  }

  coefficients(f: number): Float64Array {
    return this.fits[f].coefficients.subarray(this.index * ORDER, (this.index + 1) * ORDER);
  }

  values(f: number): Float64Array {
    return this.fits[f].values.subarray(this.index * ORDER, (this.index + 1) * ORDER);
  }

  integral(f = 0): number {
    return this.coefficient(f, 0) * this.width;
  }

  /** The size of the last coefficients: how far the function is from the polynomial. */
  residual(f = 0): number {
    return this.fits[f].summary[3 * this.index];
  }

  least(f = 0): number {
    return this.fits[f].summary[3 * this.index + 1];
  }

  peak(f = 0): number {
    return this.fits[f].summary[3 * this.index + 2];
  }

  /** Whether the residual is within `tolerance` of the peak, or within what rounding the points themselves explains. */
  resolves(f: number, tolerance: number): boolean {
    const reach = Math.max(-this.low, this.high) / this.width;
    return (
      this.residual(f) <= tolerance * this.peak(f) + 4e-15 * reach * (this.peak(f) - this.least(f)) || reach > 1e14
    );
  }

  /** The largest of the functions' residuals, each next to its peak. */
  roughness(): number {
    return this.fits.reduce((most, _, f) => Math.max(most, this.residual(f) / (this.peak(f) || 1)), 0);
  }

  halves(): number[] {
    return [this.low + 0.5 * this.width];
  }

  /** Cuts that close in on `point`, an end of the panel, by halves. */
  cutsToward(point: number, count: number): number[] {
    const cuts = [];
    const [direction, nearest] = [point === this.low ? 1 : -1, 1e-15 * Math.abs(point)];
    for (let gap = this.width / 2; cuts.length < count && gap > nearest; gap /= 2) cuts.push(point + direction * gap);
    return direction > 0 ? cuts.reverse() : cuts;
  }
}

// A smooth function needs tens of panels, and each kink that is not announced about forty more.
const SPARE_PANELS = 6000;
// An event table's tail has more steps than any budget could resolve. These panels place each to within FINEST_SHIFT.
const RESERVE_PANELS = 60_000;
const FINEST_SHIFT = 3e-8;

/** For a tail: the share of themselves by which sizes would have to move to explain a panel's residual. */
export type Shift = (panel: Panel) => number;
export const shiftOfSizes: Shift = (panel) => (panel.roughness() * panel.width) / panel.high;
export const shiftOfLogSizes: Shift = (panel) => panel.roughness() * panel.width;

/**
 * @param edges Where to start, with every known kink.
 * @param cutsOf Where to cut a panel, in order, or undefined to accept it.
 * @param shiftOf For a tail: chooses the panels that are still cut once the budget has run out.
 */
export function subdivide(
  edges: readonly number[],
  sample: Sampler,
  cutsOf: (panel: Panel) => readonly number[] | undefined,
  shiftOf?: Shift,
): Panel[] {
  const accepted: Panel[] = [];
  let budget = SPARE_PANELS + 2 * edges.length;
  let reserve = RESERVE_PANELS;
  const affords = (panel: Panel, count: number): boolean =>
    (budget -= count) >= 0 || (shiftOf !== undefined && shiftOf(panel) > FINEST_SHIFT && (reserve -= count) >= 0);
  let ends = endsOf(edges);
  while (ends.length > 0) {
    const fits = sample(panelNodes(ends)).map(fitPanels);
    const next: number[] = [];
    for (let index = 0; index < ends.length / 2; index++) {
      const panel = new Panel(ends[2 * index], ends[2 * index + 1], fits, index);
      const cuts = cutsOf(panel);
      if (cuts && cuts.length > 0 && affords(panel, cuts.length) && panel.width > 1e-300) {
        next.push(panel.low);
        for (const cut of cuts) next.push(cut, cut);
        next.push(panel.high);
      } else {
        panel.forced = budget < 0 && cuts !== undefined;
        accepted.push(panel);
      }
    }
    ends = next;
  }
  return accepted.sort((first, second) => first.low - second.low);
}

function endsOf(edges: readonly number[]): number[] {
  const ends = [];
  for (let i = 1; i < edges.length; i++) ends.push(edges[i - 1], edges[i]);
  return ends;
}

export function edgesOf(panels: readonly Panel[]): number[] {
  return panels.length === 0 ? [0] : [panels[0].low, ...panels.map((panel) => panel.high)];
}

/** One array of ORDER numbers for each panel, joined. */
export function joined<T>(panels: readonly T[], partOf: (panel: T) => Float64Array): Float64Array {
  const whole = filled(panels.length * ORDER, 0);
  panels.forEach((panel, index) => whole.set(partOf(panel), index * ORDER));
  return whole;
}

export function tableOf(panels: readonly Panel[], f = 0): Table {
  return { edges: new Float64Array(edgesOf(panels)), coefficients: joined(panels, (panel) => panel.coefficients(f)) };
}

export function nodesOf(edges: readonly number[]): Float64Array {
  return panelNodes(endsOf(edges));
}

/** A quadrature rule against function `f` of consecutive panels. */
export function ruleOf(panels: readonly Panel[], f = 0): { nodes: Float64Array; weights: Float64Array } {
  const edges = edgesOf(panels);
  return {
    nodes: nodesOf(edges),
    weights: weighNodes(
      edges,
      joined(panels, (panel) => panel.values(f)),
    ),
  };
}

/** The largest relative residual among the panels that the budget left unresolved. */
export function unresolvedError(panels: readonly Panel[]): number {
  return panels.reduce((error, panel) => (panel.forced ? Math.max(error, panel.roughness()) : error), 0);
}

/** The relative error that a tail's unresolved panels leave. Their errors have either sign, so they add in squares. */
export function shiftError(panels: readonly Panel[], shiftOf: Shift): number {
  const shifts = panels.filter(({ forced }) => forced).map(shiftOf);
  return Math.sqrt(shifts.reduce((sum, shift) => sum + shift * shift, 0));
}

/**
 * Panels on which one function is resolved, or adds nothing that rounding would keep to its integral.
 * @param errorOn The absolute error of its values on a panel.
 */
export function resolveFunction(
  edges: readonly number[],
  f: (points: Float64Array) => Float64Array,
  tolerance = 1e-13,
  errorOn: (panel: Panel) => number = () => 0,
): Panel[] {
  let area = 0;
  return subdivide(
    edges,
    (points) => [f(points)],
    (panel) => {
      area = Math.max(area, panel.least() * panel.width);
      if (panel.resolves(0, tolerance) || !(panel.residual() * panel.width > 1e-2 * tolerance * area)) return undefined;
      if (panel.residual() <= errorOn(panel)) return undefined;
      return panel.low === edges[0] ? panel.cutsToward(panel.low, 3) : panel.halves();
    },
  );
}

export function integralOf(panels: readonly Panel[]): { value: number; error: number } {
  let [value, error] = [0, 0];
  for (const panel of panels) {
    value += panel.integral();
    error += (panel.residual() + 2e-15 * panel.peak()) * panel.width;
  }
  return { value, error };
}
