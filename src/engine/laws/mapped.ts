// What a payout that never falls pays on an amount with a known law: layers, shares, shifts and rising payoffs.
import type { Payout, Piece } from "../../model/payout.js";
import { complexExp } from "../../wasm/complex.js";
import { binomial, countUpTo, once, power, SNAP } from "../arithmetic.js";
import { oneDraw, scaledFactors } from "../drivers/compose.js";
import type { Factor } from "../drivers/driver.js";
import { combine, exact, meets, SMALLEST_TAIL, type Effort, type Estimate } from "../estimate.js";
import { Atoms } from "../measure/atoms.js";
import { atomsOnly, type Measure } from "../measure/measure.js";
import { grossOn, paidMeasure } from "../measure/payout.js";
import {
  certain,
  complexProduct,
  roughly,
  tighter,
  type ComplexEstimate,
  type Curve,
  type Probability,
  type Size,
  type EventSum,
} from "./law.js";
import { cumulantOf } from "./moments.js";
import { transformOf } from "./of-measure.js";
import { tabulatedMeasure } from "./tabulated.js";

const isSame = (first: number, second: number): boolean =>
  Math.abs(first - second) <= SNAP * second && second < Infinity;

export class MappedLaw implements Size {
  readonly lowest: number;
  readonly inverted: boolean;
  readonly refinable: boolean;
  readonly isSum: boolean;
  /** The whole payout, if it is one straight line. */
  private readonly line?: Piece;

  constructor(
    private readonly gross: Size,
    private readonly payout: Payout,
    private readonly tailIndex: () => number,
    private readonly effortOfTable: Effort,
  ) {
    ({ inverted: this.inverted, refinable: this.refinable } = gross);
    const [first, second] = payout.pieces;
    if (!second && first.slope > 0 && first.start === payout.atZero) this.line = first;
    this.isSum = gross.isSum && this.line !== undefined;
    // A jump at the lowest value leaves that value behind, unless it is an atom.
    const jump = payout.pieces.find(({ from }, i) => from === gross.lowest && payout.jumpsAt(i));
    this.lowest = jump && gross.mass(gross.lowest, effortOfTable).value === 0 ? jump.start : payout.of(gross.lowest);
  }

  get highest(): number {
    return this.payout.of(this.gross.highest);
  }

  get discrete(): boolean {
    const { lowest, highest } = this.gross;
    return (
      this.payout.pieces.every(({ from, to, slope }) => slope === 0 || from >= highest || to <= lowest) ||
      this.gross.discrete
    );
  }

  /** What is paid at the ends of the pieces. An atom may lie at each. */
  private get corners(): number[] {
    const ends = this.payout.pieces.flatMap(({ start, end }) => [start, end]);
    return [...new Set([this.payout.atZero, ...ends])].filter((paid) => paid > 0 && paid < Infinity);
  }

  get kinks(): readonly number[] {
    return [...this.gross.kinks.map((kink) => this.payout.of(kink)).filter((kink) => kink > 0), ...this.corners];
  }

  get isTable(): boolean {
    return this.gross.isTable;
  }

  eventSum(): EventSum | undefined {
    const [sum, { payout }] = [this.gross.eventSum?.(), this];
    if (!sum) return undefined;
    const last = payout.pieces[payout.pieces.length - 1];
    const isGross = !(this.gross instanceof MappedLaw);
    const flatFrom = isGross && last.slope === 0 ? last.from * (1 + 2 * SNAP) : sum.flatFrom;
    return { events: sum.events, paid: (total) => payout.of(sum.paid(total)), flatFrom };
  }

  get tabulated(): boolean {
    return this.isSum ? this.gross.tabulated : this.inverted;
  }

  get atomsEnd(): number {
    return this.corners.reduce((last, paid) => Math.max(last, paid), this.payout.of(this.gross.atomsEnd));
  }

