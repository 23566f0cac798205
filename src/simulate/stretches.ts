// A family's law between two amounts, mapped by a straight line. Layers, payoffs and conditions turn one claim into a
// mixture of these and of atoms, whose masses are known exactly.
import type { Piece } from "../model/payout.js";
import type { ParametricSeverity } from "../model/types.js";
import { cdfOf, quantileOf, survivalOf, upperQuantileOf } from "../wasm/severity.js";

/** The law of what the piece pays on a draw of `law`, given that the draw lies in the piece. */
export interface Stretch extends Piece {
  readonly type: "stretch";
  readonly law: ParametricSeverity;
  /** Whether the levels are survivals. They are values of the cdf where that holds more digits. */
  readonly upper: boolean;
  /** At `from` and at `to`. */
  readonly levels: readonly [number, number];
}

export function stretchOf(law: ParametricSeverity, { from, to, start, slope, end }: Piece): Stretch {
  const survivals = survivalOf(law, Float64Array.of(from, to));
  const upper = survivals[1] < 0.5;
  const [first, last] = upper ? survivals : cdfOf(law, Float64Array.of(from, to));
  return { type: "stretch", law, from, to, start, slope, end, upper, levels: [first, last] };
}

/** The probability that a draw of the family lies in the stretch. */
export const chanceOf = ({ from, to, levels }: Stretch): number => (from < to ? Math.abs(levels[1] - levels[0]) : 0);

export const endsOf = ({ start, end }: Piece): [number, number] => (start < end ? [start, end] : [end, start]);

/** The part of the stretch that pays from `low` to `high`. */
export function narrowed(stretch: Stretch, low: number, high: number): Stretch {
  const { law, from, to, slope } = stretch;
  const [least, most] = endsOf(stretch);
  if (low <= least && high >= most) return stretch;
  const paid = [low, high].map((amount) => Math.min(Math.max(amount, least), most));
  const [start, end] = slope > 0 ? paid : paid.reverse();
  const grossAt = (amount: number): number => (amount === stretch.end ? to : from + (amount - stretch.start) / slope);
  return stretchOf(law, { from: grossAt(start), to: grossAt(end), start, slope, end });
}

export function survivalOfStretch(stretch: Stretch, size: number): number {
  return Math.min(chanceOf(narrowed(stretch, size, Infinity)) / chanceOf(stretch), 1);
}

export function upperQuantileOfStretch(stretch: Stretch, q: number): number {
  const { law, from, start, slope, upper, levels } = stretch;
  const [atLeast, atMost] = slope > 0 ? levels : [levels[1], levels[0]];
  const gross = (upper ? upperQuantileOf : quantileOf)(law, atMost + q * (atLeast - atMost));
  const [least, most] = endsOf(stretch);
  return Math.min(Math.max(start + slope * (gross - from), least), most);
}
