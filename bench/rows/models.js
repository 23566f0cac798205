// What one quantile costs on a new model of each kind, the slow kinds included.
import { readFileSync } from "node:fs";
import * as sn from "shotnoise";
import { assertAgree, median } from "../harness/tools.js";

const LEVEL = 0.995;
const year = (arrivals, severity, interest) => sn.aggregateClaims({ arrivals, severity, interest, horizon: 1 });
const frechet = (interest) => year(sn.poisson({ rate: 4 }), sn.frechet({ location: 5, scale: 10, shape: 2 }), interest);
const layer = (model) => sn.excessOfLoss({ model, retention: 20, limit: 30 });

function cox(interest, shots = sn.exponential({ rate: 1 })) {
  const arrivals = sn.cox({ rate: 4, shots, kernel: sn.decay({ rate: 0.3 }) });
  return year(arrivals, sn.lognormal({ meanlog: 0, sdlog: 1 }), interest);
}

const example = (name) => sn.readEventLossTable(readFileSync(new URL(`../../examples/data/${name}`, import.meta.url)));

const MODELS = {
  "discounted Fréchet claims": () => frechet(0.05),
  "a layer on Fréchet claims": () => layer(frechet(0)),
  "a layer on discounted Fréchet claims": () => layer(frechet(0.05)),
  "Cox claims": () => cox(0),
  "Cox claims with Pareto shots": () => cox(0, sn.pareto({ shape: 1.8, scale: 1 })),
  "discounted Cox claims": () => cox(0.05),
  "200 events with uncertainty": () => example("events-uncertain.csv"),
  "200 events of fixed size": () => example("events.csv"),
};

export const table = "One quantile of each kind of model";

export default Object.entries(MODELS).map(([name, make]) => ({
  name: `${LEVEL} quantile of ${name}`,
  unit: "ms",
  figure({ quick }) {
    const [times, end] = [[], performance.now() + (quick ? 0 : 800)];
    let value;
    do {
      const start = performance.now();
      value = sn.quantile(make(), LEVEL);
      times.push(performance.now() - start);
    } while (performance.now() < end);
    assertAgree(sn.survival(make(), value), 1 - LEVEL, { relative: 0.02 });
    return median(times);
  },
}));
