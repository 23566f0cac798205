// How each type of arrivals is simulated. A new one is a line here, and a count law also a sampler in assembly/.
import { ModelError, pathTo } from "../model/errors.js";
import type { Process } from "../model/resolved.js";
import type { Arrivals, Cox, CountTable, MixedPoisson, Poisson, SeverityInTime, ZeroModified } from "../model/types.js";
import { sum } from "../model/severity.js";
import { byPeriod, type Points } from "./cells.js";
import { contagionTree } from "./contagion.js";
import { timelineOf } from "./curves.js";
import { martingaleWeight, measureOf, severityAt } from "./measure.js";
import { shotStream, streamOf, type Count, type Stream, type Terms } from "./streams.js";
import type { Tree } from "./tree.js";
import { typicalSize } from "./typical.js";

/** Claims, apart from how they arrive. */
export interface Claims {
  readonly process: Process;
  readonly terms: Terms;
  readonly sizes: SeverityInTime;
  readonly sizesPath: string;
  /** Of the arrivals. */
  readonly path: string;
  /** Whether a path with no claim will be thrown away. */
  readonly given?: boolean;
}

/** Each period is a cell of its own. */
const MOST_PERIODS = 100_000;

function poissonStream({ rate: curve }: Poisson | MixedPoisson, claims: Claims, drawsDelays = true): Stream {
  const { process, terms, sizes, sizesPath } = claims;
  const { loading } = process;
  const ratePath = pathTo(claims.path, "rate");
  const rate = timelineOf(curve, terms.horizon, ratePath);
  const martingale =
    loading.premiumRate === undefined ? undefined : martingaleWeight(loading, rate, sizes, process.path);
  const points: Points = {
    sizes,
    sizesPath,
    rate: martingale ? timelineOf(1, terms.horizon, ratePath) : rate,
    breaks: martingale && rate.edges(),
    factor: loading.psi,
    measure: measureOf(loading, terms.interest, -1, martingale),
  };
  return streamOf("claims", terms, points, drawsDelays ? curve : 0, ratePath);
}

/** The expected number of points, if one is given and they are so few that it should be looked for directly. */
function rareMass({ cells }: Stream, { given }: Claims): number {
  return given && cells.length === 1 && cells[0].mass < 1 ? cells[0].mass : 0;
}

function poisson(arrivals: Poisson, claims: Claims): Tree {
  const stream = poissonStream(arrivals, claims);
  const given = rareMass(stream, claims);
  return given > 0 ? { ...stream, count: { sampler: "poisson", mean: 1, given } } : stream;
}

function mixedPoisson(arrivals: MixedPoisson, claims: Claims): Tree {
  const { shape = 1, mixing, period = Infinity } = arrivals;
  const { horizon } = claims.terms;
  if (horizon / period > MOST_PERIODS)
    throw new ModelError(pathTo(claims.path, "period"), period, `at least ${horizon / MOST_PERIODS}, to be simulated`);
  // A period's multiplier acts on the claims that are seen in it, whenever they occurred.
  const whole = poissonStream(arrivals, claims, period >= horizon);
  const stream = period >= horizon ? whole : { ...whole, cells: byPeriod(whole.cells, whole.points.rate, period) };
  const count: Count = mixing
    ? { sampler: "mixing", law: mixing, mean: typicalSize(mixing) }
    : { sampler: "gammaMixing", parameters: [shape], mean: 1, given: rareMass(stream, claims) };
  return { ...stream, count };
}

function cox(arrivals: Cox, { process, terms, sizes, sizesPath, path }: Claims): Tree {
  const { theta } = process.loading;
  const law = typeof sizes === "function" ? severityAt(sizes, sizesPath) : sizes;
  const windows = [{ from: terms.start, to: terms.horizon, law, claims: theta * (arrivals.scale ?? 1), added: 0 }];
  const shots = shotStream("catastrophes", arrivals, process, { ...terms, windows, claimSizes: sizes }, path);
  const { baseline = 0 } = arrivals;
  if (baseline === 0) return shots;
  const baselinePath = pathTo(path, "baseline");
  const points = { sizes, sizesPath, rate: timelineOf(baseline, terms.horizon, baselinePath), factor: theta };
  return { kind: "sum", parts: [streamOf("claims", terms, points, baseline, baselinePath), shots] };
}

/** A count law belongs to the whole horizon, so the claims before a count's start are drawn too, and then dropped. */
const fromTimeZero = (terms: Terms): Terms =>
  terms.start > 0 ? { ...terms, start: 0, droppedBefore: terms.start, counted: false } : terms;

/** So many claims, at independent uniform times. */
function counted(count: Count, { terms, sizes, sizesPath, path }: Claims): Stream {
  const { horizon } = terms;
  const points = { sizes, sizesPath, rate: timelineOf(horizon > 0 ? 1 / horizon : 0, horizon, path), factor: 1 };
  const law = typeof sizes === "function" ? severityAt(sizes, sizesPath) : sizes;
  return { ...fromTimeZero(terms), kind: "claims", points, cells: [{ from: 0, to: horizon, mass: 1, law }], count };
}

function countTable({ values, weights }: CountTable, claims: Claims): Tree {
  const shares = values.map((value, index) => (claims.given && value === 0 ? 0 : (weights?.[index] ?? 1)));
  const mean = sum(values.map((value, index) => value * shares[index])) / sum(shares);
  return counted({ sampler: "table", law: { type: "discrete", values, weights: shares }, mean }, claims);
}

function zeroModified({ arrivals, zero }: ZeroModified, claims: Claims): Tree {
  if (zero === 1) return counted({ sampler: "binomial", parameters: [0, 0], mean: 0 }, claims);
  const path = pathTo(claims.path, "arrivals");
  const inner = claimsTree(arrivals, { ...claims, terms: fromTimeZero(claims.terms), path, given: true });
  const condition = { zero: claims.given ? 0 : zero, above: -Infinity, below: Infinity, hasClaim: true, path };
  return { kind: "given", parts: [inner], condition };
}

const TREES: { readonly [A in Arrivals as A["type"]]: (arrivals: A, claims: Claims) => Tree } = {
  poisson,
  mixedPoisson,
  cox: (arrivals, claims) => (arrivals.excitation || arrivals.history ? contagionTree : cox)(arrivals, claims),
  binomial({ size, probability }, claims) {
    const mean = size * probability;
    return counted(
      { sampler: "binomial", parameters: [size, probability], mean, given: claims.given && mean < 1 ? mean : 0 },
      claims,
    );
  },
  countTable,
  zeroModified,
};

export const claimsTree = (arrivals: Arrivals, claims: Claims): Tree =>
  (TREES[arrivals.type] as (arrivals: Arrivals, claims: Claims) => Tree)(arrivals, claims);
