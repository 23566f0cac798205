// How heavy the tail of a total is, which decides whether its sample mean has a standard error.
import { shapeOf } from "../model/severity.js";
import type { SeverityInTime } from "../model/types.js";
import { log } from "../wasm/elementary.js";
import { severityAt, type Measure } from "./measure.js";
import { typicalSize } from "./slices.js";
import { isGroup, type Stream, type Tree } from "./tree.js";

function indexOfSizes(stream: Stream, sizes: SeverityInTime, path: string, measure?: Measure): number {
  const lawAt = severityAt(sizes, path);
  const varies = typeof sizes === "function" || measure !== undefined;
  const times = (varies ? [0, 0.13, 0.37, 0.5, 0.61, 0.83, 1] : [0]).map((x) => x * stream.horizon);
  const fixed = typeof sizes === "function" ? undefined : shapeOf(sizes).tailIndex;
  const indexAt = (time: number): number => {
    const index = fixed ?? shapeOf(lawAt(time)).tailIndex;
    if (!measure || index === Infinity) return index;
    if (measure.tiltAt(time) > 0) return Infinity;
    // A weight that grows like y^k takes k from the index. It is rounded, so that 3 − 1 is not just above 2.
    const far = 1e12 * typicalSize(lawAt(time));
    const power = log(measure.rawWeight(time, 1e3 * far) / measure.rawWeight(time, far)) / log(1e3);
    return Number.isNaN(power) ? Infinity : index - Math.round(1e4 * power) / 1e4;
  };
  return Math.min(...times.map(indexAt));
}

/** Moments of the total below this order are finite. */
export function tailIndexOf(tree: Tree, shotsCount = true): number {
  if (isGroup(tree)) {
    if (tree.payout && tree.payout.most < Infinity) return Infinity;
    // However many claims a shot sets off, the largest of light-tailed ones grows only as their log.
    return Math.min(...tree.parts.map((part) => tailIndexOf(part, shotsCount && tree.kind === "sum")));
  }
  const { points, cells, payout, claimSizes } = tree;
  const isCapped = payout.most < Infinity;
  const ofPoints = cells.length > 0 ? indexOfSizes(tree, points.sizes, points.sizesPath, points.measure) : Infinity;
  if (claimSizes === undefined) return isCapped ? Infinity : ofPoints;
  const ofClaims = isCapped ? Infinity : indexOfSizes(tree, claimSizes, `${tree.path}.severity`);
  return shotsCount ? Math.min(ofPoints, ofClaims) : ofClaims * Math.min(ofPoints, 1);
}
