// What one switch of a tower adds to an expectation: E[f(after) − f(before); use > threshold].
//
// The two regimes agree where the use meets the threshold, so a use that is rounded to the wrong side of it costs only
// the square of the step. The use can therefore have a far coarser lattice than the amount.
import type { Regime, Switch } from "../../model/amounts.js";
import { Complexes, inScratch } from "../../wasm/complex.js";
import { exp } from "../../wasm/elementary.js";
import { JOINT_DAMPING, LEAD, rowsOfUses, tailsOnEvent, transformOnEvent } from "../../wasm/joint.js";
import type { Columns, LogTransform, Rows, RowSpectra } from "../../wasm/joint.js";
import { binomial, commonUnit, factorial, power, rungAbove, SNAP, total } from "../arithmetic.js";
import { remembered } from "../cache.js";
import type { Compound } from "../inversion/compound.js";
import { tailOfJumps, totalMass, type Jumps } from "../measure/jumps.js";
import { momentOf } from "../measure/measure.js";
import { paidMeasure } from "../measure/payout.js";
import { cornersOf, jointClaims, onSizesOf, type Axis } from "./claims.js";
import { limitOf, read, type Asked, type Reading, type Tails } from "./readings.js";

/** How the amount's lattice is laid: through every corner of its law, or with cubic sharing and this many cells at first. */
export type Layout = "aligned" | number;

export interface Correction extends Reading {
  readonly error: number;
  /** The part of the error that no finer lattice lessens. */
  readonly floor: number;
}

/** The cells over a window on the coarsest lattice. */
export const FEWEST_CELLS = 32;
/** A unit of the use that is finer than this share of its largest value is not worth its rows, unless it is exact. */
const [FINEST_USE, FINEST_EXACT_USE] = [1 / 8, 1 / 256];
/** With more claims than this in the layer, the bias of rounding each to a middle adds up, so each is shared instead. */
const MANY_USES = 4;
/** The real arguments at which a transform is taken, for its derivatives at 0. */
const DIFFERENCES = 9;

/** The use of the cover, on lattices that halve their step with each level. */
function rowsFor(compound: Compound, { onClaim, threshold }: Switch): (level: number) => Rows {
  const widest = Math.min(onClaim.most, threshold);
  const unitOf = (withAtoms: boolean, ends: number[], finest: number): number | undefined => {
    const corners = cornersOf(withAtoms ? compound.jumps : [], onClaim, withAtoms).filter((use) => use < threshold);
    const unit = commonUnit([widest, ...ends, ...corners]);
    return unit && unit >= finest * widest ? unit : undefined;
  };
  const exact = compound.isTable
    ? undefined
    : unitOf(true, [threshold], compound.isDiscrete() ? FINEST_EXACT_USE : FINEST_USE);
  const unit = exact ?? unitOf(false, [threshold], FINEST_USE) ?? unitOf(false, [], FINEST_USE) ?? widest;
  const start = onClaim.pieces.find(({ end }) => end > 0)?.from ?? 0;
  const toMiddle = start > 0 && tailOfJumps(compound.jumps, Float64Array.of(start))[0] <= MANY_USES;
  // Every level has the rows of the first at even places, and the atoms of an exact lattice need no more.
  const first = exact && compound.isDiscrete() ? 1 : unit > widest / 2 ? 4 : 2;
  return (level) => {
    const step = unit / (exact && compound.isDiscrete() ? 2 : first << level);
    const place = threshold / step;
    const lastRow = Math.min(Math.ceil((onClaim.most / step) * (1 - SNAP)), Math.ceil(place) + 2);
    const size = Math.max(rungAbove(2 * place * (1 - SNAP)), 16);
    return {
      step,
      size,
      lastRow,
      threshold: Math.abs(place - Math.round(place)) < 1e-9 ? Math.round(place) : place,
      toMiddle,
    };
  };
}

/** The least value of a regime once the use is at the threshold. */
function leastOf({ onClaim, shift }: Regime, use: Switch): number {
  const corners = [onClaim, use.onClaim].flatMap(({ pieces }) =>
    pieces.flatMap(({ from }) => [from, from * (1 + 1e-9)]),
  );
  const ratios = [...corners, 1e-100, 1e100].map((claim) => onClaim.of(claim) / use.onClaim.of(claim));
  return shift + use.threshold * Math.min(...ratios.filter((ratio) => ratio >= 0)) * (1 - 1e-6);
}

