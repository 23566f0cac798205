// A function of time as polynomial pieces, for the simulator to evaluate and invert.
import { ModelError } from "../model/errors.js";

const TABLE = 2;
const MOST_PIECES = 200_000;
const TOLERANCE = 1e-11;
/** cos(kπ/8), from −1 to 1. */
const NODES = [
  -1, -0.9238795325112867, -0.7071067811865476, -0.3826834323650898, 0, 0.3826834323650898, 0.7071067811865476,
  0.9238795325112867, 1,
];
const CHECKS = [-0.98, -0.2, 0.55];
/** The simulator's pieces have room for the integral of such a polynomial. */
const TERMS = NODES.length + 1;
/** The positive nodes of the Gauss rule of order 8, with their weights. */
const GAUSS = [
  [0.1834346424956498, 0.362683783378362],
  [0.525532409916329, 0.3137066458778873],
  [0.7966664774136267, 0.2223810344533745],
  [0.9602898564975363, 0.1012285362903763],
];

export function gaussIntegral(f: (time: number) => number, from: number, to: number): number {
  const [middle, half] = [(from + to) / 2, (to - from) / 2];
  return half * GAUSS.reduce((sum, [x, weight]) => sum + weight * (f(middle - half * x) + f(middle + half * x)), 0);
}

/** `from`, `to` and the distinct cuts between them, in order. */
export function edgesWithin(from: number, to: number, cuts: readonly number[]): number[] {
  return [from, ...new Set(Float64Array.from(cuts.filter((cut) => cut > from && cut < to)).sort()), to];
}

const polynomialAt = (terms: readonly number[], x: number): number => terms.reduceRight((sum, term) => sum * x + term);

export class Table {
  /** Each piece is a polynomial in x, lowest power first, where x runs from −1 to 1 between two edges. */
  constructor(
    readonly edges: readonly number[],
    private readonly pieces: readonly (readonly number[])[],
  ) {}

  at(time: number): number {
    const { edges } = this;
    let piece = 0;
    for (let left = this.pieces.length; left > 1; left -= left >> 1) {
      if (edges[piece + (left >> 1)] <= time) piece += left >> 1;
    }
    return polynomialAt(this.pieces[piece], (2 * (time - edges[piece])) / (edges[piece + 1] - edges[piece]) - 1);
  }

  private mapped(change: (terms: readonly number[], halfWidth: number) => number[]): Table {
    const { edges } = this;
    return new Table(
      edges,
      this.pieces.map((terms, i) => change(terms, (edges[i + 1] - edges[i]) / 2)),
    );
  }

  /** From the first edge. */
  integral(): Table {
    let before = 0;
    return this.mapped((terms, halfWidth) => {
      const raised = [0, ...terms.map((term, power) => (halfWidth * term) / (power + 1))];
      raised[0] = before - polynomialAt(raised, -1);
      before = polynomialAt(raised, 1);
      return raised;
    });
  }

  slope(): Table {
    return this.mapped((terms, halfWidth) => terms.slice(1).map((term, power) => (term * (power + 1)) / halfWidth));
  }

  record(): number[] {
    const padded = this.pieces.flatMap((terms) => Array.from({ length: TERMS }, (_, power) => terms[power] ?? 0));
    return [TABLE, this.pieces.length].concat(this.edges, padded);
  }
}

/** The polynomial through these values at the nodes, lowest power first. */
function interpolate(values: readonly number[]): number[] {
  const terms = [...values];
  const last = NODES.length - 1;
  for (let order = 1; order <= last; order++) {
    for (let i = last; i >= order; i--) terms[i] = (terms[i] - terms[i - 1]) / (NODES[i] - NODES[i - order]);
  }
  for (let node = last - 1; node >= 0; node--) {
    for (let i = node; i < last; i++) terms[i] -= NODES[node] * terms[i + 1];
  }
  return terms;
}

export interface Tabulated {
  /** The function at `time`. The pieces are fitted from right to left, so it may build on the end of its piece. */
  valueAt(time: number, end: number, valueAtEnd: number): number;
  /** Whether a piece is too wide for `valueAt` to be trusted on it. */
  isTooWide?(from: number, to: number): boolean;
  /** From the first time to the last, with every kink between. */
  readonly edges: readonly number[];
  /** Errors are measured against this, or the values if they are larger. */
  readonly scale: number;
  readonly path: string;
}

export function tabulate({ valueAt, isTooWide, edges, scale, path }: Tabulated): Table {
  const starts = edges.slice(0, -1);
  const narrowest = 1e-12 * edges[starts.length];
  const pieces: number[][] = [];
  const cuts = [edges[starts.length]];
  let valueAtEnd = 0;
  while (starts.length > 0) {
    const [from, to] = [starts[starts.length - 1], cuts[cuts.length - 1]];
    const at = (x: number): number => valueAt(from + ((x + 1) / 2) * (to - from), to, valueAtEnd);
    const values = NODES.map(at);
    const terms = interpolate(values);
    const allowed = TOLERANCE * Math.max(scale, ...values.map(Math.abs));
    const fits = (x: number): boolean => Math.abs(polynomialAt(terms, x) - at(x)) <= allowed;
    if (to - from > narrowest && (isTooWide?.(from, to) || !CHECKS.every(fits))) {
      starts.push((from + to) / 2);
      continue;
    }
    if (pieces.push(terms) > MOST_PIECES) {
      throw new ModelError(path, "too rough", `a curve that ${MOST_PIECES} polynomial pieces can follow`);
    }
    cuts.push(starts.pop() as number);
    valueAtEnd = values[0];
  }
  return new Table(cuts.reverse(), pieces.reverse());
}
