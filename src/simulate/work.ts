// How much a simulation will cost, so that one out of reach is refused before it starts.
import { ModelError } from "../model/errors.js";
import type { Cell } from "./cells.js";
import { isSliced } from "./laws.js";
import { SIMULATION_LIMITS } from "./limits.js";
import { severityAt } from "./measure.js";
import { typicalSize, typicalSlice } from "./slices.js";
import { streamsOf, type Stream, type Tree } from "./tree.js";

/** A count of any size costs no more than about this many points. */
const COST_OF_COUNT = 16;
/** A call into a function of the model costs about this many points. */
const COST_OF_FUNCTION = 100;

function pointsOf(stream: Stream, reporting: boolean): number {
  const { kind, cells, points, response, windows, mixing } = stream;
  if (kind === "single") return 1;
  const most = stream.counted && !reporting ? COST_OF_COUNT : Infinity;
  const drawn = cells.reduce((sum, cell) => sum + cell.mass, 0) * (mixing ? mixing.shape / mixing.rate : 1);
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

export function pointsPerPath(tree: Tree): number {
  return streamsOf(tree).reduce((sum, stream) => sum + pointsOf(stream, false), 0);
}

/** About the cost of one path, in points. It refuses a path that is too long. */
export function workOf(tree: Tree, reporting = false): number {
  const most = reporting ? SIMULATION_LIMITS.reportedPoints : SIMULATION_LIMITS.pointsPerPath;
  const streams = streamsOf(tree);
  const points = streams.map((stream) => pointsOf(stream, reporting));
  const total = points.reduce((sum, count) => sum + count, 0);
  if (!(total <= most)) {
    const allowed = `at most ${most} claims and shots on a path, but it has about ${total.toPrecision(2)}`;
    throw new ModelError("model", "too large to simulate", allowed);
  }
  return streams.reduce((sum, stream, index) => {
    const callsBack = [stream.points.sizes, stream.claimSizes].some((sizes) => typeof sizes === "function");
    return sum + 1 + points[index] * (callsBack ? COST_OF_FUNCTION : 1);
  }, 0);
}

export function checkPaths(work: number, paths: number): void {
  const most = Math.floor(SIMULATION_LIMITS.pointsPerCall / work);
  if (paths <= most) return;
  const allowed = `at most ${most} in one call, since a path costs about ${work.toPrecision(2)} claims and shots`;
  throw new ModelError("options.paths", paths, allowed);
}
