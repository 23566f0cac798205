// ∫ g′(P(X > x)) dM(x) for each term, where M(x) = E[X_i; X ≤ x]. On each cell, g′ is the mean slope Δg/ΔS. That is exact
// for an atom, needs no density, and elsewhere has an error in even powers of the cell's width, which Romberg's rule removes.
import { clamp, countUpTo, edgesBetween, evenlySpaced, geometric, total } from "../engine/arithmetic.js";
import { roughest, type Effort, type Method } from "../engine/estimate.js";
import type { Law } from "../engine/laws/law.js";
import { levelAbove } from "../engine/laws/tabulated.js";
import { NO_ATOMS } from "../engine/measure/atoms.js";
import { cornerOf, distorted, distortionSlopes, isNeutral, type Distortion } from "../loads/distortion.js";
import { affine, filled } from "../wasm/vectors.js";
import type { BiasedLaws } from "./biased-laws.js";

const CELLS = 16;
/** An amount this much lower is below an atom, and too near it for any other mass to lie between. */
const JUST_BELOW = 1 - 1e-10;
/** Up to this many atoms get a cell of their own, beside a continuous law. */
const MOST_ATOMS = 1000;
const [MOST_PANELS, MOST_TABLE_PANELS, MOST_ROUNDS] = [4000, 120, 30];
/** Past this slope, an absolute error in a tail is too coarse. */
const STEEP = 200;
/** A table's staircase gives about this relative error. */
const TABLE_AIM = 2e-6;
/** The far shares are good to about one part in this many, so they may take this many times the aim of the price. */
const FAR_SHARE = 50;
/** The tails at which the integral may end. */
const LAST_TAILS = geometric(1e-4, 1e-2, 6);

export interface Setting {
  readonly distortion: Distortion;
  readonly assets?: number;
  /** The distorted mean of the total. */
  readonly price: number;
  readonly isHeavy: boolean;
  readonly effort: Effort;
}

/** For each term. */
export interface Sums {
  readonly values: readonly number[];
  readonly errors: readonly number[];
}

/** The tail of the total and E[X_i; X > x] of each term, with their errors, at increasing amounts. */
interface Samples {
  readonly xs: Float64Array;
  readonly tails: Float64Array;
  readonly tailErrors: Float64Array;
  readonly weights: Float64Array;
  readonly slopes: Float64Array;
  readonly moments: readonly Float64Array[];
  readonly momentErrors: readonly Float64Array[];
}

interface Panel {
  readonly low: number;
  readonly high: number;
  /** 1 if it holds one atom and nothing else. */
  readonly cells: number;
}

interface Summed extends Panel, Sums {
  readonly inherited: readonly number[];
  /** The slope on its first and last cells, and the errors of the moments at its low end. */
  readonly ends: readonly [number, number];
  readonly errorsAtLow: readonly number[];
}

/** The limit of sums whose errors are in even powers of a width that halves, and the last change. */
function romberg(sums: readonly number[]): [value: number, error: number] {
  let [row, error] = [[sums[0]], 0];
  for (const sum of sums.slice(1)) {
    const next = [sum];
    for (let k = 0, ratio = 4; k < row.length; k++, ratio *= 4) next.push(next[k] + (next[k] - row[k]) / (ratio - 1));
    [row, error] = [next, Math.abs(next[row.length] - row[row.length - 1])];
  }
  return [row[row.length - 1], error];
}

class Integrator {
  method: Method = "transform";
  readonly aim: number;
  /** The amount past which the assets are shared out, and the price of each unit of probability there. */
  private readonly ruin: number = Infinity;
  private readonly inDefault: number = 0;
  private bands: readonly { end: number; relative: boolean; effort: Effort }[] = [];

  constructor(
    private readonly laws: BiasedLaws,
    private readonly setting: Setting,
  ) {
    const { assets, effort } = setting;
    this.aim = laws.total.isTable && effort.enough > effort.aim ? Math.max(effort.aim, TABLE_AIM) : effort.aim;
    if (assets === undefined) return;
    // An atom at the assets is part of the atom that default makes.
    this.ruin = laws.total.atomsEnd > 0 ? assets * JUST_BELOW : assets;
    const tail = laws.total.probability(this.ruin, true, effort).value;
    this.inDefault = tail > 0 ? (assets * this.weightOf(tail)) / tail : 0;
  }

