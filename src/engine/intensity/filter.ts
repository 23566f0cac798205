// The intensity, given the claims seen. With a constant decay δ, an intensity Z will set off a Poisson number of claims
// with the mean θ·Z/δ, and each of those pending claims comes at the rate δ. So the hidden state is a whole number, and
// a claim costs one convolution of positive terms. Shots that have shown no claim stay Poisson, and are kept apart.
import { ModelError, pathTo } from "../../model/errors.js";
import type { Curve } from "../../model/types.js";
import { complexExp, inScratch } from "../../wasm/complex.js";
import { exp, expm1, pow } from "../../wasm/elementary.js";
import { PendingFilter, renewed, type Counts, type Unseen } from "../../wasm/pending.js";
import { affine } from "../../wasm/vectors.js";
import { total } from "../arithmetic.js";
import { massOf, momentOf, typicalSize, type Measure } from "../measure/measure.js";
import { curveOf } from "../time/curves.js";
import { batchOf, trimmed } from "./batches.js";

/** Cox arrivals before time 0. The curves are numbers or seasons. */
export interface Past {
  readonly years: number;
  /** In order, and timed from the start. */
  readonly claimTimes: readonly number[];
  readonly decay: number;
  readonly rate: Curve;
  readonly baseline: Curve;
  readonly psi: number;
  readonly theta: number;
  readonly scale: number;
  readonly shots: Measure;
  readonly excitation?: Measure;
  /** The known intensity at the start, and whether shots began at −∞. */
  readonly initial: number;
  readonly isStationary: boolean;
  readonly path: string;
}

/** What the filter knows at one time. */
export interface Filtered {
  /** The claims pending from shots that have shown one, or that came before the start. */
  readonly pending: Counts;
  /** The rates at which another shot shows its first claim and leaves 0, 1, 2… pending. */
  readonly firstClaims: Float64Array;
  /** That rate for all that would leave more, and the same weighted by what they leave. */
  readonly beyond: { readonly rate: number; readonly pending: number };
  /** The log of the claims' density, but for the chance that the baseline, the known start and other shots show none. */
  readonly logDensity: number;
}

// The log of the odds at which later claims rule a count out, at level 0, and its growth with each level.
const [DEPTH, DEEPENING] = [36, 1.45];
// Masses are kept to this many times that depth, since a burst of claims can raise them so far, but not to underflow.
const [FLOOR_DEPTHS, LEAST_FLOOR] = [4.5, 1e-290];
const MOST_PENDING = 1 << 21;
// About half a minute.
const MOST_WORK = 1e11;

/**
 * For the start and each claim, a count that cannot be pending just after it, since more claims would have followed
 * (Chernoff's bound). It looks no further than the next stop, where the law must be that of the claims so far.
 */
function capsOf(past: Past, stops: readonly number[], depth: number, most: number): Int32Array {
  const { claimTimes, decay, theta, baseline } = past;
  const steady =
    theta *
    (typeof baseline === "number" ? baseline : "mean" in baseline ? baseline.mean * (1 - baseline.amplitude) : 0);
  let stop = 0;
  return Int32Array.from({ length: claimTimes.length + 1 }, (_, next) => {
    const time = claimTimes[next - 1] ?? 0;
    while (stop < stops.length - 1 && stops[stop] < time) stop++;
    let [cap, span] = [most, 0];
    for (let seen = 0; decay * span < 3 && time + span < stops[stop]; seen = 2 * seen + 1) {
      const end = Math.min(claimTimes[next + seen] ?? Infinity, stops[stop]);
      span = end - time;
      const due = Math.max(seen - steady * span, 0) + Math.sqrt(2 * depth * seen) + depth;
      cap = Math.min(cap, 2 + due / Math.abs(expm1(-decay * span)));
      if (end === stops[stop]) break;
    }
    return cap;
  });
}

/** The mean rate of shots, and its wave as `firstClaimRates` takes it. */
export function seasonOf({ rate, psi, years }: Past): { mean: number; unseenAt: (time: number) => Unseen } {
  if (typeof rate !== "object" || !("mean" in rate))
    return { mean: psi * Number(rate), unseenAt: (time) => [time, 0, 0, 0, 0, 0] };
  const frequency = (2 * Math.PI) / rate.period;
  const waveAt = (time: number): [number, number] => {
    const { re, im } = complexExp(0, frequency * ((rate.peak + years - time) % rate.period));
    return [rate.amplitude * re, rate.amplitude * im];
  };
  const start = waveAt(0);
  return { mean: psi * rate.mean, unseenAt: (time) => [time, frequency, ...waveAt(time), ...start] };
}

