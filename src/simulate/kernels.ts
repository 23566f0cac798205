import { constantOf } from "../model/curves.js";
import { pathTo } from "../model/errors.js";
import type { Kernel } from "../model/types.js";
import { exp } from "../wasm/elementary.js";
import { responsesOf } from "../wasm/simulation.js";
import { timelineOf, type Timeline } from "./curves.js";
import { Records } from "./records.js";
import { gaussIntegral, tabulate } from "./table.js";

const [EXPONENTIAL, LINEAR, RATIONAL, VARYING_DECAY] = [0, 1, 2, 3];

/** A kernel, ready to simulate up to a horizon. */
export interface Response {
  /** The rate of a decay kernel. */
  readonly decay?: Timeline;
  write(records: Records): number;
  /** G, or else g, at `time` for a shot at each origin. */
  at(origins: ArrayLike<number>, time: number, cumulated: boolean): Float64Array;
}

/** For each time, the integral of g from then to the horizon. Unlike the integral from 0, it never underflows. */
function remainingResponse(rate: Timeline, path: string): number[] {
  const valueAt = (time: number, end: number, valueAtEnd: number): number => {
    const before = rate.integral(time);
    const g = (later: number): number => exp(before - rate.integral(later));
    return gaussIntegral(g, time, end) + g(end) * valueAtEnd;
  };
  const isTooWide = (from: number, to: number): boolean => rate.integral(to) - rate.integral(from) > 2;
  return tabulate({ valueAt, isTooWide, edges: rate.edges(), scale: 0, path }).record();
}

function fieldsOf(kernel: Kernel, decay: Timeline | undefined, path: string): (records: Records) => number[] {
  switch (kernel.type) {
    case "regimeSwitching":
      return () => [LINEAR, 0, 1, kernel.duration, kernel.level];
    case "linearResponse":
      return () => [LINEAR, kernel.immediate, (1 - kernel.immediate) / kernel.duration, kernel.duration, 0];
    case "exponentialResponse":
      return () => [EXPONENTIAL, kernel.immediate, 1 - kernel.immediate, kernel.rate, 1 / kernel.rate];
    case "rationalResponse":
      return () => [RATIONAL, kernel.immediate, 1 - kernel.immediate, kernel.halfTime, 0];
    case "decay": {
      const rate = constantOf(kernel.rate);
      if (rate !== undefined)
        return () => (rate < 1e-100 ? [LINEAR, 0, 1, 0, 1] : [EXPONENTIAL, 0, 1 / rate, rate, 1 / rate]);
      const remaining = remainingResponse(decay as Timeline, path);
      return (records) => [VARYING_DECAY, 0, 1, (decay as Timeline).write(records), records.add(remaining)];
    }
  }
}

export function responseOf(kernel: Kernel, horizon: number, path: string): Response {
  const ratePath = pathTo(path, "rate");
  const decay = kernel.type === "decay" ? timelineOf(kernel.rate, horizon, ratePath) : undefined;
  const fields = fieldsOf(kernel, decay, ratePath);
  const write = (records: Records): number => records.add(fields(records));
  const alone = new Records();
  const index = write(alone);
  const plan = alone.finish();
  return { decay, write, at: (origins, time, cumulated) => responsesOf(plan, index, origins, time, cumulated) };
}
