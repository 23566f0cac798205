// A law of sizes cut into slices. A weight that is constant on each slice gives a law that can be drawn exactly, and
// whose mass is known exactly, so no change of measure needs a numerical integral.
import {
  componentsOf,
  isContinuous,
  shapeOfComponent,
  survivalAt,
  upperQuantileAt,
  type Component,
  type Size,
} from "./components.js";
import { middleOf, typical } from "./typical.js";

export interface Slice {
  readonly law: Component;
  /** The mass of the whole law. */
  readonly weight: number;
  readonly low: number;
  readonly high: number;
  /** The law's survival at `low`, and at `high`. */
  readonly above: number;
  readonly beyond: number;
  /** The slice stands in for a weight of at most bound·exp(−tilt·y), of which `law` has taken in the tilt. */
  readonly bound: number;
  readonly tilt: number;
  /** The log of the factor by which importance sampling has raised `weight`. */
  readonly logBoost: number;
}

const MOST_ROUNDS = 200;
const MOST_NEW_SLICES = 1_000_000;

export function typicalSlice(slices: readonly Slice[]): number {
  const sizeOf = ({ law, low, high }: Slice): number => Math.min(Math.max(typical(law), low), high);
  return slices.reduce((total, slice) => total + massOf(slice) * sizeOf(slice), 0) / totalMass(slices);
}

export function wholeSlice(law: Component, weight: number, tilt = 0): Slice {
  const { lowest, highest } = shapeOfComponent(law);
  return { law, weight, low: lowest, high: highest, above: 1, beyond: 0, bound: 1, tilt, logBoost: 0 };
}

export function wholeSlices(size: Size): Slice[] {
  const { laws, weights } = componentsOf(size);
  return laws.map((law, index) => wholeSlice(law, weights[index]));
}

export function massOf({ weight, above, beyond, bound }: Slice): number {
  return above > beyond && bound > 0 ? weight * (above - beyond) * bound : 0;
}

export function totalMass(slices: readonly Slice[]): number {
  return slices.reduce((total, slice) => total + massOf(slice), 0);
}

/** The two halves of a slice, if it can be cut. */
function halvesOf(slice: Slice): Slice[] | undefined {
  const { law, low, high, above, beyond } = slice;
  if (!isContinuous(law)) return undefined;
  let cut = low > 0 && high > 4 * low ? Math.sqrt(low) * Math.sqrt(Math.min(high, 1e4 * low)) : (low + high) / 2;
  if (high === Infinity) cut = upperQuantileAt(law, above * Math.min(0.25, Math.sqrt(Math.sqrt(above))));
  if (above - beyond === 1) {
    const mean = middleOf(law);
    cut = shapeOfComponent(law).decayRate > 0 && mean < high ? mean : upperQuantileAt(law, 0.5);
  }
  if (!(cut > low && cut < high)) cut = high === Infinity ? Math.max(2 * low, 1e-300) : (low + high) / 2;
  if (!(cut > low && cut < high)) return undefined;
  const survival = Math.min(Math.max(survivalAt(law, cut), beyond), above);
  return [
    { ...slice, high: cut, beyond: survival },
    { ...slice, low: cut, above: survival },
  ].filter((half) => half.above > half.beyond);
}

/** A slice, with what is lost by treating it as one. */
export interface Judged {
  readonly slice: Slice;
  readonly waste: number;
}

/** Halves the slices that waste most, until their waste is `tolerable` or their number is too large. */
export function refine<T extends Judged>(
  slices: readonly Slice[],
  judge: (slice: Slice) => T,
  tolerable: (waste: number, judged: readonly T[]) => boolean,
): T[] {
  let judged = slices.map(judge);
  for (let round = 0; round < MOST_ROUNDS && judged.length < slices.length + MOST_NEW_SLICES; round++) {
    const waste = judged.reduce((total, item) => total + item.waste, 0);
    if (tolerable(waste, judged)) break;
    const threshold = waste / judged.length;
    const next: T[] = [];
    let changed = false;
    for (const item of judged) {
      const halves = item.waste >= threshold * (1 - 1e-9) ? halvesOf(item.slice) : undefined;
      if (halves) next.push(...halves.map(judge));
      else next.push(item);
      changed ||= halves !== undefined;
    }
    if (!changed) break;
    judged = next;
  }
  return judged;
}
