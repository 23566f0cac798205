// The body of last resort, for amounts that no family describes.
import type { Observed } from "./observed.js";
import type { Piece } from "./splice.js";

const EVEN_BINS = 8;
const MOST_BINS = 32;
/** Of the mean loss. */
const MISS = 0.002;

/** Bins of equal counts up to `point`. The one whose middle is furthest from its claims is halved until all are near. */
export function histogramOf(observed: Observed, point: number): Piece[] {
  const { values, count, threshold } = observed.sample;
  const inBody = 1 - observed.shareAbove(point);
  const even = Array.from({ length: EVEN_BINS - 1 }, (_, i) =>
    observed.exceededBy(count * (1 - (inBody * (i + 1)) / EVEN_BINS)),
  );
  const lowest = values[0] < point ? values[0] : threshold;
  const edges = [...new Set([lowest, ...even, point])].sort((a, b) => a - b);
  const bins = (): (Piece & { miss: number })[] =>
    edges.slice(1).map((max, i) => {
      const [min, beyond] = [edges[i], observed.shareAbove(max)];
      const weight = (i === 0 ? 1 : observed.shareAbove(min)) - beyond;
      const miss = Math.abs(observed.layer(min, max).cost - (max - min) * (beyond + weight / 2));
      return { severity: { type: "uniform", min, max }, from: min, to: max, weight, miss };
    });
  const allowed = MISS * observed.layer(0, point).cost;
  for (;;) {
    const all = bins();
    const worst = all.reduce((a, b) => (b.miss > a.miss ? b : a));
    const middle = (worst.from + worst.to) / 2;
    const isDone = all.reduce((sum, { miss }) => sum + miss, 0) <= allowed || all.length === MOST_BINS;
    if (isDone || !(middle > worst.from && middle < worst.to)) return all.filter(({ weight }) => weight > 0);
    edges.splice(all.indexOf(worst) + 1, 0, middle);
  }
}
