// Runs as it is in Node and in a page, and returns every number as its 64 bits.

function bitsOf(number) {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, number);
  return view.getBigUint64(0).toString(16).padStart(16, "0");
}

const exactly = (result) =>
  JSON.stringify(result, (_, value) =>
    typeof value === "number" ? bitsOf(value) : ArrayBuffer.isView(value) ? Array.from(value) : value,
  );

const CLAIMS = {
  type: "aggregateClaims",
  arrivals: {
    type: "cox",
    rate: { type: "seasonal", mean: 2, amplitude: 0.5, period: 1, peak: 0.7 },
    shots: { type: "gamma", shape: 2, rate: 0.5 },
    kernel: { type: "decay", rate: 3 },
  },
  severity: { type: "lognormal", meanlog: 0, sdlog: 1 },
  interest: 0.05,
  horizon: 2,
};

function fitArrivals(api) {
  const kernel = api.exponentialResponse({ immediate: 0.2, rate: 5 });
  const arrivals = api.cox({ rate: 2, shots: api.exponential({ rate: 0.05 }), kernel, baseline: 3 });
  const { catastrophes, claims } = api.simulatePath(api.claimCount({ arrivals, horizon: 10 }), { seed: 1 });
  const shots = Array.from(catastrophes.times, (time, i) => ({ time, size: catastrophes.sizes[i] }));
  return api.fitArrivals({ catastrophes: shots, claims: claims.times, end: 10 }, { kernel: "exponentialResponse" });
}

function transform(api) {
  const [re, im] = [1, 2].map((seed) => api.simulate(CLAIMS.severity, { paths: 1000, seed }).totals);
  api.fft(re, im);
  return { re, im };
}

/** Each takes the exports of both entries and an input, and returns results by name. */
const SUITES = {
  reference: (api, cases) =>
    cases.map(({ id, model, call, args }) => [id, model ? api[call](model, ...args) : api[call](...args)]),
  jobs: (api, jobs) => Object.entries(jobs).map(([name, job]) => [name, api.evaluate(job)]),
  fits: (api, losses) => [
    ["losses", api.fitLosses(api.readLosses(losses))],
    ["arrivals", fitArrivals(api)],
  ],
  simulations: (api) => [
    ["totals", api.simulate(CLAIMS, { paths: 20_000, seed: 7 })],
    ["path", api.simulatePath(CLAIMS, { seed: 7, path: 3 })],
    ["transform of draws", transform(api)],
  ],
  table: (api, events) => [["quantile", api.quantile(api.readEventLossTable(events), [0.9, 0.995])]],
};

export const run = (api, suite, input) => SUITES[suite](api, input).map(([name, result]) => [name, exactly(result)]);
