// Random models with exact answers, by kind. Each takes a source of uniform numbers.
import {
  atom,
  binomialCounts,
  blend,
  excessOver,
  ExactLaw,
  gammaLaw,
  limitedExponential,
  negativeBinomialCounts,
  poissonCounts,
  tableLaw,
} from "./exact-laws.js";

const node = (type, fields) => ({ type, ...fields });
const claims = (arrivals, severity, more) => node("aggregateClaims", { arrivals, severity, horizon: 1, ...more });
const poisson = (rate) => node("poisson", { rate });
const gamma = (shape) => node("gamma", { shape, rate: 1 });
const fixed = (values, weights) => node("discrete", { values, ...(weights && { weights }) });

const spread = (random, low, high) => low * (high / low) ** random();
const pick = (random, items) => items[Math.floor(random() * items.length)];
const shares = (random, count) => {
  const weights = Array.from({ length: count }, () => 0.05 + random() ** 2);
  return weights.map((weight) => weight / weights.reduce((a, b) => a + b));
};

/** Arrivals of about this mean, and the probabilities of their counts. */
function counted(random, mean) {
  const [shape, size, zero] = [spread(random, 2, 30), Math.ceil(mean * spread(random, 1.2, 5)), pick(random, [0, 0.3])];
  const modified = (counts) => counts.map((mass, n) => (n ? ((1 - zero) * mass) / -Math.expm1(-mean) : zero));
  return pick(random, [
    () => [poisson(mean), poissonCounts(mean)],
    () => [poisson(node("steps", { times: [0.3], values: [mean / 0.6, mean / 1.4] })), poissonCounts(mean)],
    () => [node("mixedPoisson", { rate: mean, shape }), negativeBinomialCounts(mean, shape)],
    () => [node("mixedPoisson", { rate: mean, shape, period: 0.25 }), negativeBinomialCounts(mean, 4 * shape)],
    () => [node("binomial", { size, probability: mean / size }), binomialCounts(size, mean / size)],
    () => [node("zeroModified", { arrivals: poisson(mean), zero }), modified(poissonCounts(mean))],
    () => [
      node("countTable", { values: [1, size] }),
      Array.from({ length: size + 1 }, (_, n) => (+(n === 1) + +(n === size)) / 2),
    ],
  ])();
}

function compoundOf(random, mean, [severity, law]) {
  const [arrivals, counts] = counted(random, mean);
  return [claims(arrivals, severity), law.compound(counts)];
}

const gammaSize = (shape) => [gamma(shape), gammaLaw(shape)];
const together = (parts) => [
  node("portfolio", { parts: parts.map(([model]) => model) }),
  parts.map(([, law]) => law).reduce((a, b) => a.plus(b)),
];
const poissonOf = (rate, [severity, law]) => [claims(poisson(rate), severity), law.compound(poissonCounts(rate))];

function table(random, pay) {
  const [count, top, rate] = [Math.round(spread(random, 80, 500)), spread(random, 2e4, 1.5e5), spread(random, 0.1, 8)];
  const [slope, grain] = [spread(random, 0.2, 0.8), pick(random, [1, 1, 10, 100])];
  const values = Array.from({ length: count }, () => {
    const loss = spread(random, top / 300, top);
    return random() < 0.9 ? grain * Math.ceil(loss / grain) : Math.ceil(loss);
  });
  const raw = values.map((loss) => (0.2 + random()) * loss ** -slope);
  const weights = raw.map((weight) => weight / raw.reduce((a, b) => a + b));
  const [model, paid] = pay(claims(poisson(rate), fixed(values, weights)), top);
  const kept = values.map((loss, i) => [paid(loss), rate * weights[i]]).filter(([loss]) => loss > 0);
  const law = tableLaw(
    kept.map(([loss]) => loss),
    kept.map(([, own]) => own),
    Math.ceil(top * (3 + rate)),
  );
  return [model, law, [0.3, 0.1, 0.01, 1e-3]];
}

