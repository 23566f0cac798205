// What a pricing desk asks for, on made-up tables and books.
import { uniforms } from "../harness/tools.js";

const year = (arrivals, severity, interest) => ({
  type: "aggregateClaims",
  horizon: 1,
  arrivals: typeof arrivals === "number" ? { type: "poisson", rate: arrivals } : arrivals,
  severity,
  ...(interest && { interest }),
});
const lognormal = (meanlog, sdlog) => ({ type: "lognormal", meanlog, sdlog });
const ceded = (model, limit, retention) => ({ type: "excessOfLoss", model, limit, retention });
const net = (model, limit, retention) => ({ ...ceded(model, limit, retention), side: "retained" });
const portfolio = (parts) => ({ type: "portfolio", parts });

/** Five events a year, in no order, with losses in whole units. The larger an event, the rarer it tends to be. */
function eventTable(events) {
  const random = uniforms(events);
  const values = Array.from({ length: events }, () => Math.round(2e4 * 25_000 ** random()));
  const rates = values.map((loss) => (0.2 + random()) / Math.sqrt(loss));
  const total = rates.reduce((sum, rate) => sum + rate);
  return year(5, { type: "discrete", values, weights: rates.map((rate) => rate / total) });
}

function exceedance(periods) {
  const at = periods.map((period) => 1 - 1 / period);
  return ["quantile", "tvar"].map((type) => ({ type, at }));
}

/** Each layer runs from one of the amounts to the next. */
function tower(amounts, reinstatements) {
  const layers = amounts.slice(1).map((top, i) => ({ retention: amounts[i], limit: top - amounts[i], reinstatements }));
  return [{ type: "priceTower", layers }];
}

const TABLE = exceedance([5, 10, 20, 50, 100, 200, 500, 1000]);
const BOND = {
  type: "priceCatBond",
  attachment: 2e8,
  exhaustion: 3.5e8,
  coupon: 0.015,
  paymentTimes: Array.from({ length: 12 }, (_, quarter) => (quarter + 1) / 4),
};
const PARETO = { type: "pareto", shape: 1.9, scale: 3e5 };
const STORMS = { type: "cox", rate: 3, shots: { type: "exponential", rate: 0.05 }, kernel: { type: "decay", rate: 3 } };

const catalogue = eventTable(30_000);
const fire = year(12, PARETO);
const line = (i) =>
  ceded(
    year({ type: "mixedPoisson", rate: 8 + 4 * i, shape: 12 }, lognormal(10, 1.1 + i / 15)),
    5e5 * (2 + (i % 3)),
    0,
  );
const protectedLine = (rate) => ({
  type: "stopLoss",
  side: "retained",
  model: year(rate, lognormal(10, 1.1)),
  limit: 3e4 * rate,
  retention: 6e4 * rate,
});

/** `digits` is the accuracy of the row. It is less where numpy's reference cannot vouch for six. */
export const DESK_JOBS = [
  { name: "200 events", model: eventTable(200), digits: 4 },
  { name: "3,000 events", model: eventTable(3000), digits: 5 },
  { name: "30,000 events", model: catalogue, digits: 5 },
  { name: "30,000 events, net of a layer", model: net(catalogue, 6e7, 2.5e7), digits: 5 },
  {
    name: "30,000 events, tower of five layers",
    model: catalogue,
    queries: tower([1e7, 2e7, 4e7, 8e7, 15e7, 3e8], [1]),
  },
  { name: "30,000 events, quarterly CAT bond", model: catalogue, queries: [BOND] },
  { name: "Lognormal claims", model: year(60, lognormal(9, 1.8)) },
  { name: "Pareto claims, net of a layer", model: net(fire, 3_150_000, 787_500) },
  { name: "Pareto claims, tower of four layers", model: fire, queries: tower([1e6, 2e6, 5e6, 1e7, 2.5e7], [1, 0.5]) },
  { name: "Pareto claims, discounted", model: year(12, PARETO, 0.04) },
  { name: "15 lines with limits", model: portfolio(Array.from({ length: 15 }, (_, i) => line(i))) },
  {
    name: "3 lines, two net of stop losses",
    model: portfolio([protectedLine(9), protectedLine(14), year(20, lognormal(9.5, 1.2))]),
  },
  { name: "Cox claims", model: year(STORMS, lognormal(11, 1.2)) },
  { name: "Cox claims, discounted layer", model: ceded(year(STORMS, lognormal(11, 1.2), 0.04), 2e6, 1e5), digits: 5 },
].map((job) => ({ queries: TABLE, digits: 6, ...job }));
