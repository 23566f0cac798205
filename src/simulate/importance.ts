// The Esscher measure of a total, exp(tilt·total), as a change to a tree. Each point's intensity is raised by a step
// function close to exp(tilt·its share of the total), so the likelihood ratio is exact however close the steps are.
import { ModelError, pathTo } from "../model/errors.js";
import { IDENTITY, type Payout } from "../model/payout.js";
import { sum } from "../model/severity.js";
import { exp, expm1, log1p } from "../wasm/elementary.js";
import { affordableCells, cellsOf, partOfCell, type Cell, type Points } from "./cells.js";
import { componentsOf, isContinuous, isNested, shapeOfSize, upperQuantileAt, type Size } from "./components.js";
import { isSliced, type FixedLaw, type Law } from "./laws.js";
import { massOf, refine, totalMass, wholeSlices, type Slice } from "./slices.js";
import type { Stream, Window } from "./streams.js";
import { isGroup, type Tree } from "./tree.js";

/** So that no boost overflows. */
const MOST_LOG_BOOST = 680;
/** The variance that steps may add to the log of the likelihood ratio. */
const STEP_VARIANCE = 0.05;
/** Within a cell, the share of the total that a point makes may vary by this much of its greatest. */
const STEP_IN_TIME = 0.03;
/** Steps in size, over all spans of time. Near a tilt that is too steep to exist, no number would be enough. */
const MOST_STEPS = 20_000;
const MOST_WINDOWS = 24;

export interface Tilted<T> {
  readonly tree: T;
  /** The part of the log of the likelihood ratio that every path shares. */
  readonly logRatio: number;
}

/** Refuses a total that has no Esscher measure. */
export function checkTiltable(tree: Tree): void {
  const refuse = (path: string, allowed: string): ModelError =>
    new ModelError(path, "beyond importance sampling", `${allowed}. Use survival or simulate instead`);
  if (!isGroup(tree) && tree.table) throw refuse(tree.path, "no period table, and byEvent around an event table");
  if (isGroup(tree) ? tree.sharesMixing : tree.lines)
    throw refuse("model", "parts with no shared driver, and no byEvent");
  if (isGroup(tree)) {
    if (tree.kind === "sum" && !tree.factor) return tree.parts.forEach(checkTiltable);
    if (tree.kind !== "largest")
      throw refuse(tree.condition?.path ?? "model", "a sum with no blend, condition or random factor");
    throw new ModelError("model", { type: "largestClaim" }, "a sum, to have an Esscher measure. Use simulate instead");
  }
  if (tree.contagion) throw refuse(pathTo(tree.path, "arrivals"), "Cox arrivals with no excitation and no history");
  if (tree.count && tree.count.sampler !== "gammaMixing")
    throw refuse(pathTo(tree.path, "arrivals"), "Poisson or Cox arrivals, or a mixed Poisson with a shape");
  const check = (sizes: Points["sizes"], path: string, isTamed: boolean): void => {
    if (typeof sizes === "function") throw new ModelError(path, sizes, "one severity for all times, to be tilted");
    if (componentsOf(sizes).laws.some(isNested)) throw refuse(path, "sizes that are not sums, totals or products");
    if (isTamed || shapeOfSize(sizes).decayRate > 0) return;
    const allowed = "a light tail, or claims under a layer with a limit: a heavy tail has no Esscher measure";
    throw new ModelError(path, sizes, `${allowed}. Use survival or simulate instead`);
  };
  const { points, claimSizes, payout, horizon } = tree;
  const isCapped = payout.most < Infinity;
  const isDamped = (points.measure?.tiltRange(0, horizon)[0] ?? 0) > 0;
  check(points.sizes, points.sizesPath, isDamped || (isCapped && !claimSizes));
  if (claimSizes) check(claimSizes, pathTo(tree.path, "severity"), isCapped);
}

