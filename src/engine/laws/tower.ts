// A programme whose yearly terms bite in a fixed order, as those of a tower do. With S_j the amount after j switches,
//
//     f(S) = f(S_0) + Σ_j 1{use_j > threshold_j}·(f(S_j) − f(S_j−1)).
//
// S_0 is a plain sum of claims, and each other term needs the joint law of only two sums.
import type { Switch } from "../../model/amounts.js";
import { combined, type Payout } from "../../model/payout.js";
import type { Shape } from "../../model/severities/family.js";
import { clamp, once, power, SNAP } from "../arithmetic.js";
import { oneDraw } from "../drivers/compose.js";
import { cumulantFromMoments, momentAbout } from "../drivers/cumulants.js";
import { better, combine, exact, meets, SMALLEST_TAIL, type Effort, type Estimate } from "../estimate.js";
import type { Compound } from "../inversion/compound.js";
import { cornersOf } from "../joint/claims.js";
import { corrected } from "../joint/plan.js";
import type { Asked } from "../joint/readings.js";
import { SwitchInversion } from "../joint/switch.js";
import { Atoms } from "../measure/atoms.js";
import { certain, roughly, tighter, type ComplexEstimate, type Curve, type Probability, type Size } from "./law.js";
import { transformOf } from "./of-measure.js";
import { quantileBySearch } from "./quantile.js";
import { tabulatedMeasure } from "./tabulated.js";

export interface Tower {
  readonly switches: readonly Switch[];
  readonly shape: Shape;
  /** The gross claims, each of which is one jump. */
  claims(): Compound;
  /** The law of the sum of a payout on each claim. */
  sumOf(onClaim: Payout): Size;
  mean(effort: Effort): Estimate | undefined;
  readonly effortOfTable: Effort;
}

/** A switch less likely than this cannot show in any result. */
const NEGLIGIBLE = 1e-17;
/** Cover for more full losses than this may never be used up, which is cheaper to check than to invert. */
const LONG_COVER = 8;
/** The rows of the use past which a moment is taken as it is. */
const MOST_ROWS = 8192;
/** The sums of a table's events make a staircase, whose digits past these cost seconds. */
const ENOUGH_FOR_TABLE = 3e-5;

/** A smaller atom keeps an absolute error, not a relative one. */
const LEAST_ATOM = 1e-4;
const UNKNOWN: Estimate = { value: 0, error: Infinity, method: "lattice" };

export class TowerLaw implements Size {
  readonly inverted = true;
  readonly tabulated = true;
  readonly isSum = false;
  readonly refinable: boolean;
  readonly highest: number;
  readonly measure = once(() => tabulatedMeasure(this, this.tower.shape.tailIndex, this.tower.effortOfTable));
  readonly factors = once(() => [oneDraw(this.measure(), this.mass(0, this.tower.effortOfTable).value)]);
  private readonly first: Size;
  private readonly claims = once(() => this.tower.claims());

  private readonly inversions = once(() => {
    const { switches, sumOf, effortOfTable } = this.tower;
    const matters = ({ onClaim, threshold }: Switch): boolean => {
      if (threshold <= LONG_COVER * onClaim.most) return true;
      const { value, error } = sumOf(onClaim).probability(threshold, true, roughly(effortOfTable, 0.1));
      return value + error > NEGLIGIBLE;
    };
    return switches.filter(matters).map((terms) => new SwitchInversion(this.claims(), terms));
  });

  /** Plain sums that the amount lies between: with only the switches that lower it, and only those that raise it. */
  private readonly bounds = once(() =>
    [-1, 1].map((sign) => {
      const { switches, sumOf } = this.tower;
      const some = switches.filter(({ before, after }) => sign * (before.shift - after.shift) > 0);
      const changes = some.flatMap(
        ({ before, after }) =>
          [
            [1, after.onClaim],
            [-1, before.onClaim],
          ] as const,
      );
      const onClaim = combined([[1, switches[0].before.onClaim], ...changes]);
      return onClaim.least >= 0 ? sumOf(onClaim) : undefined;
    }),
  );

  constructor(private readonly tower: Tower) {
    this.first = tower.sumOf(tower.switches[0].before.onClaim);
    this.refinable = this.first.refinable;
    this.highest = tower.shape.highest;
  }

  get lowest(): number {
    return this.first.lowest > 0 ? (this.bounds()[0]?.lowest ?? 0) : 0;
  }

  get discrete(): boolean {
    return this.claims().isDiscrete();
  }

  get isTable(): boolean {
    return this.claims().isTable;
  }

  get kinks(): readonly number[] {
    const starts = this.tower.switches.map(({ after }) => after.shift).filter((shift) => shift > 0);
    return [...this.first.kinks, ...starts];
  }

  get atomsEnd(): number {
    return this.highest;
  }

