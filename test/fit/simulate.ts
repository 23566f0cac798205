// A small simulator that shares nothing with the package.
import type { ClaimsRecord, Kernel } from "../../src/index.js";

export type Uniform = () => number;

/** Marsaglia's xorshift128, on (0, 1). */
export function uniforms(seed: number): Uniform {
  let [x, y, z, w] = [Math.imul(seed, 0x9e3779b1) | 1, 362436069, 521288629, 88675123];
  const next = () => {
    const t = x ^ (x << 11);
    [x, y, z, w] = [y, z, w, w ^ (w >>> 19) ^ t ^ (t >>> 8)];
    return ((w >>> 0) + 0.5) / 2 ** 32;
  };
  for (let i = 0; i < 40; i++) next();
  return next;
}

/** The points of a unit Poisson process up to `total`. */
export function poissonPoints(uniform: Uniform, total: number): number[] {
  const points: number[] = [];
  for (let point = -Math.log(uniform()); point < total; point -= Math.log(uniform())) points.push(point);
  return points;
}

export function cumulated(kernel: Kernel, lag: number): number {
  switch (kernel.type) {
    case "decay":
      return (1 - Math.exp(-Number(kernel.rate) * lag)) / Number(kernel.rate);
    case "regimeSwitching":
      return Math.min(lag, kernel.duration) + kernel.level * Math.max(lag - kernel.duration, 0);
    case "linearResponse":
      return kernel.immediate + (1 - kernel.immediate) * Math.min(lag / kernel.duration, 1);
    case "exponentialResponse":
      return kernel.immediate + (1 - kernel.immediate) * (1 - Math.exp(-kernel.rate * lag));
    case "rationalResponse":
      return kernel.immediate + ((1 - kernel.immediate) * lag) / (lag + kernel.halfTime);
  }
}

function lagAt(kernel: Kernel, value: number): number {
  if (kernel.type === "decay") return -Math.log(1 - Number(kernel.rate) * value) / Number(kernel.rate);
  if (kernel.type === "regimeSwitching") {
    return value <= kernel.duration ? value : kernel.duration + (value - kernel.duration) / kernel.level;
  }
  const share = Math.max(value - kernel.immediate, 0) / (1 - kernel.immediate);
  if (kernel.type === "linearResponse") return share * kernel.duration;
  return kernel.type === "rationalResponse"
    ? (kernel.halfTime * share) / (1 - share)
    : -Math.log(1 - share) / kernel.rate;
}

export interface Truth {
  kernel: Kernel;
  baseline: number;
  scale: number;
}

/** Claims up to `end` from catastrophes at these times, whose sizes are uniform from 0.5 to 1.5. */
export function simulateRecord(uniform: Uniform, truth: Truth, times: number[], end: number) {
  const { kernel, baseline, scale } = truth;
  const catastrophes = times.map((time) => ({ time, size: 0.5 + uniform() }));
  const claims = poissonPoints(uniform, baseline * end).map((point) => point / baseline);
  for (const { time, size } of catastrophes) {
    for (const point of poissonPoints(uniform, scale * size * cumulated(kernel, end - time))) {
      claims.push(time + lagAt(kernel, point / (scale * size)));
    }
  }
  return { catastrophes, claims, end } satisfies ClaimsRecord;
}

/** Schmidt's setting: each catastrophe is an observation of its own, here followed for two years. */
export const separateRecords = (uniform: Uniform, truth: Truth, count: number) =>
  Array.from({ length: count }, () => simulateRecord(uniform, truth, [0], 2));

/** One portfolio's history, in which catastrophes overlap. There is one a year on average. */
export function oneRecord(uniform: Uniform, truth: Truth, count: number) {
  const times = Array.from({ length: count }, () => count * uniform());
  return simulateRecord(uniform, truth, times, count);
}

export const TRUTHS: Truth[] = [
  { kernel: { type: "decay", rate: 4 }, baseline: 2, scale: 60 },
  { kernel: { type: "regimeSwitching", duration: 0.3, level: 0.002 }, baseline: 2, scale: 50 },
  { kernel: { type: "linearResponse", immediate: 0.3, duration: 0.5 }, baseline: 2, scale: 15 },
  { kernel: { type: "exponentialResponse", immediate: 0.2, rate: 5 }, baseline: 2, scale: 15 },
  { kernel: { type: "rationalResponse", immediate: 0.25, halfTime: 0.1 }, baseline: 2, scale: 15 },
];

/** The parameters by name. */
export function parametersOf({ kernel, baseline, scale }: Truth): Record<string, number> {
  const fields = Object.entries(kernel).filter(([name]) => name !== "type");
  return { baseline, scale, ...Object.fromEntries(fields) };
}