/** Splits the span over which `share` varies most, until each is nearly level or there are `most`. */
function levelled<T extends { from: number; to: number }>(
  spans: readonly T[],
  share: (time: number) => number,
  most: number,
  part: (span: T, from: number, to: number) => T,
): (T & { share: number })[] {
  const survey = (span: T): T & { share: number; range: number } => {
    const shares = [0.001, 0.3, 0.55, 0.8, 0.999].map((x) => share(span.from + x * (span.to - span.from)));
    const [least, greatest] = [Math.min(...shares), Math.max(...shares)];
    return { ...span, share: (least + greatest) / 2, range: greatest - least };
  };
  const result = spans.map(survey);
  while (result.length > 0 && result.length < most) {
    const worst = result.reduce((best, span, index) => (span.range > result[best].range ? index : best), 0);
    const { from, to, range } = result[worst];
    if (range <= STEP_IN_TIME * Math.max(...result.map((span) => span.share))) break;
    const halves = [part(result[worst], from, (from + to) / 2), part(result[worst], (from + to) / 2, to)];
    result.splice(worst, 1, ...halves.map(survey));
  }
  return result;
}

/** Boosts one law by exp(rate·payout), for any rate up to the steepest. */
class Booster {
  private readonly slices: readonly Slice[];
  private readonly mass: number;

  /**
   * @param count How many draws a path makes before the boost; `undefined` for exactly one.
   * @param spans How many spans of time will each hold a copy of the steps.
   */
  constructor(
    law: FixedLaw,
    private readonly payout: Payout,
    steepest: number,
    count: number | undefined,
    spans: number,
  ) {
    const whole = isSliced(law) ? law : wholeSlices(law);
    const mass = (this.mass = totalMass(whole));
    const judge = (slice: Slice): { slice: Slice; waste: number; least: number } => {
      const [low, high] = this.logBoosts(slice, steepest);
      const share = massOf(slice) / mass;
      return { slice, waste: (share * exp(high) * (high - low) * (high - low)) / 12, least: share * exp(low) };
    };
    this.slices = refine(whole, judge, (waste, all) => {
      if (all.length > MOST_STEPS / spans + 8 * whole.length) return true;
      const growth = all.reduce((sum, item) => sum + item.least, 0);
      if (count === undefined) return waste <= STEP_VARIANCE * growth;
      // A tilt that adds this many points is far past any tail that a number can hold.
      return count * waste <= STEP_VARIANCE || count * (growth - 1) > 1e4 + 1e3 * count;
    }).map(({ slice }) => slice);
  }

  /** At the two ends of a slice. Of an unbounded one, it takes the likely part. */
  private logBoosts({ law, low, high, above }: Slice, rate: number): number[] {
    const end = high < Infinity || !isContinuous(law) ? high : upperQuantileAt(law, Math.max(above / 1000, 1e-320));
    return [low, end].map((size) => Math.min(rate * this.payout.of(size), MOST_LOG_BOOST) || 0);
  }

  /** The boosted law, and the share by which its mass has grown. */
  at(rate: number): { law: Slice[]; added: number } {
    let added = 0;
    const law = this.slices.map((slice) => {
      const [low, high] = this.logBoosts(slice, rate);
      const logBoost = (low + high) / 2;
      added += massOf(slice) * expm1(logBoost);
      return { ...slice, weight: slice.weight * exp(logBoost), logBoost };
    });
    return { law, added: added / this.mass };
  }
}

const sizeOf = (law: Law): number => (isSliced(law) ? law : wholeSlices(law as Size)).length;

function discounted({ interest, logGrowth }: Stream, tilt: number): (time: number) => number {
  return (time) => tilt * exp(logGrowth - (interest?.integral(time) ?? 0));
}

function tiltedWindows(stream: Stream, tilt: number, work: number): Window[] {
  const [whole] = stream.windows;
  const most = Math.min(MOST_WINDOWS, affordableCells(sizeOf(whole.law)));
  const windows = levelled([whole], discounted(stream, tilt), most, (window, from, to) => ({ ...window, from, to }));
  const steepest = Math.max(...windows.map(({ share }) => share));
  const booster = new Booster(
    whole.law as FixedLaw,
    stream.payout,
    steepest,
    stream.counted ? 1 : work,
    windows.length,
  );
  return windows.map(({ from, to, share, claims }) => {
    const { law, added } = booster.at(share);
    return { from, to, law, claims: claims * (1 + added), added: claims * added };
  });
}

