// The net of a programme, year by year, in plain JavaScript: typed arrays, no allocation in the loop, an inlined
// generator, counts by a table, and events by Walker's alias method.

/** xoshiro128+, whose top 32 bits are enough for a uniform here. */
function uniformsFrom(seed) {
  const state = Int32Array.of(seed, 0x9e3779b9, 0x243f6a88, 0xb7e15162);
  const next = () => {
    const result = (state[0] + state[3]) >>> 0;
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = (state[3] << 11) | (state[3] >>> 21);
    return (result + 0.5) / 4294967296;
  };
  for (let i = 0; i < 20; i++) next();
  return next;
}

function aliasSampler({ values, weights }, uniform) {
  const count = values.length;
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const kept = Float64Array.from(weights, (weight) => (weight * count) / total);
  const [own, other, small, large] = [Float64Array.from(values), Float64Array.from(values), [], []];
  kept.forEach((share, i) => (share < 1 ? small : large).push(i));
  while (small.length > 0 && large.length > 0) {
    const [taker, giver] = [small.pop(), large.at(-1)];
    other[taker] = own[giver];
    if ((kept[giver] -= 1 - kept[taker]) < 1) small.push(large.pop());
  }
  return () => {
    const i = (uniform() * count) | 0;
    return uniform() < kept[i] ? own[i] : other[i];
  };
}

function samplerOf(severity, uniform) {
  if (severity.type === "discrete") return aliasSampler(severity, uniform);
  const { scale, shape } = severity;
  return () => scale * (Math.exp(-Math.log(uniform()) / shape) - 1);
}

function poissonCdf(rate) {
  const sums = [Math.exp(-rate)];
  for (let n = 1, term = sums[0]; sums[n - 1] < 1 - 1e-12; n++) sums.push(sums[n - 1] + (term *= rate / n));
  return Float64Array.from(sums);
}

/** Poisson claims of a Pareto law or a table, with covers on each claim that are listed in the order of their stages. */
export function simulateNet({ arrivals, severity }, covers, years, seed = 1) {
  const uniform = uniformsFrom(seed);
  const [claim, counts] = [samplerOf(severity, uniform), poissonCdf(arrivals.rate)];
  const column = (of) => Float64Array.from(covers, of);
  const retentions = column(({ retention = 0 }) => retention);
  const limits = column(({ limit = Infinity }) => limit);
  const shares = column(({ share = 1 }) => share);
  const deductibles = column(({ aggregateDeductible = 0 }) => aggregateDeductible);
  const caps = column(({ limit, reinstatements }) => (reinstatements ? (reinstatements.length + 1) * limit : Infinity));
  const startsStage = column(({ stage }, i) => +(stage !== covers[i - 1]?.stage));
  const lowest = Math.min(...retentions);
  const [used, nets] = [new Float64Array(covers.length), new Float64Array(years)];
  for (let year = 0; year < years; year++) {
    for (let j = 0; j < used.length; j++) used[j] = -deductibles[j];
    let total = 0;
    for (let n = 0, level = uniform(); level > counts[n]; n++) {
      let net = claim();
      for (let j = 0, subject = net; net > lowest && j < used.length; j++) {
        if (startsStage[j]) subject = net;
        if (subject <= retentions[j]) continue;
        const before = used[j];
        used[j] += Math.min(subject - retentions[j], limits[j]);
        net -= shares[j] * Math.max(Math.min(used[j], caps[j]) - Math.max(before, 0), 0);
      }
      total += net;
    }
    nets[year] = total;
  }
  return nets;
}

/** The losses at these return periods, and the standard error of each, from the ranks about it. */
export function exceedanceTable(nets, periods) {
  nets.sort();
  return periods.map((period) => {
    const rank = Math.round(nets.length * (1 - 1 / period));
    const spread = Math.round(Math.sqrt((nets.length / period) * (1 - 1 / period)));
    return { value: nets[rank], error: (nets[rank + 2 * spread] - nets[rank - 2 * spread]) / 4 };
  });
}