  readonly measure = once((): Measure => {
    const { gross, payout, effortOfTable } = this;
    // Of an inverted law, only the stretch that is paid is tabulated.
    if (gross.inverted) return tabulatedMeasure(this, this.tailIndex(), effortOfTable);
    return paidMeasure(gross.measure(), payout, gross.mass(0, effortOfTable).value);
  });

  readonly factors = once((): readonly Factor[] => {
    const { line, gross } = this;
    if (!line || !gross.isSum) return [oneDraw(this.measure(), this.mass(0, this.effortOfTable).value)];
    const shift = atomsOnly(Atoms.of({ values: Float64Array.of(line.start), masses: Float64Array.of(1) }));
    return [...scaledFactors(gross.factors(), line.slope), ...(line.start > 0 ? [oneDraw(shift, 0)] : [])];
  });

  /** The largest gross amount that pays at most x, or −1 if none does, and how fast the payout rises past it. */
  private grossFor(x: number): [amount: number, slope: number] {
    if (x < this.payout.atZero * (1 - SNAP)) return [-1, 0];
    const piece = this.payout.pieces.find(({ end }) => x < end * (1 - SNAP));
    if (!piece) return [Infinity, 0];
    if (x < piece.start * (1 - SNAP)) return [piece.from, 0];
    return [isSame(x, piece.start) ? piece.from : grossOn(piece, x), piece.slope];
  }

  private grossProbability(amount: number, upper: boolean, effort: Effort): Probability {
    return amount === Infinity || amount < 0
      ? certain(upper === amount < 0 ? 1 : 0)
      : this.gross.probability(amount, upper, effort);
  }

  probability(x: number, upper: boolean, effort: Effort): Probability {
    const [amount, slope] = this.grossFor(x);
    const result = this.grossProbability(amount, upper, effort);
    return slope === 1 ? result : { ...result, density: slope && result.density / slope };
  }

  mass(x: number, effort: Effort): Estimate {
    const { gross, payout } = this;
    const [top] = this.grossFor(x);
    if (isSame(x, payout.atZero)) return this.grossProbability(top, false, effort);
    const piece = payout.pieces.find(({ end }) => x <= end * (1 + SNAP));
    if (!piece || x < piece.start * (1 - SNAP)) return exact(0);
    // The gross amounts that pay x run from `bottom` to `top`. The first is among them unless the payout jumps there.
    const isJumpedTo = isSame(x, piece.start);
    const bottom = isJumpedTo ? piece.from : isSame(x, piece.end) ? piece.to : top;
    const first = isJumpedTo ? exact(0) : gross.mass(bottom, effort);
    if (top <= bottom) return first;
    const upper = top === Infinity || gross.probability(bottom, true, roughly(effort, 0.1)).value < 0.5;
    const between = combine([
      [1, first],
      [upper ? 1 : -1, gross.probability(bottom, upper, tighter(effort, 0.3))],
      [upper ? -1 : 1, this.grossProbability(top, upper, tighter(effort, 0.3))],
    ]);
    return { ...between, value: Math.max(between.value, 0), scale: SMALLEST_TAIL };
  }

  density(x: number, effort: Effort): Estimate {
    const [amount, slope] = this.grossFor(x);
    return slope === 0 ? exact(0) : combine([[1 / slope, this.gross.density(amount, effort)]]);
  }

  quantile(tail: number, upper: boolean, effort: Effort): Estimate {
    const paid = ({ value, error, method }: Estimate): Estimate => {
      const [low, middle, high] = [value - error, value, value + error].map((amount) => this.payout.of(amount));
      return { value: middle, error: middle === Infinity ? 0 : Math.max(high - middle, middle - low), method };
    };
    const gross = this.gross.quantile(tail, upper, effort);
    const result = paid(gross);
    if (meets(result, effort.aim)) return result;
    // Just above a retention, what is paid is a small difference of two amounts.
    const share = Math.max(result.value / gross.value / (result.error / gross.error), 1e-4);
    const closer = share < 0.9 ? paid(this.gross.quantile(tail, upper, tighter(effort, share))) : result;
    return { ...closer, scale: 1e-4 * gross.value * Math.min(result.error / gross.error, 1) };
  }

