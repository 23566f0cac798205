// Cox arrivals with an excitation or a history, as streams whose claims the simulator follows one by one.
import { resolutionFor } from "../engine/laws/refined.js";
import { momentOf } from "../engine/measure/measure.js";
import { excitationOf, pastOf, pendingOf, scaleOf } from "../engine/intensity/past.js";
import { decayOf } from "../model/dynamics.js";
import { pathTo } from "../model/errors.js";
import { NO_LOADING } from "../model/resolved.js";
import type { Cox, Discrete, Model } from "../model/types.js";
import { exp, expm1 } from "../wasm/elementary.js";
import type { Claims } from "./arrivals.js";
import { cellsOf, type Points } from "./cells.js";
import { timelineOf } from "./curves.js";
import { UNIT } from "./laws.js";
import { FADED } from "./limits.js";
import { measureOf, severityAt } from "./measure.js";
import { shotStream, streamOf, type Stream } from "./streams.js";
import type { Tree } from "./tree.js";

export interface Contagion {
  readonly theta: number;
  readonly scale: number;
  readonly excitation?: Model;
  /** The law of the number of claims pending at time 0, and the rate at which each comes. */
  readonly pending?: Discrete;
  readonly decay: number;
  /** Whether the shots before time 0 were watched, so that only those that showed no claim are drawn. */
  readonly watched: boolean;
  /** About how many claims come in all, for each that comes directly. */
  readonly growth: number;
}

// The filter's level of resolution, far finer than a sample can show.
const LEVEL = 1;

export function contagionTree(arrivals: Cox, { process, terms, sizes, sizesPath, path }: Claims): Tree {
  const { loading } = process;
  const { theta, constantGamma, paths } = loading;
  const { history, baseline = 0 } = arrivals;
  const dynamics = { arrivals, loading, resolution: resolutionFor(undefined, LEVEL), path };
  const excitation = excitationOf(dynamics, process.model.horizon === "perpetual");
  const [scale, decay] = [scaleOf(arrivals), decayOf(arrivals) ?? 0];
  const law = typeof sizes === "function" ? severityAt(sizes, sizesPath) : sizes;
  const windows = [{ from: terms.start, to: terms.horizon, law, claims: theta * scale, added: 0 }];
  const common = { ...terms, windows, claimSizes: sizes };
  const shots = shotStream("catastrophes", { ...arrivals, initial: 0 }, process, common, path);
  const feedback = excitation ? theta * momentOf(excitation, 1).value : 0;
  const net =
    feedback - (terms.horizon > 0 ? (shots.response?.decay?.integral(terms.horizon) ?? 0) / terms.horizon : 0);
  const growth = 1 + (feedback * (expm1(Math.min(net * terms.horizon, 600)) / net || terms.horizon)) / 2;
  const contagion = { theta, scale, excitation: excitation && arrivals.excitation, decay, watched: false, growth };

  const isStationary = arrivals.initial === "stationary" && !history;
  const earliest = -FADED / (decay - feedback);
  const fromPast = (stream: Stream): Stream => ({
    ...stream,
    contagion,
    cells: isStationary ? [...cellsOf(stream.points, earliest, 0), ...stream.cells] : stream.cells,
  });
  const known = typeof arrivals.initial === "number" ? arrivals.initial * exp(-decay * (history?.years ?? 0)) : 0;
  const parts = [fromPast({ ...shots, initial: known })];
  if (baseline !== 0) {
    const ratePath = pathTo(path, "baseline");
    const points = { sizes: UNIT, sizesPath, rate: timelineOf(baseline, terms.horizon, ratePath), factor: theta };
    // Claims before a count's start excite those after it.
    parts.push(fromPast(streamOf("claims", { ...common, start: 0, response: shots.response }, points, 0, ratePath)));
  }
  if (history) {
    const { least, masses } = pendingOf(dynamics, history);
    const pending = {
      type: "discrete",
      values: Array.from(masses, (_, k) => least + k),
      weights: [...masses],
    } as const;
    const points: Points = {
      ...shots.points,
      rate: timelineOf(pastOf(dynamics, history).rate, terms.horizon, pathTo(path, "rate")),
      measure: measureOf({ ...NO_LOADING, constantGamma, paths }),
    };
    const cells = cellsOf(points, -Math.min(history.years, FADED / decay), 0);
    parts.push({ ...shots, points, cells, delayed: undefined, contagion: { ...contagion, pending, watched: true } });
  }
  return { kind: "sum", parts };
}