export const KINDS = {
  "Gamma claims": (random) => compoundOf(random, spread(random, 0.01, 1000), gammaSize(spread(random, 0.2, 300))),
  "A few fixed sizes"(random) {
    const values = Array.from(
      { length: pick(random, [1, 2, 3]) },
      () => +spread(random, 1, 60).toFixed(pick(random, [0, 1, 5])),
    );
    const weights = shares(random, values.length);
    return compoundOf(random, spread(random, 0.05, 1.5), [fixed(values, weights), blend(weights, values.map(atom))]);
  },
  "Gamma claims beside atoms"(random) {
    const [size, least] = [+spread(random, 1, 1000).toFixed(1), +spread(random, 1, 50).toFixed(1)];
    const atoms = pick(random, [
      () => poissonOf(spread(random, 1e-3, 2), [fixed([size]), atom(size)]),
      () => [fixed([least, least + size]), blend([0.5, 0.5], [atom(least), atom(least + size)])],
    ])();
    return together([compoundOf(random, spread(random, 0.3, 10), gammaSize(spread(random, 0.3, 5))), atoms]);
  },
  "Claims with a limit"(random) {
    const [limit, rate, retention] = [spread(random, 0.7, 5), spread(random, 0.1, 2), pick(random, [0, 1])];
    const law = limitedExponential(limit).compound(poissonCounts(rate * Math.exp(-retention)));
    const layer = (model) => node("excessOfLoss", { model, retention, limit });
    return [
      pick(random, [layer(claims(poisson(rate), gamma(1))), claims(poisson(rate), layer(gamma(1)))]),
      law,
      [0.3, 0.1, 0.01, 1e-3, 1e-5],
    ];
  },
  "A change of a week or two"(random) {
    const [start, weeks, horizon, rate] = [
      spread(random, 0.5, 7),
      spread(random, 0.02, 0.04),
      spread(random, 8, 30),
      spread(random, 0.1, 1),
    ];
    const severity = (time) => gamma(time > start && time < start + weeks ? 20 : 1);
    const [, law] = together([
      poissonOf(rate * (horizon - weeks), gammaSize(1)),
      poissonOf(rate * weeks, gammaSize(20)),
    ]);
    return [claims(poisson(rate), severity, { horizon }), law];
  },
  "A total as a size"(random) {
    const [inner, law] = compoundOf(random, spread(random, 0.3, 3), gammaSize(pick(random, [0.5, 1, 2])));
    const some = law.terms.filter(([, shape]) => shape > 0);
    const above = some.reduce((sum, [mass]) => sum + mass, 0);
    // A condition makes the engine tabulate the inner law, which it otherwise takes by its transform.
    const given = [node("truncated", { model: inner, above: 0 }), blend([1 / above], [new ExactLaw(some)])];
    return poissonOf(spread(random, 0.1, 3), pick(random, [[inner, law], given]));
  },
  "Stop losses in a portfolio"(random) {
    const line = () => {
      const rate = spread(random, 1, 20);
      const [[model, law], retention] = [poissonOf(rate, gammaSize(1)), rate * spread(random, 0.6, 1.6)];
      return [node("stopLoss", { model, retention }), excessOver(law, retention)];
    };
    return together([line(), pick(random, [line, () => poissonOf(spread(random, 0.01, 3), gammaSize(3))])()]);
  },
  "An event table": (random) => table(random, (model) => [model, (loss) => loss]),
  "A layer on an event table": (random) =>
    table(random, (model, top) => {
      const [retention, limit] = [
        Math.round(top * spread(random, 0.01, 0.2)),
        Math.round(top * spread(random, 0.1, 0.5)),
      ];
      const [side, ceded] = [
        pick(random, ["ceded", "retained"]),
        (loss) => Math.min(Math.max(loss - retention, 0), limit),
      ];
      return [
        node("excessOfLoss", { model, retention, limit, side }),
        side === "ceded" ? ceded : (loss) => loss - ceded(loss),
      ];
    }),
};
