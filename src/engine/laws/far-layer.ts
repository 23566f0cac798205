// A layer so far out that it is a small difference of two large moments. Its tail is integrated instead, point by point.
import { clamp, edgesBetween, power } from "../arithmetic.js";
import { SMALLEST_TAIL, type Effort, type Estimate } from "../estimate.js";
import { geometricRemainder } from "../measure/tail-integral.js";
import { integralOf, subdivide } from "../mesh.js";
import { roughly, type Law } from "./law.js";
import { atomsUpToEnd, levelAbove } from "./tabulated.js";

// The second function sampled.
const ERROR = 1;
// Each panel costs twenty inversions.
const MOST_CUTS = 60;
const MOST_OCTAVES = 60;

/** E[(min(S, to) − from)₊^order] */
export function farLayerMoment(law: Law, order: number, from: number, to: number, effort: Effort): Estimate {
  const rough = roughly(effort, 1e-3);
  const { value: above, error: errorOfTail } = law.probability(from, true, effort);
  // A tail that is lost in its own error is taken to be gone at twice the distance.
  if (above === 0)
    return { value: 0, error: errorOfTail * power(Math.min(to - from, from), order), method: "quadrature" };
  const atoms = atomsUpToEnd(law, above, to, { ...effort, aim: effort.aim / 10 });
  const ofAtoms = atoms.inLayer(order, from, to);
  const unit = clamp(levelAbove(law, 0.3 * above, effort) - from, 1e-3 * Math.min(from, to - from), to - from);
  const weightAt = (x: number): number => order * power(x - from, order - 1);

  // A point needs digits only in proportion to its octave's share of the integral.
  const tailAt = (x: number): Estimate => {
    const needed = 0.1 * effort.aim * Math.max(above, SMALLEST_TAIL) * power(unit / (x - from + unit), order);
    const first = law.probability(x, true, rough);
    const aim = needed / Math.max(first.value, SMALLEST_TAIL);
    return first.error <= needed ? first : law.probability(x, true, { ...effort, aim, enough: Math.max(aim, 1e-5) });
  };
  const sample = (xs: Float64Array): Float64Array[] => {
    const tails = Array.from(xs, tailAt);
    return [
      xs.map((x, i) => weightAt(x) * (tails[i].value - atoms.above(x))),
      xs.map((x, i) => weightAt(x) * tails[i].error),
    ];
  };

  const [end, octaves] = [Math.min(to, law.highest), [] as number[]];
  const kinks = [...law.kinks, ...atoms.sorted.values.filter((value) => value > from).subarray(0, MOST_CUTS)];
  let [value, error, cuts] = [ofAtoms, 1e-13 * ofAtoms, 0];
  let best = { value, error: Infinity };
  for (let [low, gap] = [from, 2 * unit]; octaves.length < MOST_OCTAVES; gap *= 2) {
    const high = Math.min(from + gap, end);
    const allowed = 0.1 * effort.aim * Math.max(value, 0.3 * above * power(unit, order));
    const panels = subdivide(edgesBetween(low, high, kinks), sample, (panel) => {
      const settled = panel.residual() * panel.width <= allowed || panel.residual() <= 2 * panel.peak(ERROR);
      return settled || ++cuts > MOST_CUTS ? undefined : panel.halves();
    });
    const part = integralOf(panels);
    const inherited = panels.reduce((sum, panel) => sum + panel.integral(ERROR), 0);
    [value, error, low] = [value + part.value, error + part.error + inherited, high];
    if (high === end) return { value, error, method: "quadrature" };
    const lost = Math.abs(part.value) <= inherited && law.probability(high, true, rough).value <= 1e-6 * above;
    // The first stretch is no octave: with it, an exponential tail gives two equal ratios and looks like a power.
    if (octaves.push(part.value) < 4 && !lost) continue;
    // Once the tail is lost in its own error, only an extrapolation from before can tell how much is left.
    const rest =
      lost && !(best.error < Infinity) ? { value: 0, error: inherited } : geometricRemainder(octaves.slice(-3));
    const guess = { value: value + rest.value, error: error + rest.error + (end < Infinity ? rest.value : 0) };
    if (guess.error < best.error) best = guess;
    if (lost || guess.error <= Math.max(2 * error, 0.5 * effort.aim * value)) break;
  }
  return { ...best, method: "quadrature" };
}