  /** The first regime's result, plus `sign` times what the switches add. */
  private add(base: Estimate, asked: Asked, sign: number, least: number, effort: Effort, isNode = false): Probability {
    const isEased = this.isTable && effort.enough > effort.aim;
    const own = isEased ? { ...effort, enough: Math.max(effort.enough, ENOUGH_FOR_TABLE) } : effort;
    const sizeOf = (correction: number): number => Math.max(Math.abs(base.value + sign * correction), least);
    const { value, error, density } = corrected(this.inversions(), asked, sizeOf, tighter(own, 0.7), isNode);
    const method = error > 0 ? "lattice" : base.method;
    return { value: base.value + sign * value, error: base.error + error, method, scale: least, density };
  }

  probability(x: number, upper: boolean, effort: Effort): Probability {
    if (x >= this.highest * (1 - SNAP)) return certain(+!upper);
    const base = this.first.probability(x, upper, tighter(effort, 0.3));
    const sum = this.add(base, { kind: "tail", x }, upper ? 1 : -1, effort.leastTail ?? SMALLEST_TAIL, effort);
    const result = { ...sum, value: clamp(sum.value, 0, 1), density: Math.max(base.density + sum.density, 0) };
    return this.withinBounds(result, x, upper, effort);
  }

  /** Far out, the lattices have only an absolute error, but the bounds keep their digits. */
  private withinBounds(result: Probability, x: number, upper: boolean, effort: Effort): Probability {
    if (result.value > 1e-6 || meets(result, Math.max(effort.aim, Math.min(effort.enough, 1e-4)))) return result;
    const [low, high] = this.bounds().map((law) => law?.probability(x, upper, effort));
    if (!low || !high) return result;
    const error = Math.abs(high.value - low.value) / 2 + low.error + high.error;
    return better(result, { ...result, value: (low.value + high.value) / 2, error, density: high.density });
  }

  /** The laws of the later regimes, each with its shift. */
  private get regimes(): [Size, number][] {
    return this.inversions().map(({ terms: { after } }) => [this.tower.sumOf(after.onClaim), after.shift]);
  }

  mass(x: number, effort: Effort, isNode = false): Estimate {
    if (x === 0) return this.probability(0, false, effort);
    const { after, onClaim, threshold } = this.tower.switches[this.tower.switches.length - 1];
    if (after.onClaim.share === 0 && Math.abs(x - after.shift) <= SNAP * x && x >= this.highest * (1 - SNAP)) {
      // Every cover is used up just when the last is.
      const use = this.tower.sumOf(onClaim);
      return combine([
        [1, use.probability(threshold, true, effort)],
        [1, use.mass(threshold, effort)],
      ]);
    }
    const base = this.first.mass(x, effort);
    const hasAtom = ([law, shift]: [Size, number]): boolean =>
      x >= shift * (1 - SNAP) && law.mass(x - shift > SNAP * x ? x - shift : 0, roughly(effort, 0.1)).value > 0;
    if (base.value === 0 && !this.regimes.some(hasAtom)) return base;
    const result = this.add(base, { kind: "mass", x }, 1, Math.max(effort.scale ?? 0, LEAST_ATOM), effort, isNode);
    return { ...result, value: result.value > result.error ? result.value : 0 };
  }

  density(x: number, effort: Effort): Estimate {
    if (x >= this.highest) return exact(0);
    const least = (1e-2 * this.probability(x, true, roughly(effort, 0.1)).value) / Math.max(x, this.claims().size());
    const result = this.add(this.first.density(x, effort), { kind: "density", x }, 1, least, effort);
    return { ...result, value: Math.max(result.value, 0) };
  }

  quantile(tail: number, upper: boolean, effort: Effort): Estimate {
    const guess = this.first.quantile(tail, upper, roughly(effort, 0.01)).value || this.tower.switches[0].threshold;
    return quantileBySearch(this, tail, upper, Math.min(guess, 0.99 * this.highest), effort, (end) =>
      this.placesOfAtoms(end, 1e-6 * tail, effort),
    );
  }

  /** What the switches add to E[(S − centre)^order]. */
  private momentCorrection(centre: number, order: number, size: number, effort: Effort): Estimate {
    if (order === 1) {
      const mean = this.tower.mean(effort);
      if (mean)
        return combine([
          [1, mean],
          [-1, this.first.cumulant(1, effort)],
        ]);
    }
    const rough = roughly(effort, 1e-3);
    const parts = this.inversions().map((inversion): [number, Estimate] => {
      const { before, after } = inversion.terms;
      const [mean, variance] = [1, 2].map((n) =>
        Math.max(
          ...[before, after].map(({ onClaim }) => this.tower.sumOf(onClaim).cumulant(Math.min(n, order), rough).value),
        ),
      );
      const scale = mean + (order > 1 ? Math.sqrt(variance) : 0) + Math.abs(after.shift) + Math.abs(before.shift);
      for (let level = 3; ; level++) {
        if (inversion.rowCount(level) > 64 * MOST_ROWS) return [1, UNKNOWN];
        const result = inversion.momentCorrection(centre, order, scale, level);
        const isLast = inversion.rowCount(level) >= MOST_ROWS || level >= 8;
        if (isLast || result.error <= 0.2 * effort.aim * size) return [1, { ...result, method: "lattice" }];
      }
    });
    return combine(parts);
  }

