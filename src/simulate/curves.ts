// Curves with their integrals. They share nothing with the engine's, so that each checks the other, but
// for a delay whose law only the engine can give.
import { curveOf } from "../engine/time/curves.js";
import { constantOf } from "../model/curves.js";
import { ModelError, pathTo } from "../model/errors.js";
import type { Curve, Delayed, Seasonal, Steps } from "../model/types.js";
import { seasonalAt } from "../wasm/simulation.js";
import { componentsOf, isNested } from "./components.js";
import { delayedIntegral } from "./delays.js";
import type { Records } from "./records.js";
import { edgesWithin, Table, tabulate } from "./table.js";

const [CONSTANT, SEASONAL] = [0, 1];
/** A function is first sampled on this many pieces, so a feature narrower than a thousandth of them all can be missed. */
const FIRST_PIECES = 128;
const MOST_PERIODS = 100_000;

/** A curve from time 0 to some end. Only a constant goes back before 0. */
export interface Timeline {
  at(time: number): number;
  /** From time 0. */
  integral(time: number): number;
  /** The least and the greatest integral at the times between these two. */
  integralRange(from: number, to: number): [number, number];
  /** Times from 0 to the end, between which the curve is as smooth as a low polynomial. */
  edges(): readonly number[];
  write(records: Records): number;
}

const spaced = (from: number, to: number, steps: number): number[] =>
  Array.from({ length: steps + 1 }, (_, i) => (i === steps ? to : from + (i / steps) * (to - from)));

function rangeOf(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

function constantLine(value: number, end: number): Timeline {
  return {
    at: () => value,
    integral: (time) => value * time,
    integralRange: (from, to) => rangeOf([value * from, value * to]),
    edges: () => [0, end],
    write: (records) => records.add([CONSTANT, value]),
  };
}

function seasonalLine(curve: Seasonal, end: number, path: string): Timeline {
  // Only the phase of the peak matters, and a far peak would cost the cosine its digits.
  const wave = { ...curve, peak: curve.peak % curve.period };
  const { mean, amplitude, period, peak } = wave;
  const integral = (time: number): number => seasonalAt(wave, time, true);
  return {
    at: (time) => seasonalAt(wave, time, false),
    integral,
    integralRange(from, to) {
      // A trend plus a wave has its extremes in the first period and the last.
      const span = Math.min(period, to - from);
      const times = amplitude <= 1 ? [from, to] : [...spaced(from, from + span, 512), ...spaced(to - span, to, 512)];
      return rangeOf(times.map(integral));
    },
    edges() {
      if (end <= MOST_PERIODS * period) return spaced(0, end, Math.ceil((2 * end) / period));
      throw new ModelError(pathTo(path, "period"), period, `at least ${end / MOST_PERIODS}, to be simulated here`);
    },
    write: (records) => records.add([SEASONAL, mean, amplitude, period, peak]),
  };
}

/** The tables are made when they are first needed. */
function tableLine(make: () => { values: Table; integrals: Table }, probes: number): Timeline {
  let made: ReturnType<typeof make> | undefined;
  const tables = (): ReturnType<typeof make> => (made ??= make());
  const integral = (time: number): number => tables().integrals.at(time);
  return {
    at: (time) => tables().values.at(time),
    integral,
    integralRange(from, to) {
      const edges = edgesWithin(from, to, tables().integrals.edges);
      return rangeOf(edges.slice(1).flatMap((edge, i) => spaced(edges[i], edge, probes).map(integral)));
    },
    edges: () => tables().integrals.edges,
    write: (records) => records.add(tables().integrals.record()),
  };
}

function stepLine({ times, values }: Steps, end: number): Timeline {
  const edges = edgesWithin(0, end, times);
  const skipped = times[0] === 0 ? 1 : 0;
  const table = new Table(
    edges,
    edges.slice(1).map((_, i) => [values[i + skipped]]),
  );
  return tableLine(() => ({ values: table, integrals: table.integral() }), 1);
}

function functionLine(curve: (time: number) => number, end: number, path: string, signed: boolean): Timeline {
  const valueAt = (time: number): number => {
    const value = curve(time);
    if (Number.isFinite(value) && (signed || value >= 0)) return value;
    throw new ModelError(`${path}(${time})`, value, signed ? "a finite number" : "a finite number, 0 or more");
  };
  const edges = spaced(0, end, FIRST_PIECES);
  const scale = edges.reduce((sum, time) => sum + Math.abs(valueAt(time)), 0) / FIRST_PIECES;
  const values = tabulate({ valueAt, edges, scale, path });
  return { ...tableLine(() => ({ values, integrals: values.integral() }), 16), at: valueAt };
}

function delayedLine(curve: Delayed, end: number, path: string): Timeline {
  const line = tableLine(() => {
    const delay = componentsOf(curve.delay);
    if (delay.laws.some(isNested)) {
      const { at, breaks } = curveOf(curve, end, path);
      const edges = edgesWithin(0, end, [...breaks, ...spaced(0, end, FIRST_PIECES)]);
      const values = tabulate({
        valueAt: (time) => at(Float64Array.of(time))[0],
        edges,
        scale: at(Float64Array.of(end))[0],
        path,
      });
      return { values, integrals: values.integral() };
    }
    const integrals = delayedIntegral(timelineOf(curve.rate, end, pathTo(path, "rate")), delay, end, path);
    return { values: integrals.slope(), integrals };
  }, 1);
  return { ...line, at: (time) => Math.max(line.at(time), 0) };
}

/**
 * @param path What to call the curve in an error.
 * @param signed Whether a function may return a negative number.
 */
export function timelineOf(curve: Curve, end: number, path: string, signed = false): Timeline {
  const constant = constantOf(curve);
  if (typeof curve === "number" || constant !== undefined || end === 0) return constantLine(constant ?? 0, end);
  if (typeof curve === "function") return functionLine(curve, end, path, signed);
  if (curve.type === "seasonal") return seasonalLine(curve, end, path);
  return curve.type === "steps" ? stepLine(curve, end) : delayedLine(curve, end, path);
}