  weightOf(tail: number): number {
    return distorted(this.setting.distortion, [tail])[0];
  }

  /**
   * Sets how tails are read. A band needs digits only in proportion to its share of the price. All the laws get the same
   * windows, and so share their transforms.
   * @param levels Amounts from the body of the law outwards, each with its tail.
   */
  readBy(levels: readonly { x: number; tail: number }[]): void {
    const { effort, isHeavy, price, assets = Infinity } = this.setting;
    const [isTable, reach] = [this.aim > effort.aim, 1.001 * levels[levels.length - 1].x || 1];
    this.bands = levels.map(({ x, tail }, i) => {
      const slope = Math.max(this.weightOf(tail) / tail, 1);
      const relative = slope > STEEP || (isHeavy && !isTable);
      const share = i === 0 ? 1 : Math.min((this.weightOf(levels[i - 1].tail) * Math.min(x, assets)) / price, 1);
      const aim = Math.min((isTable ? 1.5 : 0.4) * (this.aim / (relative ? share : slope)), 1e-3);
      const enough = isTable ? 1 : Math.min((aim * effort.enough) / effort.aim, 1);
      return {
        end: i + 1 < levels.length ? x : Infinity,
        relative,
        effort: { ...effort, aim, enough, leastTail: tail, reach },
      };
    });
  }

  sample(xs: Float64Array, withTerms = true): Samples {
    const read = (law: Law, mean: number): Float64Array[] => {
      const [values, errors] = [new Float64Array(xs.length), new Float64Array(xs.length)];
      let first = 0;
      for (const { end, relative, effort } of this.bands) {
        const own = xs.subarray(first, countUpTo(xs, end));
        if (own.length === 0) continue;
        const curve = law.curve(own, effort, relative);
        this.method = roughest(this.method, curve.method);
        values.set(affine(curve.survival, mean), first);
        errors.set(affine(curve.errors ?? filled(own.length, curve.error), mean), first);
        first += own.length;
      }
      return [values, errors];
    };
    const [tails, tailErrors] = read(this.laws.total, 1);
    const terms = withTerms ? this.laws.terms.map(({ law, mean }) => read(law, mean)) : [];
    const inside = tails.map((tail, i) => clamp(tail, tailErrors[i] + 1e-300, 1 - tailErrors[i] - 1e-16));
    return {
      xs,
      tails,
      tailErrors,
      weights: distorted(this.setting.distortion, tails),
      slopes: distortionSlopes(this.setting.distortion, inside),
      moments: terms.map(([moments]) => moments),
      momentErrors: terms.map(([, errors]) => errors),
    };
  }

  /** What multiplies each term's moment in the cell between two of the amounts. */
  private slopeOn({ xs, tails, tailErrors, weights, slopes, moments }: Samples, from: number, to: number): number {
    const mass = tails[from] - tails[to];
    const isSeen = mass > 1e-7 * tails[from] && mass > 1e-3 * (tailErrors[from] + tailErrors[to]);
    if (xs[from] < this.ruin) return isSeen ? (weights[from] - weights[to]) / mass : (slopes[from] + slopes[to]) / 2;
    const mean = isSeen && moments.length > 0 ? total(moments.map((own) => own[from] - own[to])) / mass : NaN;
    return this.inDefault / clamp(mean || (xs[from] + xs[to]) / 2, xs[from], xs[to]);
  }

