import { aggregateClaims, cox, decay, exponential, simulate } from "shotnoise";
import { simulateCoxTotals } from "../baselines/cox-simulation.js";
import { assertAgree } from "../harness/tools.js";

/** The catastrophes of Jang's reinsurance example, over three years: about 14 claims a path. */
const TERMS = { rate: 4, shotRate: 1, decay: 0.3, claimRate: 1, interest: 0.05 };
const HORIZON = 3;
const OPTIONS = { paths: 5000, seed: 1 };

export default {
  name: "Simulation of discounted Cox claims, per path",
  against: "the same in JS",
  target: 3,
  setup() {
    const model = aggregateClaims({
      arrivals: cox({
        rate: TERMS.rate,
        shots: exponential({ rate: TERMS.shotRate }),
        kernel: decay({ rate: TERMS.decay }),
      }),
      severity: exponential({ rate: TERMS.claimRate }),
      interest: TERMS.interest,
      horizon: HORIZON,
    });
    const ours = () => simulate(model, OPTIONS).totals;
    const peer = () => simulateCoxTotals(TERMS, [HORIZON], OPTIONS);
    return { ours, peer, per: OPTIONS.paths, check: () => assertAgree(ours(), peer(), { relative: 1e-10 }) };
  },
};
