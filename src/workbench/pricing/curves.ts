// The exceedance curves and the density, ready to draw.
import type { Scale } from "../job/offers.js";
import { hasParts, hasSurplus, isYearly, largestOf } from "../job/models.js";
import { gridOf, LONGEST_PERIOD, lossAt, reachOf, readAt, type Grid } from "./grid.js";
import type { Subjects } from "./subjects.js";

type Column = (number | null)[];

export interface Exceedance {
  readonly periods: number[];
  readonly aggregate: Column;
  readonly occurrence?: Column;
  readonly loaded?: Column;
  /** Otherwise a return period counts horizons. */
  readonly inYears: boolean;
}

export interface Density {
  /** A law with much of its mass in atoms is drawn as their probabilities, or as a histogram if they are many. */
  readonly form: "density" | "histogram" | "atoms";
  readonly x: number[];
  readonly net: number[];
  readonly gross?: number[];
  /** The probability of no loss, which only the form "atoms" may draw. */
  readonly atZero: number;
}

export interface Curves {
  readonly exceedance: Exceedance;
  readonly density: Density;
  readonly scale: Scale;
}

/** Twenty round numbers to a factor of ten, so that the cursor stops on the return periods that people quote. */
const STOPS = [1, 1.1, 1.25, 1.4, 1.5, 1.75, 2, 2.25, 2.5, 2.75, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9];
const PERIODS = [...[1, 10, 100].flatMap((ten) => STOPS.map((stop) => +(ten * stop).toFixed(2))), LONGEST_PERIOD];
const BINS = 60;
const MOST_ATOMS = 300;
/** A bar at 0 that is this many times as tall as any other would flatten them. */
const TALLEST_ZERO = 5;

/** The share of the mass that a curve may misplace. */
const MOST_MISPLACED = 0.1;

/**
 * Whether a curve through the density accounts for the probability of each cell. That of an event table does not: it
 * has too many atoms to list, or peaks that fall between the points.
 */
function isSmooth({ x, survival, density }: Grid): boolean {
  let misplaced = 0;
  // The density may be infinite at 0.
  for (let i = 2; i < x.length; i++)
    misplaced += Math.abs(survival[i - 1] - survival[i] - ((density[i - 1] + density[i]) / 2) * (x[i] - x[i - 1]));
  return misplaced < MOST_MISPLACED * survival[1];
}

/** Roughly, and up to the end of the grid. */
const meanOf = ({ x, survival }: Grid): number =>
  x.reduce((sum, to, i) => sum + (to - (x[i - 1] ?? 0)) * survival[i], 0);

function densityOf(net: Grid, gross: Grid | undefined): Density {
  const grids = gross ? [net, gross] : [net];
  const end = Math.max(...grids.map((grid) => lossAt(grid, 0.0015 * grid.survival[0]) ?? grid.x[grid.x.length - 1]));
  const { values, masses } = net.atoms;
  const atZero = values[0] === 0 ? masses[0] : 0;
  const inAtoms = (masses.reduce((sum, mass) => sum + mass, 0) - atZero) / (1 - atZero);
  const drawn = (form: Density["form"], x: number[], height: (grid: Grid, x: number) => number): Density => {
    const [net, gross] = grids.map((grid) => x.map((amount) => height(grid, amount)));
    return { form, x, net, gross, atZero };
  };
  // Many totals of a table have a row each, and so the same probability: only bins show where they crowd.
  const isCount =
    values.length <= MOST_ATOMS && values[values.length - 1] - values[0] < MOST_ATOMS && values.every(Number.isInteger);
  if (!(inAtoms < 0.99) && (values.length <= BINS || isCount)) {
    const x = [...values].filter(
      (value) => value > 0 || !masses[1] || atZero < TALLEST_ZERO * Math.max(...masses.slice(1)),
    );
    return drawn("atoms", x, ({ atoms }, x) => atoms.masses[atoms.values.indexOf(x)] ?? 0);
  }
  if (inAtoms < 0.05 && isSmooth(net)) {
    const x = net.x.filter((amount) => amount > 0 && amount <= end);
    return drawn("density", x, (grid, amount) => readAt(grid, grid.density, amount));
  }
  const width = (end - net.x[0]) / BINS;
  const above = (grid: Grid, amount: number): number => readAt(grid, grid.survival, amount);
  const middles = Array.from({ length: BINS }, (_, i) => net.x[0] + (i + 0.5) * width);
  return drawn("histogram", middles, (grid, x) => (above(grid, x - width / 2) - above(grid, x + width / 2)) / width);
}

export function curvesOf({ net, gross }: Subjects): Curves {
  const reach = reachOf(net);
  const total = gridOf(net, reach);
  const loaded = gross && gridOf(gross, reachOf(gross));
  const largestModel = largestOf(net);
  const largest = largestModel && gridOf(largestModel, reachOf(largestModel));
  // Every loss is exceeded once in a period or less often, so the curves start just after 1.
  const losses = (grid: Grid): Column => PERIODS.map((period) => (period > 1 ? lossAt(grid, 1 / period) : null));
  const typical = (grid: Grid): number => lossAt(grid, 0.05 * grid.survival[0]) ?? reach ?? 1;
  return {
    exceedance: {
      periods: PERIODS,
      aggregate: losses(total),
      occurrence: largest && losses(largest),
      loaded: loaded && losses(loaded),
      inYears: isYearly(net),
    },
    density: densityOf(total, loaded),
    scale: {
      total: typical(total),
      claim: largest && typical(largest),
      mean: meanOf(total),
      hasParts: hasParts(net),
      hasSurplus: hasSurplus(net),
    },
  };
}