  private sum(panel: Panel, samples: Samples, first: number): Summed {
    const { xs, tails, tailErrors, moments, momentErrors } = samples;
    const levels: { stride: number; slopes: number[] }[] = [];
    for (let stride = panel.cells; stride >= 1; stride /= 2) {
      const starts = Array.from({ length: panel.cells / stride }, (_, j) => first + j * stride);
      levels.push({ stride, slopes: starts.map((from) => this.slopeOn(samples, from, from + stride)) });
    }
    const { slopes } = levels[levels.length - 1];
    const limitOf = (gain: (from: number, to: number) => number): [number, number] =>
      romberg(
        levels.map(({ stride, slopes }) =>
          slopes.reduce((sum, slope, j) => sum + slope * gain(first + j * stride, first + (j + 1) * stride), 0),
        ),
      );
    // Before the terms are read, the total stands in for them.
    const limits =
      moments.length > 0
        ? moments.map((own) => limitOf((from, to) => own[from] - own[to]))
        : [limitOf((from, to) => ((tails[from] - tails[to]) * (xs[from] + xs[to])) / 2)];
    // An error at one amount moves mass between two cells, so it counts by the change of slope there.
    const errorAt = (term: number, i: number): number => {
      const share = moments[term] ? moments[term][i] / (total(moments.map((own) => own[i])) || 1) : 1;
      return (momentErrors[term]?.[i] ?? 0) + clamp(share, 0, 1) * xs[i] * tailErrors[i];
    };
    const change = total(slopes.slice(1).map((slope, j) => Math.abs(slope - slopes[j])));
    return {
      ...panel,
      values: limits.map(([value]) => value),
      errors: limits.map(([, error]) => error),
      inherited: limits.map((_, term) => change * Math.max(errorAt(term, first), errorAt(term, first + panel.cells))),
      ends: [slopes[0], slopes[slopes.length - 1]],
      errorsAtLow: limits.map((_, term) => errorAt(term, first)),
    };
  }

  /** Halves panels until each is within its share of the aim, or within the errors of the tails. */
  refined(start: readonly Panel[], withTerms: boolean): Summed[] {
    const { terms, total: law } = this.laws;
    const { price } = this.setting;
    const means = total(terms.map(({ mean }) => mean));
    const allowed = (withTerms ? terms.map(({ mean }) => mean / means) : [1]).map(
      (share) => 0.05 * this.aim * price * share,
    );
    const [done, most]: [Summed[], number] = [[], start.length + (law.isTable ? MOST_TABLE_PANELS : MOST_PANELS)];
    for (let [open, round] = [start, 0]; open.length > 0; round++) {
      const [xs, firsts]: number[][] = [[], []];
      for (const { low, high, cells } of open) {
        if (xs.at(-1) !== low) xs.push(low);
        firsts.push(xs.length - 1);
        xs.push(...evenlySpaced(low, (high - low) / cells, cells).subarray(1), high);
      }
      const samples = this.sample(Float64Array.from(xs), withTerms);
      const mayCut = round < MOST_ROUNDS && done.length + 2 * open.length <= most;
      open = open.flatMap((panel, index) => {
        const summed = this.sum(panel, samples, firsts[index]);
        const isRough = summed.errors.some((error, i) => error > Math.max(allowed[i], summed.inherited[i]));
        const { low, high, cells } = panel;
        if (!mayCut || !isRough || high - low < 1e-9 * high) return (done.push(summed), []);
        return [
          { low, high: (low + high) / 2, cells },
          { low: (low + high) / 2, high, cells },
        ];
      });
    }
    return done.sort((first, second) => first.low - second.low);
  }

  /** Panels from `low` to `high` that end at each kink, with a cell for each atom. */
  panelsBetween(low: number, high: number, cuts: readonly number[]): Panel[] {
    const [{ total: law }, { effort }] = [this.laws, this.setting];
    const atoms = law.atomsEnd > 0 && !law.isTable ? law.atoms(Math.min(high, law.atomsEnd), effort) : NO_ATOMS;
    const { values, masses } = atoms.sorted;
    const [first, last] = [low, high].map((x) => (law.discrete ? law.probability(x, true, effort).value : NaN));
    const isListed = Math.abs(first - last - atoms.above(low) + atoms.above(high)) <= effort.aim * first;
    const lightest = isListed ? 0 : (masses.slice().sort().at(-MOST_ATOMS) ?? 0);
    const own = new Set(values.filter((_, i) => masses[i] >= lightest));
    if (law.atomsEnd > 0) own.add(high);
    const rest = isListed ? [] : [...cuts, ...law.kinks, ...Array.from(own, (value) => value * JUST_BELOW)];
    const edges = edgesBetween(low, high, [...own, ...rest, this.ruin]);
    return edges.slice(1).map((end, i) => ({
      low: edges[i],
      high: end,
      cells: isListed || edges[i] >= end * JUST_BELOW * JUST_BELOW ? 1 : CELLS,
    }));
  }
}

/** What each term gets up to some far amount, and the shares in which the rest of the price goes to them. */
export interface Integrals extends Sums {
  readonly farShares: Sums;
  readonly method: Method;
}

