// One path, point by point.
import * as v from "valibot";
import { ModelError } from "../model/errors.js";
import { record } from "../model/fields.js";
import type { Model } from "../model/types.js";
import { validate } from "../model/validate.js";
import { runPaths, type Reporter } from "../wasm/simulation.js";
import { envelopeOf } from "./envelope.js";
import { SIMULATION_LIMITS } from "./limits.js";
import { severityAt } from "./measure.js";
import { planOf } from "./plan.js";
import { pathSchema, seedSchema, treeOfModel } from "./prepare.js";
import type { Stream } from "./streams.js";
import { streamsOf } from "./tree.js";
import { workOf } from "./work.js";

/** Points in order of time. */
export interface PathPoints {
  readonly times: Float64Array;
  readonly sizes: Float64Array;
}

export interface SimulatedPath {
  /** The model's value: the same bits as `simulate` gives for this path. */
  readonly total: number;
  /** The shots from time 0 on. In Cox arrivals, all that is left of a stationary past is one shot at time 0. */
  readonly catastrophes: PathPoints;
  /** Sizes are after any excess of loss, and before discounting or any `scaled` around the total. In a count, each is 1. */
  readonly claims: PathPoints;
  /** Claims a year, or the value of a shot noise, sampled for a plot. It leaves out a kernel's `immediate` claims. */
  readonly intensity: { readonly times: Float64Array; readonly values: Float64Array };
}

/** What multiplies a rate from a time on. */
interface Mixing {
  readonly from: number;
  readonly factor: number;
}

const optionsSchema = record({ seed: seedSchema, path: v.optional(pathSchema) });
const STEPS = 512;
/** With more catastrophes than this, their jumps are too close to be seen apart. */
const MOST_JUMPS = 1000;

function merge(batches: readonly PathPoints[], from = -Infinity): PathPoints {
  const count = batches.reduce((sum, batch) => sum + batch.times.length, 0);
  const [times, sizes] = [new Float64Array(count), new Float64Array(count)];
  let filled = 0;
  for (const batch of batches) {
    times.set(batch.times, filled);
    sizes.set(batch.sizes, filled);
    filled += batch.times.length;
  }
  const order = Uint32Array.from(times.keys())
    .filter((i) => times[i] >= from)
    .sort((a, b) => times[a] - times[b] || a - b);
  return { times: Float64Array.from(order, (i) => times[i]), sizes: Float64Array.from(order, (i) => sizes[i]) };
}

function intensityOf(stream: Stream, shots: PathPoints, mixings: readonly Mixing[]): (time: number) => number {
  const { kind, points, response, windows } = stream;
  if (response && kind !== "claims") {
    const factor = windows[0]?.claims ?? 1;
    const cumulated = kind === "cumulatedIntensity";
    const effectOf = ({ times, sizes }: PathPoints, time: number): number =>
      response.at(times, time, cumulated).reduce((sum, g, i) => sum + g * sizes[i], 0);
    // The many shots of a stationary past fade together, as one at time 0 would.
    const past = shots.times.findLastIndex((time) => time < 0);
    const recent = { times: shots.times.slice(Math.max(past, 0)), sizes: shots.sizes.slice(Math.max(past, 0)) };
    if (past >= 0) {
      recent.times[0] = 0;
      recent.sizes[0] = effectOf({ times: shots.times.subarray(0, past + 1), sizes: shots.sizes }, 0);
    }
    return (time) => factor * effectOf(recent, time);
  }
  const { measure, sizes } = points;
  const lawAt = severityAt(sizes, points.sizesPath);
  let last = { tilt: NaN, weight: 1 };
  return (time) => {
    const tilt = measure?.tiltAt(time) ?? 0;
    if (measure && (tilt !== last.tilt || measure.weighted || typeof sizes === "function")) {
      last = { tilt, weight: envelopeOf(lawAt(time), measure, tilt, [time], 0.03).kept };
    }
    return (
      (mixings.findLast(({ from }) => from <= time)?.factor ?? 0) * points.factor * points.rate.at(time) * last.weight
    );
  };
}

/** An even grid, and the moments just before and at each jump. */
function plotTimes(horizon: number, jumps: Float64Array): Float64Array {
  const times = Array.from({ length: STEPS + 1 }, (_, i) => (i / STEPS) * horizon);
  if (jumps.length <= MOST_JUMPS) for (const time of jumps) times.push(time * (1 - 1e-12), time);
  return Float64Array.from(new Set(times)).sort();
}

/**
 * Simulates one path in full: its catastrophes, its intensity, and the times and sizes of its claims.
 * @param options `path` is its number among those of `simulate`, 0 by default.
 * @example const { catastrophes, intensity, claims } = simulatePath(model, { seed: 1 });
 * @throws {ModelError} If the model or an option is wrong, or the path has more than 5,000,000 points.
 */
export function simulatePath(model: Model, options: { readonly seed: number; readonly path?: number }): SimulatedPath {
  const { seed, path = 0 } = validate(optionsSchema, options, "options");
  const tree = treeOfModel(model);
  workOf(tree, true);
  const plan = planOf(tree);
  const found = plan.subjects.map(() => ({
    claims: [] as PathPoints[],
    shots: [] as PathPoints[],
    mixings: [] as Mixing[],
  }));
  const mostPoints = SIMULATION_LIMITS.reportedPoints;
  let reported = 0;
  const reporter: Reporter = {
    points(kind, process, times, sizes) {
      found[process][kind].push({ times, sizes });
      if ((reported += times.length) <= mostPoints) return;
      throw new ModelError("model", "too large to simulate", `at most ${mostPoints} claims and shots on a path`);
    },
    mixing: (process, factor, from) => void found[process].mixings.push({ from, factor }),
  };
  const totals = new Float64Array(1);
  runPaths({ ...plan, reporter }, { seed, firstPath: path, count: 1 }, { totals }, 0);

  const allShots = found.flatMap(({ shots }, index) => ((plan.subjects[index] as Stream).isEcho ? [] : shots));
  const catastrophes = merge(allShots, 0);
  const times = plotTimes(
    streamsOf(tree).reduce((end, { horizon }) => Math.max(end, horizon), 0),
    merge(
      found.flatMap(({ shots }) => shots),
      0,
    ).times,
  );
  const values = new Float64Array(times.length);
  found.forEach(({ shots, mixings }, index) => {
    // Only a process that has run reports its multiplier.
    if (mixings.length === 0) return;
    const stream = plan.subjects[index] as Stream;
    // The parts that share catastrophes each respond to them. A shared event counts once.
    const responding = stream.lines && stream.kind !== "claims" ? stream.lines : [stream];
    const each = responding.map((part) => intensityOf(part, merge(shots), mixings));
    const at = (time: number): number => each.reduce((sum, of) => sum + of(time), 0);
    times.forEach((time, i) => (values[i] += time <= stream.horizon ? at(time) : 0));
  });
  const claims = merge(found.flatMap((points) => points.claims));
  return { total: totals[0], catastrophes, claims, intensity: { times, values } };
}