  layerMoment(order: number, from: number, to: number, effort: Effort): Estimate {
    const valueOf = (paid: number): number => power(Math.max(Math.min(paid, to) - from, 0), order);
    const terms: [number, Estimate][] = [[1, exact(valueOf(this.payout.atZero))]];
    let before = this.payout.atZero;
    for (const piece of this.payout.pieces) {
      const { start, end, slope } = piece;
      const jump = valueOf(start) - valueOf(before);
      if (jump > 0) terms.push([jump, this.gross.probability(piece.from, true, effort)]);
      const [low, high] = [Math.max(from, start), Math.min(to, end)];
      for (let n = 1; low < high && n <= order; n++) {
        const weight = binomial(order, n) * power(low - from, order - n) * power(slope, n);
        const own = { ...effort, scale: effort.scale && effort.scale / weight };
        if (weight > 0)
          terms.push([
            weight,
            this.gross.layerMoment(n, grossOn(piece, low), high === end ? piece.to : grossOn(piece, high), own),
          ]);
      }
      before = end;
    }
    return combine(terms);
  }

  cumulant(order: number, effort: Effort): Estimate {
    const { line } = this;
    if (!line) return cumulantOf(this, (n, fine) => this.layerMoment(n, 0, Infinity, fine), order, effort);
    return combine([
      [power(line.slope, order), this.gross.cumulant(order, effort)],
      [order === 1 ? 1 : 0, exact(line.start)],
    ]);
  }

  transform(re: number, im: number, effort: Effort): ComplexEstimate {
    const { line } = this;
    if (!line) return transformOf(this, this.measure(), re, im, effort);
    const shift = { ...complexExp(-re * line.start, -im * line.start), error: 0 };
    return complexProduct(this.gross.transform(re * line.slope, im * line.slope, effort), shift);
  }

  atoms(end: number, effort: Effort): Atoms {
    const sloping = this.payout.pieces.filter(({ slope }) => slope > 0);
    const reach = Math.min(this.grossFor(end)[0], sloping.at(-1)?.to ?? 0, this.gross.atomsEnd);
    const values = this.corners.filter((paid) => paid <= end * (1 + SNAP));
    const masses = values.map((paid) => this.mass(paid, effort).value);
    const gross = reach > 0 ? this.gross.atoms(reach, effort).sorted : undefined;
    gross?.values.forEach((value, i) => {
      if (!sloping.some(({ from, to }) => value > from * (1 + SNAP) && value < to * (1 - SNAP))) return;
      values.push(this.payout.of(value));
      masses.push(gross.masses[i]);
    });
    return Atoms.of({ values: Float64Array.from(values), masses: Float64Array.from(masses) });
  }

  curve(xs: Float64Array, effort: Effort, relative = false): Curve {
    const slopes = new Float64Array(xs.length);
    const amounts = xs.map((x, i) => {
      const [amount, slope] = this.grossFor(x);
      slopes[i] = slope;
      return amount;
    });
    const [first, end] = [countUpTo(amounts, -1), countUpTo(amounts, Number.MAX_VALUE)];
    const [survival, density] = [new Float64Array(xs.length).fill(1, 0, first), new Float64Array(xs.length)];
    const errors = relative ? new Float64Array(xs.length) : undefined;
    if (first === end) return { survival, density, errors, error: 0, method: "closedForm" };
    const gross = this.gross.curve(amounts.subarray(first, end), effort, relative);
    survival.set(gross.survival, first);
    gross.density.forEach((value, i) => (density[first + i] = slopes[first + i] && value / slopes[first + i]));
    if (gross.errors) errors?.set(gross.errors, first);
    else errors?.fill(gross.error, first, end);
    return { ...gross, survival, density, errors };
  }
}
