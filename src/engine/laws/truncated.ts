// A law given that its value lies in a range.
import { ModelError, pathTo } from "../../model/errors.js";
import { affine, filled } from "../../wasm/vectors.js";
import { clamp, countUpTo, SNAP } from "../arithmetic.js";
import { DEFAULT_EFFORT } from "../estimate.js";
import { Atoms } from "../measure/atoms.js";
import { massBelow, type Measure } from "../measure/measure.js";
import { traitsOf, type Size } from "./law.js";
import { TailLaw } from "./tail-law.js";

// The relative error of a tail from a special function, which is what is left of it in a difference of two tails.
const TAIL_ROUNDING = 2e-15;

/** The continuous mass between amounts and the ends of a range, from whichever tail is the smaller at each end. */
function differencesOf(
  measure: Measure,
  low: number,
  high: number,
): Record<"above" | "below", Measure["tail"]> & { taken: number } {
  const within = (sizes: Float64Array): Float64Array => sizes.map((size) => clamp(size, low, high));
  const tail = (sizes: Float64Array): Float64Array =>
    measure.mass > 0
      ? measure.tail(sizes).map((mass, i) => (sizes[i] < measure.highest ? mass : 0))
      : filled(sizes.length, 0);
  const sideAt = (end: number): [Measure["tail"], number, number] => {
    const point = Float64Array.of(end);
    const upper = end === Infinity ? 0 : tail(point)[0];
    if (upper <= 0.5 * measure.mass || !measure.head) return [tail, upper, 1];
    return [(sizes) => massBelow(measure, sizes), massBelow(measure, point)[0], -1];
  };
  const [[ofTop, atTop, topSign], [ofBottom, atBottom, bottomSign]] = [sideAt(high), sideAt(low)];
  const positive = (masses: Float64Array): Float64Array => masses.map((mass) => Math.max(mass, 0));
  return {
    above: (sizes) => positive(affine(ofTop(within(sizes)), topSign, -topSign * atTop)),
    below: (sizes) => positive(affine(ofBottom(within(sizes)), -bottomSign, bottomSign * atBottom)),
    taken: atTop,
  };
}

/** @param above −Infinity for no condition. */
export function truncatedLaw(inner: Size, above: number, below: number, path: string): Size {
  const [measure, low] = [inner.measure(), Math.max(above, 0)];
  const { values, masses } = measure.atoms.sorted;
  const [first, end] = [countUpTo(values, low * (1 + SNAP)), countUpTo(values, below * (1 + SNAP))];
  const kept = new Atoms({ values: values.subarray(first, end), masses: masses.subarray(first, end) });
  const differences = differencesOf(measure, low, below);
  const [mass, atZero] = [
    differences.above(Float64Array.of(low))[0],
    above < 0 ? inner.mass(0, DEFAULT_EFFORT).value : 0,
  ];
  const whole = atZero + mass + kept.mass;
  const table = inner.inverted && measure.table ? measure.table(below < Infinity ? below : 2 * low) : measure;
  const error = Math.max(measure.error ?? 0, table.error ?? 0);
  const lost = (TAIL_ROUNDING + error) * differences.taken + (table.absoluteError ?? 0);
  if (!(whole > Math.max(100 * lost, 1e-280))) {
    const [field, value] = above >= 0 ? ["above", above] : ["below", below];
    throw new ModelError(
      pathTo(path, field as string),
      value,
      "a range in which the model has a probability that can be told from 0",
    );
  }
  const scaled =
    (f: Measure["tail"]): Measure["tail"] =>
    (sizes) =>
      affine(f(sizes), 1 / whole);
  const [start, highest] = [Math.max(low, inner.lowest), Math.min(below, measure.highest)];
  const own: Measure = {
    mass: mass / whole,
    tail: scaled(differences.above),
    head: scaled(differences.below),
    atoms: Atoms.joined([{ atoms: kept, factor: 1, weight: 1 / whole }]),
    kinks: [...new Set([start, ...measure.kinks.filter((kink) => kink > low && kink < below), highest])].filter(
      (kink) => kink > 0 && kink < Infinity,
    ),
    scale: clamp(measure.scale, start, highest) || measure.scale,
    highest,
    tailIndex: below < Infinity ? Infinity : measure.tailIndex,
    error: 2 * error + lost / whole,
    absoluteError: lost / whole,
  };
  const density = (xs: Float64Array): Float64Array =>
    xs.map((x) => (x >= low && x <= below ? inner.density(x, DEFAULT_EFFORT).value / whole : 0));
  return new TailLaw({
    ...traitsOf([inner]),
    measure: own,
    zero: atZero / whole,
    lowest:
      atZero > 0
        ? 0
        : Math.min(mass > 0 ? start : Infinity, values[first] <= below * (1 + SNAP) ? values[first] : Infinity),
    method: inner.inverted ? "quadrature" : "closedForm",
    density: inner.inverted ? undefined : density,
  });
}