export function integrate(laws: BiasedLaws, setting: Setting): Integrals {
  const [{ total: law, terms }, { distortion, assets, price, effort }] = [laws, setting];
  if (isNeutral(distortion) && assets === undefined) {
    const [values, zeros] = [terms.map(({ mean }) => mean), terms.map(() => 0)];
    return {
      values,
      errors: values.map((mean) => 1e-13 * mean),
      farShares: { values: values.map((mean) => mean / price), errors: zeros },
      method: "closedForm",
    };
  }
  const integrator = new Integrator(laws, setting);
  const above = law.probability(0, true, effort).value;
  const levelAt = (tail: number): number => Math.min(levelAbove(law, tail, effort), law.highest);
  const corner = cornerOf(distortion) ?? 1;
  const atCorner = corner < above ? law.quantile(corner, true, effort).value : 0;
  const start = Math.max(Math.min(atCorner, assets ?? Infinity), law.lowest) * (law.atomsEnd > 0 ? JUST_BELOW : 1);
  // Past the corner of TVaR the slope is constant, so the far shares are exact from there on.
  const isLinear = distortion.type === "tvar" && assets === undefined;
  const ends = LAST_TAILS.map((tail) => tail * Math.min(above, corner));
  const isFar = (tail: number): boolean =>
    integrator.weightOf(tail) * Math.min(levelAt(tail), assets ?? Infinity) <= FAR_SHARE * integrator.aim * price;
  const tail = isLinear ? Math.min(corner, above) : (ends.find(isFar) ?? ends[ends.length - 1]);
  const end = isLinear ? Math.max(atCorner, start) : Math.max(levelAt(tail), start);
  const [median, far] = isLinear ? [end, end] : [levelAt(0.5 * above), levelAt(0.05 * above)];
  const nearer = isLinear ? [] : [1e-2 * Math.min(above, corner), ...ends].filter((level) => level > tail);
  integrator.readBy([...nearer.map((level) => ({ x: levelAt(level), tail: level })), { x: end, tail }]);

  const gaps = geometric(Math.max(far - median, 1e-3 * median) / 2, 2, 1000).filter((gap) => gap < end);
  const cuts = [atCorner, median, ...gaps.flatMap((gap) => [median - gap, median + gap])];
  const first = end > start ? integrator.panelsBetween(start, end, cuts) : [];
  const panels = integrator.refined(integrator.refined(first, false), true);
  const overPanels = (f: (panel: Summed, term: number, before?: Summed) => number): number[] =>
    terms.map((_, term) => total(panels.map((panel, i) => f(panel, term, panels[i - 1]))));

  // A bounded law has nothing beyond its end, so its far shares are read before that.
  const last = end < law.highest ? end : end * JUST_BELOW;
  const earlier = isLinear ? last : Math.min(levelAt(Math.min(1e3 * tail, 0.5 * above)), last);
  const { moments, momentErrors } = integrator.sample(Float64Array.from(new Set([earlier, last])));
  const sharesAt = (place: number): number[] => {
    const own = moments.map((column) => Math.max(column.at(place) ?? 0, 0));
    return total(own) > 0 ? own.map((moment) => moment / total(own)) : own.map(() => 1 / own.length);
  };
  const [shares, before] = [sharesAt(-1), sharesAt(0)];
  const [whole, errors] = [
    total(moments.map((column) => column.at(-1) ?? 0)),
    momentErrors.map((own) => own.at(-1) ?? 0),
  ];
  const errorOfShare = (share: number, i: number): number =>
    whole > 0 ? Math.min(2 * Math.abs(share - before[i]) + (errors[i] + share * total(errors)) / whole, 1) : 1;
  // What a lattice moves across one step of a table's staircase comes back at the next, so such errors add in squares.
  const summedErrors = overPanels(({ errors, inherited, ends, errorsAtLow }, term, previous) => {
    const step = Math.abs(ends[0] - (previous?.ends[1] ?? 0));
    const error = errors[term] + inherited[term] + step * errorsAtLow[term];
    return law.isTable ? error * error : error;
  }).map((sum) => (law.isTable ? Math.sqrt(sum) : sum));
  return {
    values: overPanels(({ values }, term) => values[term]),
    errors: summedErrors.map((error, term) => error + (panels.at(-1)?.ends[1] ?? 0) * errors[term]),
    farShares: { values: shares, errors: shares.map(errorOfShare) },
    method: integrator.method,
  };
}
