import { aggregateClaims, cox, decay, esscher, exponential, priceCatBond } from "shotnoise";
import { simulateCatBond } from "../baselines/cat-bond.js";
import { assertAgree } from "../harness/tools.js";

const MODEL = { rate: 4, shotRate: 1, decay: 0.3, claimRate: 1, theta: 1.1, gamma: -0.1 };
const TERMS = { trigger: 80, coupon: 0.02, recovery: 0.19, interest: 0.03 };
const paymentTimes = Array.from({ length: 12 }, (_, quarter) => (quarter + 1) / 4);

/** On a new model, so that no cache helps. */
function ours() {
  const arrivals = cox({
    rate: MODEL.rate,
    shots: exponential({ rate: MODEL.shotRate }),
    kernel: decay({ rate: MODEL.decay }),
    initial: "stationary",
  });
  const claims = aggregateClaims({ arrivals, severity: exponential({ rate: MODEL.claimRate }), horizon: 3 });
  return priceCatBond(esscher({ model: claims, theta: MODEL.theta, gamma: MODEL.gamma }), { ...TERMS, paymentTimes });
}

export const table = "Pricing";

export default {
  name: "Three-year quarterly Cox CAT bond, eight digits",
  against: "100,000 paths in JS",
  target: 100,
  setup() {
    const peer = () => simulateCatBond(MODEL, { ...TERMS, period: 0.25, periods: 12 }, 100_000);
    function check() {
      const [exact, simulated] = [ours(), peer()];
      assertAgree(exact.error, 0, { absolute: 1e-8 * exact.price });
      assertAgree(exact.price, simulated.price, { absolute: 6 * simulated.standardError });
    }
    // Our side is mostly JavaScript, which V8 optimises only after some hundreds of calls.
    return { ours, peer, check, warmup: 2000 };
  },
};