export class SwitchInversion {
  private readonly rows: (level: number) => Rows;
  /** Below this, both regimes are past every amount whenever the switch is made. */
  readonly least: number;
  /** What every corner of either regime's law is a multiple of. */
  readonly unit?: number;
  private readonly logTransform: LogTransform;

  constructor(
    private readonly compound: Compound,
    readonly terms: Switch,
  ) {
    const { before, after } = terms;
    this.rows = rowsFor(compound, terms);
    this.least = Math.min(leastOf(before, terms), leastOf(after, terms));
    const corners = [before, after].flatMap(({ onClaim }) => cornersOf(compound.jumps, onClaim, !compound.isTable));
    this.unit = compound.isTable ? undefined : commonUnit([Math.abs(after.shift - before.shift), ...corners]);
    const places = new Map(compound.groups.map((group, i) => [group, i]));
    this.logTransform = (length, exponents) =>
      compound.logTransform(length, (group) => exponents[places.get(group) as number]);
  }

  /** The cells of the coarsest lattice of this layout for a regime, and its step. */
  private columns({ shift }: Regime, x: number, layout: Layout): Columns {
    const base = this.unit ?? this.terms.threshold;
    const window = rungAbove(x > shift ? x - shift : base / 1024, base);
    const cells = layout === "aligned" ? Math.max((4 * window) / base, FEWEST_CELLS) : layout;
    return { step: window / cells, cells, cubic: layout !== "aligned" };
  }

  /** The points of the transforms that a level takes. */
  cost(x: number, layout: Layout, level: number): number {
    if (layout === "aligned" && !this.unit) return Infinity;
    const cells = [this.terms.before, this.terms.after].map((regime) => this.columns(regime, x, layout).cells);
    return total(cells) * (1 << level) * this.rows(level).size;
  }

  private useAxis({ step, lastRow }: Rows): Axis {
    return { payout: this.terms.onClaim, step, reach: (lastRow + 1) * step };
  }

  private tails(regime: Regime, x: number, layout: Layout, level: number): Tails {
    const first = this.columns(regime, x, layout);
    const columns = { ...first, step: first.step / (1 << level), cells: first.cells << level };
    const { step, cells, cubic } = columns;
    const make = (): Tails => {
      const [rows, amount] = [this.rows(level), { payout: regime.onClaim, step, reach: (cells + 2 * LEAD) * step }];
      const groups = this.compound.groups.map((group) => jointClaims(group, amount, this.useAxis(rows)));
      const smoothCells = cubic ? undefined : Math.round((this.unit as number) / step);
      return { ...tailsOnEvent(groups, columns, rows, this.logTransform), step, smoothCells };
    };
    const key = `${regime === this.terms.after} ${step} ${cells} ${cubic} ${level}`;
    return remembered(this, key, make, ({ tails }) => tails.length);
  }

  /** The rounding error of a probability, for each unit by which the damping of the amount magnifies it. */
  private rounding(level: number): number {
    const { size, threshold } = this.rows(level);
    const magnified = exp((JOINT_DAMPING * threshold) / size) / Math.sqrt(size);
    return (Number.EPSILON * (1 + totalMass(this.compound.jumps)) * magnified) / JOINT_DAMPING;
  }

  /** From the lattices up to `level`, which is 2 or more. */
  correction(asked: Asked, layout: Layout, level: number): Correction {
    const { before, after } = this.terms;
    const readings = Array.from({ length: Math.min(level + 1, 4) }, (_, i) =>
      [after, before].map((regime) => {
        const own = {
          ...asked,
          x: asked.x - regime.shift,
          ...("centre" in asked && { centre: asked.centre - regime.shift }),
        };
        return read(this.tails(regime, asked.x, layout, level - i), own);
      }),
    ).reverse();
    const [value, error] = limitOf(readings.map(([added, taken]) => added.value - taken.value));
    const [added, taken] = readings[readings.length - 1];
    const { step, cells } = this.columns(after, asked.x, layout);
    const span = asked.kind === "limited" ? power(Math.abs(asked.x - asked.centre) + step * cells, asked.order) : 1;
    const magnified = total(
      [after, before].map((regime) => {
        const own = this.columns(regime, asked.x, layout);
        return exp((JOINT_DAMPING * Math.max(asked.x - regime.shift, 0)) / (2 * own.step * own.cells));
      }),
    );
    const floor =
      this.rounding(level) * magnified * (asked.kind === "density" ? (1 << level) / step : span) +
      exp(-JOINT_DAMPING) * Math.abs(value);
    const roughness = added.roughness + taken.roughness;
    return { value, error: error + roughness + floor, floor, roughness, density: added.density - taken.density };
  }

