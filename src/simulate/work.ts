// How much a simulation will cost, so that one out of reach is refused before it starts.
import { ModelError } from "../model/errors.js";
import { cached } from "../model/lazy.js";
import { sum } from "../model/severity.js";
import type { Cell, Points } from "./cells.js";
import { componentsOf, isNested, isPlain, type Size } from "./components.js";
import { isSliced } from "./laws.js";
import { SIMULATION_LIMITS } from "./limits.js";
import { severityAt } from "./measure.js";
import { typicalSlice } from "./slices.js";
import type { Stream } from "./streams.js";
import { isGroup, treeOf, type Tree } from "./tree.js";
import { typicalSize } from "./typical.js";

/** A count of any size costs no more than about this many points. */
const COST_OF_COUNT = 16;
/** A call into a function of the model costs about this many points. */
const COST_OF_FUNCTION = 100;

function pointsOf(stream: Stream, reporting: boolean): number {
  const { kind, cells, points, response, windows, count } = stream;
  if (kind === "single") return 1;
  const most = stream.counted && !reporting ? COST_OF_COUNT : Infinity;
  const drawn = cells.reduce((sum, cell) => sum + cell.mass, 0) * (count?.mean ?? 1);
  if (kind === "claims") return stream.delayed ? drawn : Math.min(drawn, most);
  if (!response || windows.length === 0) return drawn;
  const lawAt = severityAt(points.sizes, points.sizesPath);
  const fixedSize = typeof points.sizes === "function" ? undefined : typicalSize(points.sizes);
  const sizeIn = ({ from, to, law }: Cell): number =>
    isSliced(law) ? typicalSlice(law) : (fixedSize ?? typicalSize(lawAt((from + to) / 2)));
  const claimsFrom = (time: number, size: number): number => {
    const reached = (end: number): number => (end > 0 || time === 0 ? response.at([time], end, true)[0] : 0);
    const perUnit = windows.reduce(
      (sum, w) => sum + w.claims * (reached(w.to) - (w.from > 0 ? reached(w.from) : 0)),
      0,
    );
    return Math.min(size * perUnit, most) || 0;
  };
  return cells.reduce(
    (sum, cell) => {
      const { from, to, mass } = cell;
      const size = sizeIn(cell);
      const times = [0.01, 0.25, 0.5, 0.75, 0.99].map((x) => from + x * (to - from));
      return sum + (mass * times.reduce((claims, time) => claims + claimsFrom(time, size), 0)) / times.length;
    },
    drawn + claimsFrom(0, stream.initial),
  );
}

/** The claims and shots of a path, and their cost, in which a call into a function counts for more. */
interface Work {
  readonly points: number;
  readonly cost: number;
}

const weighted = (terms: readonly (readonly [number, Work])[]): Work => ({
  points: sum(terms.map(([weight, { points }]) => weight * points)),
  cost: sum(terms.map(([weight, { cost }]) => weight * cost)),
});
const FREE: Work = { points: 0, cost: 0 };
const nestedWork = new WeakMap<Size, Work>();

/** What one draw adds, by running the models that are nested in it. A function is judged by its size at time 0. */
function workOfSize(sizes: Points["sizes"] | undefined, path: string): Work {
  const size = sizes && severityAt(sizes, path)(0);
  if (!size || isPlain(size)) return FREE;
  return cached(nestedWork, size, () => {
    const { laws, weights } = componentsOf(size);
    return weighted(laws.map((law, i) => [weights[i], isNested(law) ? workOfTree(treeOf(law.model), false) : FREE]));
  });
}

function workOfTree(tree: Tree, reporting: boolean): Work {
  if (isGroup(tree)) {
    const parts = tree.parts.map((part, i) => [tree.weights?.[i] ?? 1, workOfTree(part, reporting)] as const);
    return weighted([...parts, [1, workOfSize(tree.factor, "factor")]]);
  }
  const { path, points, claimSizes, delayed, count, cells, contagion, lines } = tree;
  // Each line is charged for every shared point, at the rate of the stream.
  if (lines) return weighted(lines.map((line) => [1, workOfTree({ ...line, cells }, true)]));
  const direct = Math.max(pointsOf(tree, reporting || !!contagion), count?.given ? 1 : 0);
  const drawn = contagion ? (direct + (contagion.pending?.values[0] ?? 0)) * contagion.growth : direct;
  const callsBack = [points.sizes, claimSizes].some((sizes) => typeof sizes === "function");
  return weighted([
    [1, { points: drawn, cost: 1 + drawn * (callsBack ? COST_OF_FUNCTION : 1) }],
    [drawn, workOfSize(points.sizes, points.sizesPath)],
    [drawn, workOfSize(claimSizes, `${path}.severity`)],
    [drawn, workOfSize(delayed?.delay, path)],
    [cells.length, workOfSize(count?.law, path)],
  ]);
}

export const pointsPerPath = (tree: Tree): number => workOfTree(tree, false).points;

/** About the cost of one path, in points. It refuses a path that is too long. */
export function workOf(tree: Tree, reporting = false): number {
  const most = reporting ? SIMULATION_LIMITS.reportedPoints : SIMULATION_LIMITS.pointsPerPath;
  const { points, cost } = workOfTree(tree, reporting);
  if (points <= most) return cost;
  const allowed = `at most ${most} claims and shots on a path, but it has about ${points.toPrecision(2)}`;
  throw new ModelError("model", "too large to simulate", allowed);
}

export function checkPaths(work: number, paths: number): void {
  const most = Math.floor(SIMULATION_LIMITS.pointsPerCall / work);
  if (paths <= most) return;
  const allowed = `at most ${most} in one call, since a path costs about ${work.toPrecision(2)} claims and shots`;
  throw new ModelError("options.paths", paths, allowed);
}
