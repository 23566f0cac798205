import {
  aggregateClaims,
  claimCount,
  cox,
  decay,
  exponential,
  lognormal,
  mean,
  quantile,
  simulatePath,
} from "shotnoise";
import { simulatedQuantile } from "../baselines/contagion.js";
import { assertAgree, median } from "../harness/tools.js";

const MODEL = { rate: 1, shot: 8, decay: 3, baseline: 2, excitation: 1.25, claim: 4 };
const withMean = (size) => exponential({ rate: 1 / size });
const arrivalsOf = (fields) =>
  cox({
    rate: MODEL.rate,
    shots: withMean(MODEL.shot),
    kernel: decay({ rate: MODEL.decay }),
    baseline: MODEL.baseline,
    ...fields,
  });

/** On a new model, so that no cache helps. */
function ours() {
  const arrivals = arrivalsOf({ excitation: withMean(MODEL.excitation) });
  return quantile(aggregateClaims({ arrivals, severity: withMean(MODEL.claim), horizon: 1 }), 0.995);
}

/** The milliseconds from the first `count` claims of a simulated path to the mean of the year after them. */
function timeOfFilter(fields, count, { quick }) {
  const yearly = mean(claimCount({ arrivals: arrivalsOf({ ...fields, initial: "stationary" }), horizon: 1 }));
  const { times } = simulatePath(claimCount({ arrivals: arrivalsOf(fields), horizon: 50 + (1.5 * count) / yearly }), {
    seed: 1,
  }).claims;
  const history = { years: times[count], claimTimes: times.subarray(0, count) };
  return median(
    Array.from({ length: quick ? 1 : 5 }, () => {
      const start = performance.now();
      mean(claimCount({ arrivals: arrivalsOf({ ...fields, history }), horizon: 1 }));
      return performance.now() - start;
    }),
  );
}

const EXCITED = { excitation: withMean(MODEL.excitation) };
const STORMS = { rate: 2, shots: lognormal({ meanlog: 5, sdlog: 1 }) };

export const table = "Pricing";

export default [
  {
    name: "Quantile of self-exciting claims, eight digits",
    against: "100,000 paths in JS",
    target: 20,
    setup() {
      const peer = () => simulatedQuantile(MODEL, 0.995, 100_000);
      return { ours, peer, check: () => assertAgree(ours(), peer(), { relative: 0.04 }), warmup: 1500 };
    },
  },
  {
    name: "A mean after a history of 10,000 self-exciting claims",
    unit: "ms",
    atMost: 1000,
    figure: (options) => timeOfFilter(EXCITED, 10_000, options),
  },
  {
    name: "The same, after lognormal storms of 80 claims each",
    unit: "ms",
    atMost: 1000,
    figure: (options) => timeOfFilter(STORMS, 10_000, options),
  },
  {
    name: "The filter's time for 20,000 claims, over that for 2,000",
    unit: "×",
    atMost: 12,
    figure: (options) => timeOfFilter(EXCITED, 20_000, options) / timeOfFilter(EXCITED, 2000, options),
  },
];
