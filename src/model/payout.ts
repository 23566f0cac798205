// What is paid on a gross amount: layers, shares and payoffs are all piecewise-linear maps.
import type { Layer } from "./types.js";

/** Amounts this close, relatively, are the same amount: a layer's arithmetic must not step over an atom. */
export const SNAP = 2e-12;
/** Two roundings: 0.1 + 0.2 and 0.3 are one end of a piece. */
const ROUNDING = 4e-16;

/** On gross amounts in (from, to], it pays start + slope·(gross − from). */
export interface Piece {
  readonly from: number;
  readonly to: number;
  readonly start: number;
  readonly slope: number;
  /** What it pays at `to`. It is kept as written, since (retention + limit) − retention need not be `limit`. */
  readonly end: number;
}

const flat = (from: number, to: number, pays: number): Piece => ({ from, to, start: pays, slope: 0, end: pays });

function paidOn({ from, to, start, slope, end }: Piece, gross: number): number {
  if (slope === 0 || gross >= to) return end;
  const paid = start + slope * Math.max(gross - from, 0);
  return slope > 0 ? Math.min(paid, end) : Math.max(paid, end);
}

/** Without empty pieces, and with neighbours that lie on one line joined. */
function joined(pieces: readonly Piece[]): Piece[] {
  const result: Piece[] = [];
  for (const piece of pieces) {
    // A limit below the last bit of its retention still pays, so an empty piece that rises is kept.
    if (piece.from === Infinity || (piece.from >= piece.to && piece.start === piece.end)) continue;
    const last = result.at(-1);
    if (last?.slope === piece.slope && last.end === piece.start)
      result[result.length - 1] = { ...last, to: piece.to, end: piece.end };
    else result.push(piece);
  }
  return result;
}

/** What `outer` pays on what one sloping piece pays. */
function composed(inner: Piece, outer: readonly Piece[]): Piece[] {
  const rises = inner.slope > 0;
  const [least, most] = rises ? [inner.start, inner.end] : [inner.end, inner.start];
  const grossAt = (paid: number): number =>
    paid === inner.end ? inner.to : Math.min(inner.from + (paid - inner.start) / inner.slope, inner.to);
  const pieces = outer
    .filter(({ from, to }) => from < most && (to > least || from === least))
    .map((piece): Piece => {
      const [low, high] = [Math.max(piece.from, least), Math.min(piece.to, most)];
      const atLow = low === piece.from ? piece.start : paidOn(piece, low);
      const atHigh = high >= piece.to * (1 - ROUNDING) ? piece.end : paidOn(piece, high);
      const slope = inner.slope * piece.slope + 0;
      return rises
        ? { from: grossAt(low), to: grossAt(high), start: atLow, slope, end: atHigh }
        : { from: grossAt(high), to: grossAt(low), start: atHigh, slope, end: atLow };
    });
  return rises ? pieces : pieces.reverse();
}

/** A map from a gross amount to what is paid, which is never negative. At a jump it pays the value on the left. */
export class Payout {
  /** In order, from 0 to Infinity. */
  readonly pieces: readonly Piece[];

  constructor(
    readonly atZero: number,
    pieces: readonly Piece[],
  ) {
    this.pieces = joined(pieces);
  }

  /** Whether what it pays jumps where this piece starts. */
  jumpsAt(index: number): boolean {
    return this.pieces[index].start !== (this.pieces[index - 1]?.end ?? this.atZero);
  }

  of(gross: number): number {
    const { pieces } = this;
    if (!(gross > 0)) return this.atZero;
    let [index, last] = [0, pieces.length - 1];
    while (index < last) {
      const middle = (index + last) >>> 1;
      if (pieces[middle].to < gross) index = middle + 1;
      else last = middle;
    }
    const isAtJump = gross <= pieces[index].from * (1 + SNAP) && this.jumpsAt(index);
    return isAtJump ? pieces[index - 1].end : paidOn(pieces[index], gross);
  }

  /** The factor, if all that it does is multiply. */
  get share(): number | undefined {
    const [{ start, slope }] = this.pieces;
    return this.pieces.length === 1 && start === 0 && this.atZero === 0 ? slope : undefined;
  }

  get isIdentity(): boolean {
    return this.share === 1;
  }

  /** Whether it never falls. */
  get isRising(): boolean {
    return this.pieces.every(({ start, slope }, i) => slope >= 0 && start >= (this.pieces[i - 1]?.end ?? this.atZero));
  }

  get isContinuous(): boolean {
    return !this.pieces.some((_, index) => this.jumpsAt(index));
  }

  /** The least and the most that it pays on gross amounts from `low` to `high`. */
  range(low: number, high: number): [number, number] {
    const paid = [this.of(low), this.of(high)];
    for (const { from, to, start, end } of this.pieces) {
      if (from >= low && from < high) paid.push(start);
      if (to >= low && to <= high) paid.push(end);
    }
    return [paid.reduce((a, b) => Math.min(a, b)), paid.reduce((a, b) => Math.max(a, b))];
  }