/** The log of the boost of a point at each time, for each unit of its payout. */
function rateInTime(stream: Stream, tilt: number, windows: readonly Window[]): (time: number) => number {
  const { kind, response, horizon } = stream;
  if (!response) return discounted(stream, tilt);
  if (kind !== "catastrophes") return (time) => tilt * response.at([time], horizon, kind === "cumulatedIntensity")[0];
  const reached = (time: number, end: number): number => response.at([time], end, true)[0];
  return (time) =>
    windows.reduce((sum, { from, to, added }) => sum + added * (reached(time, to) - reached(time, from)), 0);
}

function tiltedStream(stream: Stream, tilt: number, work: number): Tilted<Stream> | undefined {
  const { kind, points } = stream;
  const windows = kind === "catastrophes" ? tiltedWindows(stream, tilt, work) : [];
  if (!windows.every(({ added }) => added < Infinity)) return undefined;
  const before = stream.delayed ? cellsOf(points, kind === "claims" ? stream.start : 0, stream.horizon) : stream.cells;
  const most = before.length + affordableCells(Math.max(1, ...before.map(({ law }) => sizeOf(law)))) - 1;
  const spans = levelled(before, rateInTime(stream, tilt, windows), most, (cell, from, to) =>
    partOfCell(cell, points.rate, from, to),
  ).filter(({ mass }) => mass > 0);

  // A point adds to the variance of the log ratio as the square of its share, so faded points hardly count.
  const greatest = Math.max(...spans.map(({ share }) => share));
  const weighed = spans.reduce(
    (sum, { mass, share }) => sum + mass * ((share / greatest) * (share / greatest) || 0),
    0,
  );
  const count = kind === "single" ? undefined : weighed;
  const boosters = new Map<Law, Booster>();
  for (const law of new Set(spans.map((span) => span.law))) {
    const steepest = Math.max(...spans.filter((span) => span.law === law).map(({ share }) => share));
    const payout = kind === "catastrophes" ? IDENTITY : stream.payout;
    boosters.set(law, new Booster(law as FixedLaw, payout, steepest, count, spans.length));
  }
  let boostedBy = 1;
  const addedByPeriod = new Map<number | undefined, number>();
  const cells = spans.map(({ from, to, mass, law: unboosted, share, period }): Cell => {
    const { law, added } = (boosters.get(unboosted) as Booster).at(share);
    addedByPeriod.set(period, (addedByPeriod.get(period) ?? 0) + mass * added);
    boostedBy = 1 + added;
    return { from, to, mass: mass * boostedBy, law, period };
  });
  const added = [...addedByPeriod.values()];
  const shape = stream.count?.parameters?.[0] ?? Infinity;
  if (!added.every((mass) => mass < shape)) return undefined;
  const tree = { ...stream, cells, windows, delayed: undefined };
  if (kind === "single") return { tree: { ...tree, boostedBy }, logRatio: 0 };
  if (!stream.count) return { tree, logRatio: sum(added) };
  // The tilt lowers the rate of each period's gamma by the mass added in it, which is to scale the draw.
  const raised = cells.map((cell) => ({
    ...cell,
    mass: (cell.mass * shape) / (shape - (addedByPeriod.get(cell.period) ?? 0)),
  }));
  return { tree: { ...tree, cells: raised }, logRatio: -shape * sum(added.map((mass) => log1p(-mass / shape))) };
}

/**
 * The tilted tree, unless the tilt is too steep to exist.
 * @param work About the number of claims on a path.
 */
export function tiltedTree(tree: Tree, tilt: number, work: number): Tilted<Tree> | undefined {
  if (tilt === 0) return { tree, logRatio: 0 };
  if (!isGroup(tree)) return tiltedStream(tree, tilt, work);
  const parts = tree.parts.map((part) => tiltedTree(part, tilt, work));
  if (!parts.every((part) => part !== undefined)) return undefined;
  const logRatio = parts.reduce((sum, part) => sum + part.logRatio, 0);
  return { tree: { ...tree, parts: parts.map((part) => part.tree) }, logRatio };
}
