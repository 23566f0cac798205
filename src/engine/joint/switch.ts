// What one switch of a tower adds to an expectation: E[f(after) − f(before); use > threshold].
//
// The two regimes agree where the use meets the threshold, so a use that is rounded to the wrong side of it costs only
// the square of the step. The use can therefore have a far coarser lattice than the amount.
import type { Regime, Switch } from "../../model/amounts.js";
import { exp } from "../../wasm/elementary.js";
import { JOINT_DAMPING, LEAD, tailsOnEvent } from "../../wasm/joint.js";
import type { Columns, LogTransform, Rows } from "../../wasm/joint.js";
import { binomial, commonUnit, power, rungAbove, SNAP, total } from "../arithmetic.js";
import { remembered } from "../cache.js";
import type { Compound } from "../inversion/compound.js";
import { tailOfJumps, totalMass } from "../measure/jumps.js";
import { cornersOf, jointClaims, type Axis } from "./claims.js";
import { momentsOnEvent } from "./moments.js";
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
const LAST_LEVEL = 9;
/** What the engine reckons a point of a lattice to cost with a simple driver. */
const PLAIN_POINT = 60;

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

  /** How many times a level halves the step of the amount. Atoms that lie on the lattice need no finer one. */
  private halvings({ kind }: Asked, layout: Layout, level: number): number {
    return layout === "aligned" && (kind === "mass" || this.compound.isDiscrete()) ? 0 : level;
  }

  /** The points of the transforms that a level takes, each counted for more if its driver is dear. */
  cost(asked: Asked, layout: Layout, level: number): number {
    if (layout === "aligned" && !this.unit) return Infinity;
    const cells = [this.terms.before, this.terms.after].map((regime) => this.columns(regime, asked.x, layout).cells);
    // A level past the last is never cheap, even where its lattices would be the same.
    return level > LAST_LEVEL
      ? Infinity
      : total(cells) *
          (1 << this.halvings(asked, layout, level)) *
          this.rows(level).size *
          Math.max(this.compound.cost().point / PLAIN_POINT, 1);
  }

  private useAxis({ step, lastRow }: Rows): Axis {
    return { payout: this.terms.onClaim, step, reach: (lastRow + 1) * step };
  }

  private tails(regime: Regime, asked: Asked, layout: Layout, level: number): Tails {
    const [first, halvings] = [this.columns(regime, asked.x, layout), this.halvings(asked, layout, level)];
    const columns = { ...first, step: first.step / (1 << halvings), cells: first.cells << halvings };
    const [{ step, cells, cubic }, rows, atomsOnly] = [columns, this.rows(level), asked.kind === "mass"];
    const make = (): Tails => {
      const amount = { payout: regime.onClaim, step, reach: (cells + 2 * LEAD) * step, atomsOnly };
      const groups = this.compound.groups.map((group) => jointClaims(group, amount, this.useAxis(rows)));
      const smoothCells = cubic ? undefined : Math.round((this.unit as number) / step);
      return { ...tailsOnEvent(groups, columns, rows, this.logTransform), step, smoothCells };
    };
    const key = `${regime === this.terms.after} ${step} ${cells} ${cubic} ${rows.step} ${atomsOnly}`;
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
        return read(this.tails(regime, asked, layout, level - i), own);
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

  /** What the switch adds to E[(S − centre)^order]. @param scale About the size of the amount where the switch is made. */
  momentCorrection(centre: number, order: number, scale: number, level: number): { value: number; error: number } {
    const { before, after } = this.terms;
    const about = (regime: Regime, own: number): [value: number, error: number] => {
      const rows = this.rows(own);
      const moments = remembered(this, `moments ${regime === after} ${order} ${scale} ${rows.step}`, () =>
        momentsOnEvent(
          this.compound.groups,
          { onClaim: regime.onClaim, use: this.useAxis(rows), rows, order, scale },
          this.logTransform,
        ),
      );
      const [fine, coarse] = moments.map((some) =>
        total(some.map((moment, k) => binomial(order, k) * power(regime.shift - centre, order - k) * moment)),
      );
      return [fine, Math.abs(fine - coarse)];
    };
    const pairs = [3, 2, 1, 0].map((i) => [after, before].map((regime) => about(regime, level - i)));
    const [value, error] = limitOf(pairs.map(([[added], [taken]]) => added - taken));
    return { value, error: error + pairs[3][0][1] + pairs[3][1][1] + exp(-JOINT_DAMPING) * Math.abs(value) };
  }

  rowCount(level: number): number {
    return this.rows(level).size;
  }
}
