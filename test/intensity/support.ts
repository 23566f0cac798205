// A plain simulation of contagion, and a particle filter, which share no code with the package.
import type { Cox } from "../../src/index.js";

/** Numbers between 0 and 1, from Marsaglia's xorshift on 32 bits. */
export function randomFrom(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

/** Shots and excitations are exponential, with these means. */
export interface Plain {
  readonly rate: number;
  readonly shot: number;
  readonly decay: number;
  readonly baseline: number;
  readonly excitation: number;
}

export const coxOf = ({ rate, shot, decay, baseline, excitation }: Plain, rest: Partial<Cox> = {}): Cox => ({
  type: "cox",
  rate,
  shots: { type: "exponential", rate: 1 / shot },
  kernel: { type: "decay", rate: decay },
  baseline,
  ...(excitation > 0 && { excitation: { type: "exponential", rate: 1 / excitation } }),
  ...rest,
});

export const countOf = (arrivals: Cox, horizon = 1) => ({ type: "claimCount", arrivals, horizon }) as const;

/** Ogata's thinning. */
export function claimTimesOf(model: Plain, years: number, random: () => number, isConstant = false): number[] {
  const times: number[] = [];
  for (let [time, level] = [0, 0]; ;) {
    const bound = model.rate + model.baseline + level;
    const wait = -Math.log(random()) / bound;
    if ((time += wait) > years) return times;
    level *= Math.exp(-model.decay * wait);
    const pick = bound * random();
    if (pick < model.rate) level -= model.shot * Math.log(random());
    else if (pick < model.rate + model.baseline + level) {
      times.push(time);
      level += model.excitation * (isConstant ? 1 : -Math.log(random()));
    }
  }
}

/** The intensities at the end, in order, of particles that are resampled at each claim. */
export function particlesOf(model: Plain, years: number, claimTimes: readonly number[], count: number): Float64Array {
  const { rate, shot, decay, baseline, excitation } = model;
  const random = randomFrom(7);
  let levels = new Float64Array(count);
  [...claimTimes, years].forEach((end, index) => {
    const [span, isClaim] = [end - (claimTimes[index - 1] ?? 0), index < claimTimes.length];
    const weights = levels.map((before, i) => {
      let [level, added] = [before * Math.exp(-decay * span), 0];
      for (let lag = -Math.log(random()) / rate; lag < span; lag -= Math.log(random()) / rate) {
        const size = -shot * Math.log(random());
        level += size * Math.exp(-decay * lag);
        added += size;
      }
      levels[i] = level;
      return Math.exp((level - before - added) / decay) * (isClaim ? baseline + level : 1);
    });
    const step = weights.reduce((sum, weight) => sum + weight) / count;
    let [chosen, reached] = [0, weights[0]];
    levels = levels.map((_, i, all) => {
      while (reached < (i + 0.5) * step) reached += weights[++chosen];
      return all[chosen] - (isClaim ? excitation * Math.log(random()) : 0);
    });
  });
  return levels.map((level) => baseline + level).sort();
}

export function summaryOf(values: ArrayLike<number>): { mean: number; deviation: number; error: number } {
  const all = Array.from(values);
  const mean = all.reduce((sum, value) => sum + value) / all.length;
  const deviation = Math.sqrt(all.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (all.length - 1));
  return { mean, deviation, error: deviation / Math.sqrt(all.length) };
}
