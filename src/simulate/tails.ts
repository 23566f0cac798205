// How heavy the tail of a total is, which decides whether its sample mean has a standard error.
import { PROBED_TIMES } from "../model/shape.js";
import { log } from "../wasm/elementary.js";
import type { Points } from "./cells.js";
import { shapeOfSize } from "./components.js";
import { severityAt, type Measure } from "./measure.js";
import type { Stream } from "./streams.js";
import { isGroup, type Tree } from "./tree.js";
import { typicalSize } from "./typical.js";

function indexOfSizes(stream: Stream, sizes: Points["sizes"], path: string, measure?: Measure): number {
  const lawAt = severityAt(sizes, path);
  const varies = typeof sizes === "function" || measure !== undefined;
  const times = (varies ? PROBED_TIMES : [0]).map((x) => x * stream.horizon);
  const fixed = typeof sizes === "function" ? undefined : shapeOfSize(sizes).tailIndex;
  const indexAt = (time: number): number => {
    const index = fixed ?? shapeOfSize(lawAt(time)).tailIndex;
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
    if (tree.placement) return shapeOfSize({ kind: "programme", ...tree.placement }).tailIndex;
    if (Math.min(tree.payout?.most ?? Infinity, tree.condition?.below ?? Infinity) < Infinity) return Infinity;
    // However many claims a shot sets off, the largest of light-tailed ones grows only as their log.
    const counts = shotsCount && tree.kind !== "largest";
    const ofFactor = tree.factor ? shapeOfSize(tree.factor).tailIndex : Infinity;
    return tree.parts.reduce((least, part) => Math.min(least, tailIndexOf(part, counts)), ofFactor);
  }
  const { points, cells, payout, claimSizes, count, lines } = tree;
  if (lines) {
    const counts = shotsCount || !tree.keepsClaims;
    return payout.most < Infinity ? Infinity : Math.min(...lines.map((line) => tailIndexOf(line, counts)));
  }
  const isCapped = payout.most < Infinity;
  const ofPoints = cells.length > 0 ? indexOfSizes(tree, points.sizes, points.sizesPath, points.measure) : Infinity;
  const ofEchoes = tree.contagion?.excitation ? shapeOfSize(tree.contagion.excitation).tailIndex : Infinity;
  const ofCount = claimSizes ? Math.min(ofPoints, ofEchoes) : count?.law ? shapeOfSize(count.law).tailIndex : Infinity;
  const ofClaims = isCapped
    ? Infinity
    : claimSizes
      ? indexOfSizes(tree, claimSizes, `${tree.path}.severity`)
      : ofPoints;
  return shotsCount ? Math.min(ofCount, ofClaims) : ofClaims * Math.min(ofCount, 1);
}