  layerMoment(order: number, from: number, to: number, effort: Effort): Estimate {
    if (!(Math.min(to, this.highest) > from)) return exact(0);
    const isEndless = to >= this.highest;
    if (to === Infinity && this.tower.shape.tailIndex <= order) return exact(Infinity);
    // The first regime may go on past the end of the amount, and the switches then take that back.
    let sum = this.first.layerMoment(order, from, isEndless ? Infinity : to, tighter(effort, 0.3));
    if (sum.value === Infinity) return UNKNOWN;
    const least = effort.scale ?? 0;
    const limitedAt = (x: number, sign: number): Estimate =>
      this.add(sum, { kind: "limited", x, centre: from, order }, sign, least, effort);
    sum = isEndless
      ? combine([
          [1, sum],
          [1, this.momentCorrection(from, order, sum.value, effort)],
        ])
      : limitedAt(to, 1);
    if (from > 0) sum = limitedAt(from, -1);
    return { ...sum, value: Math.max(sum.value, 0), scale: least };
  }

  cumulant(order: number, effort: Effort): Estimate {
    const mean = this.tower.mean(effort) ?? this.layerMoment(1, 0, Infinity, effort);
    if (order === 1) return mean;
    if (this.tower.shape.tailIndex <= order) return exact(Infinity);
    const central = (n: number): Estimate => {
      if (n === 1) return { ...mean, value: 0 };
      const base = momentAbout((k) => this.first.cumulant(k, effort), mean.value, n);
      if (base.value === Infinity) return UNKNOWN;
      return combine([
        [1, base],
        [1, this.momentCorrection(mean.value, n, Math.abs(base.value), effort)],
      ]);
    };
    // An odd cumulant may be 0, so it is judged against the spread.
    const scale = order > 2 ? 0.01 * power(Math.sqrt(Math.max(central(2).value, 0)), order) : 0;
    return { ...cumulantFromMoments(central, order), scale };
  }

  transform(re: number, im: number, effort: Effort): ComplexEstimate {
    return transformOf(this, this.measure(), re, im, effort);
  }

  /** The amounts at which some regime has an atom of more than `least`, with a bound on the mass at each. */
  private placesOfAtoms(end: number, least: number, effort: Effort): Atoms {
    const rough = roughly(effort, 1e-3);
    const listed = ([law, shift]: [Size, number]): [number, number][] => {
      const { values, masses } = law.atoms(Math.max(end - shift, 0), rough).sorted;
      return [
        [shift, law.mass(0, rough).value],
        ...Array.from(values, (value, i): [number, number] => [value + shift, masses[i]]),
      ];
    };
    // Of a table, only the atoms of a single event in a layer are worth listing.
    const all = this.isTable
      ? cornersOf([], this.tower.switches[0].before.onClaim, false).map((place) => [place, 1])
      : [[this.first, 0] as [Size, number], ...this.regimes].flatMap(listed);
    const last = Math.min(end, this.highest) * (1 + SNAP);
    const sorted = all.filter(([place, mass]) => mass > least && place > 0 && place < last).sort(([a], [b]) => a - b);
    const kept = sorted.filter(([place], i) => i === 0 || place > sorted[i - 1][0] * (1 + 100 * SNAP));
    const [values, masses] = [0, 1].map((column) => Float64Array.from(kept, (atom) => atom[column]));
    return new Atoms({ values, masses });
  }

  atoms(end: number, effort: Effort): Atoms {
    const { values } = this.placesOfAtoms(end, 0.1 * effort.aim, effort).sorted;
    return Atoms.of({ values, masses: values.map((value) => this.mass(value, { ...effort, scale: 0.1 }, true).value) });
  }

  curve(xs: Float64Array, effort: Effort, relative = false): Curve {
    const base = this.first.curve(xs, effort, relative);
    const [survival, density, errors] = [base.survival.slice(), base.density.slice(), new Float64Array(xs.length)];
    xs.forEach((x, i) => {
      const start = { value: survival[i], error: base.errors?.[i] ?? base.error, method: base.method };
      const point =
        x >= this.highest * (1 - SNAP)
          ? certain(0)
          : this.add(
              start,
              { kind: "tail", x },
              1,
              relative ? (effort.leastTail ?? SMALLEST_TAIL) : 1,
              effort,
              relative,
            );
      const tail = relative ? this.withinBounds(point, x, true, effort) : point;
      [survival[i], errors[i]] = [clamp(tail.value, 0, 1), tail.error];
      density[i] = x >= this.highest || this.discrete ? 0 : Math.max(density[i] + point.density, 0);
    });
    const error = errors.reduce((most, own) => Math.max(most, own), 0);
    return { survival, density, errors: relative ? errors : undefined, error, method: "lattice" };
  }
}
