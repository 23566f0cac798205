import { aggregateClaims, cox, decay, exponential, simulate } from "shotnoise";
import { simulateCoxTotals } from "../baselines/cox-simulation.js";
import { assertAgree } from "../harness/tools.js";

const HORIZON = 3;

/** At a `rate` of 4, these are the catastrophes of Jang's reinsurance example. */
function row(claims, rate, paths) {
  const terms = { rate, shotRate: 1, decay: 0.3, claimRate: 1, interest: 0.05 };
  const options = { paths, seed: 1 };
  return {
    name: `Simulated path of about ${claims} discounted Cox claims`,
    against: "the same in JS",
    target: 3,
    setup() {
      const model = aggregateClaims({
        arrivals: cox({
          rate,
          shots: exponential({ rate: terms.shotRate }),
          kernel: decay({ rate: terms.decay }),
        }),
        severity: exponential({ rate: terms.claimRate }),
        interest: terms.interest,
        horizon: HORIZON,
      });
      const ours = () => simulate(model, options).totals;
      const peer = () => simulateCoxTotals(terms, [HORIZON], options);
      return { ours, peer, per: paths, check: () => assertAgree(ours(), peer(), { relative: 1e-10 }) };
    },
  };
}

export const table = "Kernels";

export default [row(14, 4, 5000), row(140, 40, 500)];