  /** For each row, the moments of the amounts in it, from the order 0 up. The far tail's come from those of the whole. */
  private rowMoments(group: Jumps, { onClaim }: Regime, rows: Rows, order: number): Map<number, Float64Array> {
    const moments = new Map<number, Float64Array>();
    const add = (row: number, amount: number, mass: number): void => {
      let sums = moments.get(row);
      if (!sums) moments.set(row, (sums = new Float64Array(order + 1)));
      for (let k = 0; k <= order; k++, mass *= amount) sums[k] += mass;
    };
    const amount = { payout: onClaim, step: Infinity, reach: 0 };
    for (const { amounts, uses, masses, weight } of jointClaims(group, amount, this.useAxis(rows))) {
      rowsOfUses(uses, rows).forEach((place, i) => {
        const [row, mass] = [Math.floor(place), weight * masses[i]];
        add(row, amounts[i], mass * (row + 1 - place));
        if (place > row) add(row + 1, amounts[i], mass * (place - row));
      });
    }
    const [farRow] = rowsOfUses(Float64Array.of(this.terms.onClaim.of(Infinity)), rows);
    add(Math.round(farRow), 0, 0);
    for (let k = 1; k <= order; k++) {
      const whole = group.map(
        (term) => term.weight * momentOf(paidMeasure(term.measure, onSizesOf(term, onClaim)), k).value,
      );
      (moments.get(Math.round(farRow)) as Float64Array)[k] +=
        total(whole) - total([...moments.values()].map((sums) => sums[k]));
    }
    return moments;
  }

  /**
   * E[(regime − centre)^order; use > threshold], and the error of the differences that give it. The claims' transform is
   * replaced by its Taylor polynomial, which has the same derivatives at 0, and is smooth there whatever their tail.
   */
  private moment(regime: Regime, centre: number, order: number, scale: number, level: number): [number, number] {
    const [rows, spacing] = [this.rows(level), 0.02 / scale];
    const values = remembered(this, `moment ${regime === this.terms.after} ${order} ${scale} ${level}`, () =>
      inScratch(() => {
        const groups = this.compound.groups.map((group): RowSpectra => {
          const moments = [...this.rowMoments(group, regime, rows, order)];
          const series = moments.flatMap(([, sums]) =>
            Array.from({ length: DIFFERENCES }, (_, i) =>
              total(sums.map((sum, k) => (sum * power(-i * spacing, k)) / factorial(k))),
            ),
          );
          const mass = total(moments.map(([, sums]) => sums[0]));
          return { rows: moments.map(([row]) => row), spectra: Complexes.of(series), stride: DIFFERENCES, mass };
        });
        return Array.from(transformOnEvent(groups, DIFFERENCES, rows, this.logTransform).read().re);
      }),
    );
    const [fine, coarse] = [values, values.slice(0, -1)].map((some) =>
      total(
        derivativesAtStart(some)
          .slice(0, order + 1)
          .map(
            (slope, k) => (binomial(order, k) * power(regime.shift - centre, order - k) * slope) / power(-spacing, k),
          ),
      ),
    );
    return [fine, Math.abs(fine - coarse)];
  }

  /** What the switch adds to E[(S − centre)^order]. @param scale About the size of the amount where the switch is made. */
  momentCorrection(centre: number, order: number, scale: number, level: number): { value: number; error: number } {
    const { before, after } = this.terms;
    const pairs = [3, 2, 1, 0].map((i) =>
      [after, before].map((regime) => this.moment(regime, centre, order, scale, level - i)),
    );
    const [value, error] = limitOf(pairs.map(([[added], [taken]]) => added - taken));
    return { value, error: error + pairs[3][0][1] + pairs[3][1][1] + exp(-JOINT_DAMPING) * Math.abs(value) };
  }

  rowCount(level: number): number {
    return this.rows(level).size;
  }
}

/** The derivatives at 0 of the polynomial through values at 0, 1, 2, …, by Newton's forward differences. */
function derivativesAtStart(values: readonly number[]): number[] {
  const coefficients = values.map(() => 0);
  let [differences, basis] = [values, [1]];
  for (let n = 0; n < values.length; n++) {
    basis.forEach((term, k) => (coefficients[k] += differences[0] * term));
    differences = differences.slice(1).map((value, i) => value - differences[i]);
    basis = [...basis, 0].map((term, k) => ((basis[k - 1] ?? 0) - n * term) / (n + 1));
  }
  return coefficients.map((coefficient, k) => coefficient * factorial(k));
}
