// What layers leave of an amount.
import type { Payout } from "../../model/payout.js";
import { sortedPoints } from "../../wasm/points.js";
import { clamp } from "../arithmetic.js";
import type { Measure } from "./measure.js";

/** A stretch of the gross amount that is paid. `paid` is what the bands before it pay. */
export interface Band {
  readonly from: number;
  readonly width: number;
  readonly paid: number;
}

/** A map from a gross amount to what is paid, with slope 1 in the bands and 0 between them. */
export class Bands {
  readonly bands: readonly Band[];
  readonly most: number;

  constructor(payout: Payout) {
    const { pieces, atZero, isContinuous } = payout;
    if (atZero !== 0 || !isContinuous || pieces.some(({ slope }) => slope !== 0 && slope !== 1))
      throw new Error("The engine takes only layers as payouts.");
    this.bands = pieces
      .filter(({ slope }) => slope === 1)
      .map(({ from, start, end }) => ({ from, width: end - start, paid: start }));
    this.most = this.of(Infinity);
  }

  get changesNothing(): boolean {
    return this.bands.length === 1 && this.bands[0].from === 0 && this.most === Infinity;
  }

  of(gross: number): number {
    const band = this.bands.findLast(({ from }) => from < gross);
    return band ? band.paid + clamp(gross - band.from, 0, band.width) : 0;
  }

  /** The largest gross amount that pays at most `amount`, which is not negative. */
  grossFor(amount: number): number {
    const band = this.bands.find(({ paid, width }) => amount < (paid + width) * (1 - 4e-16));
    return band ? band.from + Math.max(amount - band.paid, 0) : Infinity;
  }

  /** The stretches of gross amounts that all pay the same, the first of which may be empty. */
  get flats(): { from: number; to: number; pays: number }[] {
    const starts = [0, ...this.bands.map(({ from, width }) => from + width)];
    return starts
      .map((from, index) => ({
        from,
        to: this.bands[index]?.from ?? Infinity,
        pays: this.bands[index]?.paid ?? this.most,
      }))
      .filter(({ from }) => from < Infinity);
  }
}

/** The measure of what is paid on each size. */
export function layered(gross: Measure, payout: Bands): Measure {
  if (payout.changesNothing) return gross;
  const tailAt = (size: number): number =>
    gross.mass > 0 && size < gross.highest ? gross.tail(Float64Array.of(size))[0] : 0;
  const flats = payout.flats
    .filter(({ pays }) => pays > 0)
    .map(({ from, to, pays }) => ({ pays, to, mass: Math.max(tailAt(from) - tailAt(to), 0) }));
  const tail = (amounts: Float64Array): Float64Array => {
    const sizes = amounts.map((amount) => payout.grossFor(amount));
    return gross.tail(sizes).map((above, i) => {
      for (const flat of flats) if (flat.to > sizes[i] || flat.to === Infinity) above -= flat.mass;
      return sizes[i] < gross.highest ? Math.max(above, 0) : 0;
    });
  };
  const mass = gross.mass > 0 ? tail(Float64Array.of(0))[0] : 0;
  const [count, bounded] = [gross.atoms.values.length, payout.most < Infinity];
  const [values, masses] = [new Float64Array(count + flats.length), new Float64Array(count + flats.length)];
  values.set(gross.atoms.values.map((value) => payout.of(value)));
  masses.set(gross.atoms.masses);
  flats.forEach((flat, index) => ([values[count + index], masses[count + index]] = [flat.pays, flat.mass]));
  const highest = payout.of(gross.highest);
  return {
    mass: highest > 0 ? mass : 0,
    tail,
    atoms: sortedPoints(values, masses),
    kinks: [...gross.kinks.map((kink) => payout.of(kink)), ...flats.map(({ pays }) => pays)].filter((kink) => kink > 0),
    get scale(): number {
      return Math.min(gross.scale, highest);
    },
    highest,
    tailIndex: bounded ? Infinity : gross.tailIndex,
    error: gross.error,
    noise: Math.max(gross.noise ?? 0, bounded ? 1e-14 * (flats.at(-1)?.mass ?? 0) : 0),
  };
}
