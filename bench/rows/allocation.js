import { aggregateClaims, allocate, distortedMean, gamma, lognormal, poisson, portfolio, scaled } from "shotnoise";
import { assertAgree } from "../harness/tools.js";

const SEVERITIES = {
  lognormal: (i) => lognormal({ meanlog: i / 10, sdlog: 0.6 + i / 40 }),
  // Their transforms are elementary, so the total is at its cheapest.
  Erlang: (i) => gamma({ shape: 1 + (i % 4), rate: 5 / (5 + i) }),
};
const DISTORTIONS = { "TVaR 99%": { type: "tvar", parameter: 0.99 }, "a Wang price": { type: "wang", parameter: 0.3 } };

/** It is new each time, so that no cache helps. @param factor On the last line. */
function book(severityOf, factor) {
  const parts = Array.from({ length: 20 }, (_, i) =>
    aggregateClaims({ arrivals: poisson({ rate: 1 + i / 4 }), severity: severityOf(i), horizon: 1 }),
  );
  return portfolio({ parts: factor ? parts.with(19, scaled({ model: parts[19], factor })) : parts });
}

export const table = "Pricing";

export default Object.entries(SEVERITIES).flatMap(([family, severityOf]) =>
  Object.entries(DISTORTIONS).map(([price, distortion]) => ({
    name: `Allocation of ${price} to 20 ${family} lines`,
    against: "five times the total's price alone",
    target: 1,
    setup() {
      const priced = (factor) => distortedMean(book(severityOf, factor), distortion);
      const ours = () => allocate(book(severityOf), distortion);
      const peer = () => Array.from({ length: 5 }, () => priced());
      // A line's share is the slope of the price in that line's scale.
      const check = () => assertAgree(ours().parts[19], (priced(1.002) - priced(0.998)) / 0.004, { relative: 1e-4 });
      return { ours, peer, check };
    },
  })),
);
