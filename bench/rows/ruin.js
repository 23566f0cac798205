import { evaluate, mean, ruinProbability } from "shotnoise";
import { exponential, normal } from "../baselines/cat-bond.js";
import { simulateRuin } from "../baselines/ruin.js";
import { DESK_JOBS } from "../desk/jobs.js";
import { assertAgree } from "../harness/tools.js";

const desk = DESK_JOBS.find(({ name }) => name === "Lognormal claims");
const expected = mean(desk.model);
const { meanlog, sdlog } = desk.model.severity;

const ultimate = {
  name: "Ultimate ruin at 100 levels of capital",
  against: `our own job "${desk.name}"`,
  target: 1 / 5,
  setup() {
    const capital = Array.from({ length: 100 }, (_, level) => (level * expected) / 20);
    const terms = { capital, premiumRate: 1.2 * expected };
    let model;
    // A new copy for each call, so that no cache helps.
    const reset = () => (model = structuredClone(desk.model));
    const ours = () => ruinProbability(model, terms);
    function check() {
      reset();
      const { probability, error } = ours();
      assertAgree(probability[0], 1 / 1.2, { relative: 1e-10 });
      probability.forEach((value, level) => assertAgree(error[level], 0, { absolute: 1e-8 * value }));
    }
    return { ours, peer: () => evaluate({ model, queries: desk.queries }), reset, check, warmup: 1000 };
  },
};

function finite(name, written, drawClaim, terms) {
  return {
    name: `Ruin ${name}, eight digits`,
    against: "100,000 paths in JS",
    target: 20,
    fullRunOnly: written.arrivals.rate > 20,
    setup() {
      const ours = () => ruinProbability(structuredClone(written), terms);
      const peer = () => simulateRuin(written.arrivals.rate, drawClaim, terms, 100_000);
      function check() {
        const [exact, simulated] = [ours(), peer()];
        assertAgree(exact.error, 0, { absolute: 1e-8 * exact.probability });
        assertAgree(exact.probability, simulated.probability, { absolute: 6 * simulated.standardError });
      }
      return { ours, peer, check, warmup: 1000 };
    },
  };
}

const light = { ...desk.model, arrivals: { type: "poisson", rate: 11 }, severity: { type: "exponential", rate: 0.5 } };

export const table = "Ruin";

export default [
  ultimate,
  finite("within a year of 11 exponential claims", light, () => 2 * exponential(), {
    capital: 10,
    premiumRate: 26,
    horizon: 1,
  }),
  finite("within a year of 60 lognormal claims", desk.model, () => Math.exp(meanlog + sdlog * normal()), {
    capital: expected,
    premiumRate: 1.2 * expected,
    horizon: 1,
  }),
];
