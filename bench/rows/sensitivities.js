import {
  aggregateClaims,
  gamma,
  lognormal,
  mixedPoisson,
  poisson,
  portfolio,
  quantile,
  sensitivities,
} from "shotnoise";
import { assertAgree } from "../harness/tools.js";

/** Ten parameters. It is new each time, so that no cache helps. */
function book(rate = 4) {
  const property = aggregateClaims({
    arrivals: poisson({ rate }),
    severity: lognormal({ meanlog: 1, sdlog: 1.1 }),
    horizon: 1,
  });
  const liability = aggregateClaims({
    arrivals: mixedPoisson({ rate: 3, shape: 4 }),
    severity: gamma({ shape: 2.2, rate: 0.5 }),
    interest: 0.04,
    horizon: 1,
  });
  return portfolio({ parts: [property, liability] });
}

export const table = "Pricing";

export default {
  name: "Sensitivities of a 99.5% quantile to ten parameters",
  against: "five times the quantile alone",
  target: 1,
  setup() {
    const ours = () => sensitivities(book(), { type: "quantile", at: 0.995 });
    const peer = () => Array.from({ length: 5 }, () => quantile(book(), 0.995));
    function check() {
      const difference = (quantile(book(4.004), 0.995) - quantile(book(3.996), 0.995)) / 0.008;
      assertAgree(ours().derivatives["parts[0].arrivals.rate"], difference, { relative: 1e-5 });
    }
    return { ours, peer, check, warmup: 100 };
  },
};
