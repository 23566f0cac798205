// Short ways to write the models that these tests share.
import * as sn from "../../src/index.js";
import { MORE } from "./statistics.js";

export const totalsOf = (model: sn.Model, paths = 30_000, seed = 7): Float64Array =>
  sn.simulate(model, { paths: MORE * paths, seed }).totals;

export const EXPONENTIAL = sn.exponential({ rate: 0.5 });
export const GAMMA = sn.gamma({ shape: 2, rate: 1.5 });
export const SEASONS = sn.seasonal({ mean: 3, amplitude: 0.8, period: 1, peak: 0.7 });
export const STEPS = sn.steps({ times: [0.4, 1.1], values: [1, 0, 5] });

export const KERNELS = [
  sn.decay({ rate: 0.9 }),
  sn.regimeSwitching({ duration: 0.6, level: 0.25 }),
  sn.linearResponse({ immediate: 0.3, duration: 0.8 }),
  sn.exponentialResponse({ immediate: 0.2, rate: 1.7 }),
  sn.rationalResponse({ immediate: 0.1, halfTime: 0.5 }),
];

export const SHOTS = { rate: 2, shots: GAMMA, kernel: KERNELS[0] };

export const coxWith = (fields: Partial<sn.Fields<sn.Cox>> = {}): sn.Cox => sn.cox({ ...SHOTS, ...fields });

/** By default, 3 Poisson claims a year of mean 2, over 1.5 years. */
export const claimsWith = (fields: Partial<sn.Fields<sn.AggregateClaims>> = {}): sn.AggregateClaims =>
  sn.aggregateClaims({ arrivals: sn.poisson({ rate: 3 }), severity: EXPONENTIAL, horizon: 1.5, ...fields });

export const countOf = (arrivals: sn.Arrivals, start = 0): sn.ClaimCount =>
  sn.claimCount({ arrivals, start, horizon: 1.5 });
