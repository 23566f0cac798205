// Shot noise at the horizon: a sum over the shots, and what is left of a known start.
import type { Process as ResolvedProcess } from "../../model/resolved.js";
import type { ShotNoise } from "../../model/types.js";
import { exp } from "../../wasm/elementary.js";
import { affine, expOf } from "../../wasm/vectors.js";
import { recentShots, shotsOf, type Shots } from "../sources/shots.js";
import type { Source } from "../sources/source.js";
import { valueAt } from "../time/curves.js";
import type { Process, Resolution } from "./driver.js";
import { poissonProcess } from "./poisson.js";

/** What a shot is worth at the end, by its lag. */
function levelOf({ kernel }: ShotNoise, { end, response }: Shots): Source["factor"] {
  const { decay } = response;
  if (kernel.type === "regimeSwitching") return (lags) => response.intensity(0, lags);
  if (!decay) return (lags) => response.cumulated(lags, end, Infinity);
  const { constant } = decay;
  if (constant !== undefined) return (lags) => expOf(lags, -constant);
  const whole = valueAt(decay.integral, end);
  return (lags) => expOf(affine(decay.integral(affine(lags, -1, end)), 1, -whole));
}

/** The random part, and the known amount that is left of the start. */
export function shotNoiseProcess(
  { loading, payout, path }: ResolvedProcess,
  model: ShotNoise,
  resolution: Resolution,
): { process: Process; shift: number } {
  const end = Number(model.horizon);
  const shots = shotsOf(model, { loading, payout, resolution, path }, end);
  const factor = levelOf(model, shots);
  const [rate, force] = [shots.rate.constant, shots.response.decay?.constant];
  let source = recentShots(shots, factor, []);
  if (rate !== undefined && force !== undefined) {
    // With a stationary start, the recent shots and the past are one source.
    const edges = shots.past ? [0, end + shots.past.edges[1]] : source.edges;
    const tilt = loading.gamma === 0 ? 0 : loading.gamma * exp(force * end);
    source = { ...source, edges, regular: { rate, force, first: 1, tilt }, endless: shots.past !== undefined };
  }
  return {
    process: poissonProcess(source, resolution.level, model.kernel.type !== "regimeSwitching" && force !== 0),
    shift: payout.of(shots.initial) * valueAt(factor, end),
  };
}
