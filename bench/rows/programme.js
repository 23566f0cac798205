// The net of a programme, beside a simulation of 1,000,000 years in JavaScript. Each call starts from plain data.
import assert from "node:assert/strict";
import { evaluate } from "shotnoise";
import { exceedanceTable, simulateNet } from "../baselines/programme.js";
import { uniforms } from "../harness/tools.js";

const PERIODS = [2, 5, 10, 25, 50, 100, 200, 250, 500, 1000];
const YEARS = 1_000_000;

const yearOf = (rate, severity) => ({
  type: "aggregateClaims",
  arrivals: { type: "poisson", rate },
  severity,
  horizon: 1,
});
const pareto = () => yearOf(5, { type: "pareto", shape: 1.8, scale: 4 });

function events() {
  const random = uniforms(30_000);
  const column = (draw) => Float64Array.from({ length: 30_000 }, draw);
  const values = column(() =>
    Math.exp(0.5 + 1.5 * Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random())),
  );
  const rates = column(random);
  const total = rates.reduce((sum, rate) => sum + rate);
  return yearOf(5, { type: "discrete", values, weights: rates.map((rate) => rate / total) });
}

const towerOf = (terms) => [10, 20, 40, 80, 160].map((retention) => ({ retention, limit: retention, ...terms }));
const netOf = (model, covers) => ({ type: "programme", model, covers, side: "retained" });

/** Each of our errors must be within half a unit of a fifth digit, and a hundredth of the simulation's. */
function tableRow(name, target, modelOf, covers, tolerance) {
  return {
    name,
    against: "1,000,000 years in JS",
    target,
    setup({ quick }) {
      const [model, years] = [modelOf(), quick ? YEARS / 10 : YEARS];
      const job = { model: netOf(model, covers), queries: [{ type: "returnPeriod", at: PERIODS }], tolerance };
      const ours = () => evaluate(job).results;
      const peer = () => exceedanceTable(simulateNet(model, covers, years), PERIODS);
      const check = () => {
        const simulated = peer();
        ours().forEach(({ value, error }, i) => {
          assert(Math.abs(value - simulated[i].value) <= 5 * simulated[i].error, `at ${PERIODS[i]} years`);
          assert(error <= Math.min(5e-5 * value, (3 * simulated[i].error) / 100), `the error at ${PERIODS[i]} years`);
        });
      };
      return { ours, peer, check };
    },
  };
}

/** The second layer sees what the first leaves, so the order of the claims matters. */
const inuring = {
  name: "A programme that must be simulated: the chance of a net above 50, to the same standard error",
  against: "1,000,000 years in JS",
  target: 3,
  setup({ quick }) {
    const [model, years, amount] = [pareto(), quick ? YEARS / 10 : YEARS, 50];
    const covers = [
      { retention: 10, limit: 10, reinstatements: [1], share: 0.9, stage: 1 },
      { retention: 10, limit: 30, reinstatements: [1], stage: 2 },
    ];
    const peer = () => simulateNet(model, covers, years).reduce((count, net) => count + (net > amount), 0) / years;
    const simulated = (paths) =>
      evaluate({
        model: netOf(model, covers),
        queries: [{ type: "survival", at: amount }],
        method: "simulation",
        paths,
      }).results[0];
    const chance = peer();
    const wanted = 3 * Math.sqrt((chance * (1 - chance)) / years);
    let paths = 10_000;
    while (simulated(paths).error > wanted) paths = Math.round(1.1 * paths);
    const check = () => assert(Math.abs(simulated(paths).value - chance) < 2 * wanted);
    return { ours: () => simulated(paths), peer, check, setting: `ours takes ${paths.toLocaleString("en-US")}` };
  },
};

export const table = "Programmes";

export default [
  tableRow("Net exceedance table of five layers with no yearly terms", 100, pareto, towerOf({}), 1e-5),
  tableRow("The same with a reinstatement each, on Pareto claims", 1, pareto, towerOf({ reinstatements: [1] }), 1e-5),
  // The net of a table is a staircase, on which a promise of 1e-5 takes many seconds.
  tableRow("The same on a table of 30,000 events", 1, events, towerOf({ reinstatements: [1] })),
  inuring,
];
