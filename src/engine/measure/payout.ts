// What a payout makes of a measure.
import type { Payout, Piece } from "../../model/payout.js";
import { paidPoints } from "../../wasm/points.js";
import { filled } from "../../wasm/vectors.js";
import { clamp } from "../arithmetic.js";
import { remembered } from "../cache.js";
import { Atoms, NO_ATOMS } from "./atoms.js";
import { merged } from "./jumps.js";
import type { Measure } from "./measure.js";

/** The gross amount at which a sloping piece pays `amount`, or the nearer of its ends. */
export const grossOn = ({ from, to, start, slope }: Piece, amount: number): number =>
  clamp(from + (amount - start) / slope, from, to);

// The relative error of a tail from a special function, which is what is left of it in a difference of two tails.
const TAIL_ROUNDING = 1e-14;

function newPaidMeasure(gross: Measure, payout: Payout, zero: number): Measure {
  const { pieces } = payout;
  const ends = Float64Array.from(pieces, ({ from }) => Math.min(from, gross.highest));
  const tails =
    gross.mass > 0 ? gross.tail(ends).map((tail, i) => (ends[i] < gross.highest ? tail : 0)) : filled(ends.length, 0);
  const spans = pieces.map((piece, i) => ({ piece, before: tails[i], after: tails[i + 1] ?? 0 }));
  const sloping = spans.filter(({ piece, before, after }) => piece.slope !== 0 && before > after);
  const flats = spans.map(({ piece, before, after }) => (piece.slope === 0 ? Math.max(before - after, 0) : 0));

  const tail = (amounts: Float64Array): Float64Array => {
    const sum = filled(amounts.length, 0);
    for (const { piece, before, after } of sloping) {
      const [least, most] = [Math.min(piece.start, piece.end), Math.max(piece.start, piece.end)];
      const [inside, sizes]: number[][] = [[], []];
      for (let i = 0; i < amounts.length; i++) {
        if (amounts[i] <= least) sum[i] += before - after;
        else if (amounts[i] < most && inside.push(i)) sizes.push(grossOn(piece, amounts[i]));
      }
      if (inside.length === 0) continue;
      const above = gross.tail(Float64Array.from(sizes));
      inside.forEach((index, i) => {
        const beyond = sizes[i] < gross.highest ? above[i] : 0;
        sum[index] += Math.max(piece.slope > 0 ? beyond - after : before - beyond, 0);
      });
    }
    return sum;
  };

  const points = paidPoints(gross.atoms.listed, payout, flats);
  const [paid, first] = [Atoms.of(points), points.values.length - points.flats];
  const heavy = { values: points.values.subarray(first), masses: points.masses.subarray(first) };
  const start =
    payout.atZero > 0 && zero > 0
      ? Atoms.of({ values: Float64Array.of(payout.atZero), masses: Float64Array.of(zero) })
      : NO_ATOMS;
  const highest = sloping.reduce(
    (most, { piece }) =>
      Math.max(
        most,
        piece.start,
        payout.of(Math.min(piece.to, gross.highest)),
        piece.to <= gross.highest ? piece.end : 0,
      ),
    0,
  );
  const kinks = [
    ...gross.kinks.map((kink) => payout.of(kink)),
    ...sloping.flatMap(({ piece }) => [piece.start, piece.end]),
  ];
  // The tail of a piece that rises keeps its digits, unless that piece is the last to pay. That of one that falls does not.
  const rounded = highest < Infinity ? TAIL_ROUNDING * (sloping.at(-1)?.after ?? 0) : 0;
  const reversed = payout.isRising ? 0 : (TAIL_ROUNDING + (gross.error ?? 0)) * gross.mass;
  return {
    mass: sloping.reduce((mass, { before, after }) => mass + (before - after), 0),
    tail,
    atoms: Atoms.joined([paid, start].map((atoms) => ({ atoms, factor: 1, weight: 1 }))),
    heavyAtoms: paid.areFew ? undefined : Atoms.of(heavy),
    kinks: [...new Set(kinks)].filter((kink) => kink > 0 && kink < Infinity),
    get scale(): number {
      return Math.min(gross.scale * Math.abs(sloping[0]?.piece.slope ?? 1), highest) || 1;
    },
    highest,
    tailIndex: highest < Infinity ? Infinity : gross.tailIndex,
    error: gross.error,
    absoluteError: Math.max(gross.absoluteError ?? 0, rounded, reversed),
  };
}

/**
 * The measure of what is paid on each size.
 * @param zero The mass at a size of 0, which counts if the payout pays on that.
 */
export function paidMeasure(gross: Measure, payout: Payout, zero = 0): Measure {
  if (payout.isIdentity) return gross;
  const { share } = payout;
  // A share keeps the closed forms of what it scales.
  if (share) return remembered(payout, gross, () => merged([{ measure: gross, factor: share, weight: 1 }]));
  // Kept on the payout, so that the layers of a tower do not pile up on a table that outlives them.
  return remembered(payout, gross, () => newPaidMeasure(gross, payout, zero));
}