  get least(): number {
    return this.range(0, Infinity)[0];
  }

  get most(): number {
    return this.range(0, Infinity)[1];
  }

  /** A map that may be negative, as payouts that are not, each with its sign. */
  get parts(): [sign: number, part: Payout][] {
    if (this.least >= 0) return [[1, this]];
    const falls = this.pieces.flatMap(({ from, to, slope, start }, i): [number, Payout][] => {
      const drop = (this.pieces[i - 1]?.end ?? 0) - start;
      const layer = layerPayout({ retention: from, limit: to - from });
      return [
        [Math.max(-slope, 0), layer],
        [
          Math.max(drop, 0),
          payoutThrough([
            [from, 0],
            [from, 1],
          ]),
        ],
      ];
    });
    const taken = combined(falls);
    return [
      [
        1,
        combined([
          [1, this],
          [1, taken],
        ]),
      ],
      [-1, taken],
    ];
  }

  /** Whether `followedBy` is right at every amount. A fall into a jump would need the value on the jump's right. */
  composesWith(outer: Payout): boolean {
    return outer.isContinuous || this.pieces.every(({ slope }) => slope >= 0);
  }

  /** What `outer` pays on what this pays. */
  followedBy(outer: Payout): Payout {
    if (this.isIdentity || outer.isIdentity) return this.isIdentity ? outer : this;
    return new Payout(
      outer.of(this.atZero),
      this.pieces.flatMap((piece) => {
        if (piece.start === piece.end) return flat(piece.from, piece.to, outer.of(piece.start));
        return composed(piece, outer.pieces);
      }),
    );
  }
}

/** factor·gross + shift, or 0 where that would be negative. */
export function linearPayout(factor: number, shift = 0): Payout {
  const [from, start] = shift < 0 ? [-shift / factor, 0] : [0, shift];
  const rise = { from, to: Infinity, start, slope: factor, end: factor > 0 ? Infinity : start };
  return new Payout(start, [flat(0, from, start), rise]);
}

export const IDENTITY: Payout = linearPayout(1);

export function layerPayout({ retention, limit = Infinity, side }: Layer): Payout {
  const top = retention + limit;
  const rise = (from: number, to: number, start: number, end: number): Piece => ({ from, to, start, slope: 1, end });
  return new Payout(
    0,
    side === "retained"
      ? [rise(0, retention, 0, retention), flat(retention, top, retention), rise(top, Infinity, retention, Infinity)]
      : [flat(0, retention, 0), rise(retention, top, 0, limit), flat(top, Infinity, limit)],
  );
}

/** Straight between the points, whose x do not fall, and flat outside them. An x given twice is a jump. */
export function payoutThrough(points: readonly (readonly [number, number])[]): Payout {
  const [[firstX, firstY], [lastX, lastY]] = [points[0], points[points.length - 1]];
  const between = points.slice(1).flatMap(([to, end], index): Piece[] => {
    const [from, start] = points[index];
    return from < to ? [{ from, to, start, slope: (end - start) / (to - from), end }] : [];
  });
  return new Payout(firstY, [flat(0, firstX, firstY), ...between, flat(lastX, Infinity, lastY)]);
}

/** Terms that cancel to less than this share of their sizes cancel exactly. */
const CANCELLED = 1e-12;

/** Σ weight·payout, which may be negative. Corners that differ by rounding are one, and so are the amounts paid at them. */
export function combined(all: readonly (readonly [number, Payout])[]): Payout {
  const terms = all.filter(([weight, payout]) => weight !== 0 && payout.share !== 0);
  if (terms.length === 1 && terms[0][0] === 1) return terms[0][1];
  const sumOf = (of: (index: number) => number, size = 0): number => {
    let sum = 0;
    terms.forEach(([weight], index) => {
      sum += weight * of(index);
      size += Math.abs(weight * of(index));
    });
    return Math.abs(sum) <= CANCELLED * size ? 0 : sum;
  };
  const corners = [0, ...terms.flatMap(([, { pieces }]) => pieces.map(({ from }) => from))].sort((a, b) => a - b);
  const edges = corners.filter((corner, i) => i === 0 || corner > corners[i - 1] * (1 + SNAP));
  const atZero = sumOf((index) => terms[index][1].atZero);
  let before = atZero;
  const pieces = edges.map((from, i): Piece => {
    const to = edges[i + 1] ?? Infinity;
    const own = terms.map(([, payout]) => payout.pieces.findLast((piece) => piece.from <= from * (1 + SNAP)) as Piece);
    const [slope, after] = [sumOf((index) => own[index].slope), sumOf((index) => paidOn(own[index], from))];
    const start = after !== 0 && Math.abs(after - before) <= SNAP * Math.abs(after) ? before : after;
    const end = slope === 0 ? start : to < Infinity ? sumOf((index) => paidOn(own[index], to)) : slope * Infinity;
    before = end;
    return { from, to, start, slope, end };
  });
  return new Payout(atZero, pieces);
}