/** The stationary law of the pending claims is compound Poisson. Its jumps solve a renewal equation, and then Panjer's. */
function stationaryStart(past: Past, shotTails: Float64Array, echoTails: Float64Array | undefined): Float64Array {
  const { decay, theta, baseline } = past;
  const excited = shotTails.map(
    (tail, k) => (tail + (echoTails ? theta * Number(baseline) * echoTails[k] : 0)) / decay,
  );
  // The term at 0 is the chance that a claim sets off any other, which only slows the chain.
  const stays = 1 - (echoTails?.[0] ?? 0);
  const jumps = echoTails
    ? renewed(affine(excited, 1 / stays), affine(trimmed(echoTails, 1e-200).subarray(1), 1 / stays), false)
    : excited;
  return renewed(
    jumps.map((_, k) => +(k === 0)),
    trimmed(jumps, 1e-200),
    true,
  );
}

/**
 * Runs through the history once, in a time that is linear in its claims.
 * @param stops Increasing times from the start, at each of which `visit` is told what the claims up to then show.
 * @param level Of the resolution. Each cuts off less than the one before. Prices start from 0, and a chart from below it.
 */
export function filter<T>(
  past: Past,
  stops: readonly number[],
  level: number,
  visit: (state: Filtered, time: number) => T,
): T[] {
  const { years, claimTimes, decay, theta, scale, shots, excitation, initial, path } = past;
  const depth = DEPTH * pow(DEEPENING, level);
  const [factor, floor] = [theta / decay, Math.max(exp(-FLOOR_DEPTHS * depth), LEAST_FLOOR)];
  const typical = factor * Math.max(scale * typicalSize(shots), excitation ? typicalSize(excitation) : 0);
  const most = Math.min((2048 + 40 * typical + 2 * claimTimes.length) * pow(level < 0 ? 1.5 : 4, level), MOST_PENDING);
  const caps = capsOf(past, stops, depth, most);
  const longest = caps.reduce((greatest, cap) => Math.max(greatest, cap), 2);
  const tooLarge = (): ModelError =>
    new ModelError(
      pathTo(path, "history"),
      "too large to filter",
      "fewer claims, or shots that each set off fewer, as they do with a quicker decay",
    );
  // A light tail ends within about 200 times its median. The start is one count unless it is stationary.
  const widths = Array.from(caps, (cap, i) => (i === 0 && !past.isStationary ? 1 : Math.min(cap, 200 * typical)));
  if (widths.some((width, i) => width * widths[Math.max(i - 1, 0)] > MOST_WORK)) throw tooLarge();
  const { mean, unseenAt } = seasonOf(past);
  const batch = batchOf(shots, scale * factor, longest + 1, floor);
  const echoes = excitation && batchOf(excitation, factor, longest + 1, floor);
  if (echoes && 1 - massOf(excitation) > 1e-14) echoes.masses[0] += 1 - massOf(excitation);
  const start = past.isStationary
    ? stationaryStart(past, affine(batch.tails.subarray(0, caps[0]), mean), echoes?.tails)
    : Float64Array.of(1);
  const baselines = curveOf(past.baseline, years, pathTo(path, "baseline")).at(affine(claimTimes, 1, -years));
  const claimsOfShot = (): number => scale * factor * momentOf(shots, 1).value;
  const terms = { decay, start, longest, floor, batch: affine(trimmed(batch.masses, floor), mean) };
  return inScratch(() => {
    const state = new PendingFilter({ ...terms, echoes: echoes && trimmed(echoes.masses, floor) });
    let [next, now] = [0, 0];
    const waitUntil = (time: number): void => {
      state.wait(time - now);
      now = time;
    };
    return stops.map((stop) => {
      for (; next < claimTimes.length && claimTimes[next] <= stop; next++) {
        waitUntil(claimTimes[next]);
        state.observe(theta * (baselines[next] + initial * exp(-decay * now)), unseenAt(now), caps[next + 1]);
        if (state.work > MOST_WORK) throw tooLarge();
        if (state.length > 0) continue;
        const allowed = "a time at which the model can have a claim, but its intensity is 0 there. Give it a baseline";
        throw new ModelError(pathTo(path, `history.claimTimes[${next}]`), now, allowed);
      }
      waitUntil(stop);
      const firstClaims = state.readRates(unseenAt(stop));
      // Shots that large show a claim at once, so only their rate now matters.
      const [rate, tail] = [stop > 0 ? mean * (1 + unseenAt(stop)[2]) : 0, batch.tails[firstClaims.length]];
      const excess =
        tail > 1e-18
          ? claimsOfShot() - tail - total(batch.masses.map((mass, k) => (k <= firstClaims.length ? k * mass : 0)))
          : 0;
      const beyond = { rate: rate * tail, pending: rate && rate * Math.max(excess, 0) };
      return visit({ pending: state.read(), firstClaims, beyond, logDensity: state.logScale }, stop);
    });
  });
}
