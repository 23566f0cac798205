// What a size that is made of others costs, next to a plain one.
import * as sn from "shotnoise";
import { assertAgree } from "../harness/tools.js";

const PERIODS = [5, 10, 25, 50, 100, 250, 500, 1000];
const QUERIES = [
  { type: "returnPeriod", at: PERIODS },
  { type: "tvar", at: PERIODS.map((period) => 1 - 1 / period) },
];

const size = () => sn.lognormal({ meanlog: 1, sdlog: 1.2 });
const claims = (severity, rate = 10) => sn.aggregateClaims({ arrivals: sn.poisson({ rate }), severity, horizon: 1 });
const limited = (model) => sn.excessOfLoss({ model, retention: 0, limit: 40 });
const tableOf = (model) => sn.evaluate({ model, queries: QUERIES }).results;

function splice() {
  const body = { type: "truncated", model: size(), below: 20 };
  const tail = { type: "singlePareto", shape: 2.5, min: 20 };
  return { type: "mixture", components: [body, tail], weights: [0.95, 0.05] };
}

function row(name, make, against, makePeer, target) {
  function check() {
    const [{ value }] = tableOf(make());
    assertAgree(sn.survival(make(), value, { method: "lattice" }), 1 / PERIODS[0], { relative: 1e-5 });
  }
  const setup = () => ({ ours: () => tableOf(make()), peer: () => tableOf(makePeer()), check });
  return { name: `Exceedance table of ${name}`, against, target, setup };
}

const besideLayer = (name, make) => row(name, make, "a layer on the same claims", () => limited(claims(size())), 0.5);

export const table = "Sizes made of others";

export default [
  besideLayer("claims with a policy limit", () => claims(limited(size()))),
  besideLayer("a share of claims", () => claims({ type: "scaled", model: size(), factor: 0.3 })),
  besideLayer("spliced claims", () => claims(splice())),
  row(
    "a compound inside a compound",
    () => claims(claims(size(), 2), 5),
    "a plain compound",
    () => claims(size()),
    0.1,
  ),
];
