// Cox claims of several parts, set off by the same catastrophes. The parts share their nodes for the shots' times, so
// their layouts lie side by side in one matrix, and a shot acts through the sum of what it does in each part.
import type { Payout } from "../../model/payout.js";
import type { Cox } from "../../model/types.js";
import { Complexes, inScratch, mixStacked, stacked } from "../../wasm/complex.js";
import { exp } from "../../wasm/elementary.js";
import { affine, concatenated } from "../../wasm/vectors.js";
import { edgesBetween, geometric, once, total } from "../arithmetic.js";
import { combine } from "../estimate.js";
import { SumLaw } from "../laws/sum.js";
import { biasedBySize } from "../measure/biased.js";
import { jumpsOfMeasure, totalMass, wholeExponent, type Jumps } from "../measure/jumps.js";
import { massOf, momentOf, type Measure } from "../measure/measure.js";
import { paidMeasure } from "../measure/payout.js";
import { claimFactors } from "../sources/claims.js";
import { logOfNone, oneDraw, sumOfProcesses } from "./compose.js";
import { layoutOf, shotCutsOf, type Layout } from "./cox-layout.js";
import { claimTerms, driverOf, cumulantsOf, rowMomentsOf, shotRuns } from "./cox-timed.js";
import { coxOf, type CoxClaims } from "./cox.js";
import { byOrder, cumulantFromMoments } from "./cumulants.js";
import { LOG_COST, POISSON, THREE_DIGITS, type Driver, type Factor, type Process } from "./driver.js";
import type { Joint, Line, Sharing } from "./shared.js";

/** The rows of a layout before those of the shots' times. */
const [BASELINE, INITIAL, FIRST_SHOT] = [0, 1, 2];

interface Part {
  readonly cox: CoxClaims;
  readonly layout: Layout;
  /** Whether its claims are all alike, so that its layout has one column. */
  readonly isSteady: boolean;
}

/** The ages at time 0 of the shots that a stationary start remembers, and their rates. Each part forgets at its own pace. */
function pastNodes(all: readonly CoxClaims[], { rule }: Layout): { ages: Float64Array; rates: Float64Array } {
  const pasts = all.flatMap(({ shots }) => shots.past ?? []);
  if (pasts.length === 0) return { ages: new Float64Array(), rates: new Float64Array() };
  const [quickest, end] = [pasts.map(({ regular }) => regular?.force ?? 0), pasts.map(({ edges }) => edges[1])].map(
    (values) => Math.max(...values),
  );
  const edges = edgesBetween(0, end, geometric(0.5 / quickest, 1.5, 120));
  const onPanels = (f: (low: number, half: number) => Float64Array): Float64Array =>
    concatenated(edges.slice(1).map((high, i) => f(edges[i], (high - edges[i]) / 2)));
  const scale = (2 * (all[0].shots.rate.constant ?? 0)) / total(rule.weights);
  return {
    ages: onPanels((low, half) => affine(rule.nodes, half, low + half)),
    rates: onPanels((_, half) => affine(rule.weights, half * scale)),
  };
}

const rowsOf = ({ matrix, claimTimes: { length } }: Layout): Float64Array[] =>
  Array.from({ length: matrix.length / length }, (_, row) => matrix.subarray(row * length, (row + 1) * length));

function partsOf(all: readonly CoxClaims[]): Part[] {
  const layouts = all.map((cox) => layoutOf(cox, all.flatMap(shotCutsOf)));
  const { ages, rates } = pastNodes(all, layouts[0]);
  return all.map((cox, i) => {
    const [layout, force] = [layouts[i], cox.shots.past?.regular?.force ?? 0];
    const isSteady = cox.claims.nominal && cox.sizes.base !== undefined;
    const rows = rowsOf(layout).map((row) => (isSteady ? Float64Array.of(total(row)) : row));
    return {
      cox: { ...cox, shots: { ...cox.shots, past: undefined } },
      isSteady,
      layout: {
        ...layout,
        claimTimes: isSteady ? Float64Array.of(0) : layout.claimTimes,
        shotTimes: concatenated([layout.shotTimes, affine(ages, -1)]),
        shotRates: concatenated([layout.shotRates, rates]),
        matrix: concatenated([...rows, ...Array.from(ages, (age) => affine(rows[INITIAL], exp(-force * age)))]),
      },
    };
  });
}

const groupsOf = ({ cox, layout, isSteady }: Part): Jumps[] =>
  isSteady ? [jumpsOfMeasure(cox.sizes.at(0))] : claimTerms(cox, layout).map((term) => [term]);

function sideBySide(parts: readonly Part[]): Layout {
  const rows = parts.map(({ layout }) => rowsOf(layout));
  return {
    ...parts[0].layout,
    claimTimes: concatenated(parts.map(({ layout }) => layout.claimTimes)),
    matrix: concatenated(rows[0].flatMap((_, row) => rows.map((own) => own[row]))),
  };
}

/** @param keeps Which rows of the layouts bring claims. */
function processOf(all: readonly Part[], keeps: (row: number) => boolean = () => true): Process {
  const parts = all.map((part) => {
    const width = part.layout.claimTimes.length;
    const matrix = part.layout.matrix.map((weight, i) => (keeps(Math.floor(i / width)) ? weight : 0));
    return { ...part, layout: { ...part.layout, matrix } };
  });
  const [{ cox }, layout] = [parts[0], sideBySide(parts)];
  const moments = once(() => parts.map((part) => rowMomentsOf(part.cox, part.layout)));
  return {
    factors: once(() => {
      const [driver, jumps] = [driverOf(cox, layout), parts.flatMap(groupsOf)];
      return logOfNone(driver, jumps.map(totalMass)) < 0 ? [{ driver, jumps }] : [];
    }),
    cumulant: cumulantsOf(cox, layout, (row) => (order) => combine(moments().map((of) => [1, of(row)(order)]))),
    refinable: true,
    tabulated: parts.some((part) => part.cox.sizes.tabulated),
  };
}

/** The law of one jump of a compound Poisson sum, and the expected number of jumps. */
function jumpOf(sum: Process): { jump: Process; count: number } | undefined {
  const [factor] = sum.factors();
  if (!factor) return undefined;
  const { driver, jumps } = factor;
  const count = -logOfNone(driver, jumps.map(totalMass));
  const logOfSum = (exponents: readonly Complexes[], length: number): Complexes => {
    const log = Complexes.zeros(length);
    driver.addLogTransform(exponents, log);
    return log;
  };
  const one: Driver = {
    ...driver,
    addLogTransform: (exponents, target) => void target.addLog1p(logOfSum(exponents, target.length), 1 / ODDS / count),
    cost: driver.cost + LOG_COST,
    cancelsBelow: THREE_DIGITS,
  };
  const jump: Process = {
    ...sum,
    factors: () => [{ driver: one, jumps }],
    cumulant: (order, effort) =>
      cumulantFromMoments((n) => combine([[1 / ODDS / count, sum.cumulant(n, effort)]]), order),
  };
  return { jump, count: ODDS * count };
}
// The law is given an atom at 0, so that its transform keeps away from 0 and has a logarithm.
const ODDS = 2.5;

/** Each catastrophe, the known one at time 0 too, is one jump, and so is each claim of a baseline. */
function occurrencesOf(parts: readonly Part[], payout: Payout, sharing: Sharing): Process {
  const { effort } = parts[0].cox.claims.resolution;
  const lawOf = (process: Process): SumLaw => new SumLaw([process], [], sharing.tailIndex, effort);
  const shots = jumpOf(processOf(parts, (row) => row >= FIRST_SHOT));
  const jumps = [
    ...(shots ? jumpsOfMeasure(paidMeasure(lawOf(shots.jump).measure(), payout), shots.count) : []),
    ...parts.flatMap(({ cox, layout }) =>
      Array.from(layout.claimTimes, (time, j) =>
        layout.matrix[j] === 0 ? [] : jumpsOfMeasure(paidMeasure(cox.sizes.at(time), payout), layout.matrix[j]),
      ).flat(),
    ),
  ];
  const traits = { refinable: true, tabulated: true };
  const points: Process = {
    ...traits,
    factors: () => [{ driver: POISSON, jumps: [jumps] }],
    cumulant: (order) => combine(jumps.map(({ measure, weight }) => [weight, momentOf(measure, order)])),
  };
  const initial = processOf(parts, (row) => row === INITIAL);
  if (initial.factors().length === 0) return points;
  const measure = paidMeasure(lawOf(initial).measure(), payout);
  const first: Process = {
    ...traits,
    factors: () => [oneDraw(measure, Math.max(1 - massOf(measure), 0))],
    cumulant: byOrder((order) => cumulantFromMoments((n) => momentOf(measure, n), order)),
  };
  return sumOfProcesses([points, first]);
}

/**
 * Palm's formula: a claim of this part that is chosen in proportion to its worth, with all else that its catastrophe
 * brings. That shot is then weighted by its size.
 */
function chosenClaim(parts: readonly Part[], line: number): { factor: Factor; mean: number } {
  const [part, layout, others] = [parts[line], sideBySide(parts), parts.flatMap(groupsOf)];
  const { cox } = part;
  const at = (time: number): Measure => biasedBySize(cox.sizes.at(time));
  const own = groupsOf({ ...part, cox: { ...cox, sizes: { ...cox.sizes, at } } });
  const worths = claimFactors(cox.claims, part.layout.claimTimes);
  const matrix = part.layout.matrix.map((weight, i) => weight * worths[i % worths.length]);
  const masses = own.map(totalMass);
  const means = rowsOf({ ...part.layout, matrix }).map((row) => total(row.map((weight, j) => weight * masses[j])));
  const runs = shotRuns(cox, layout).map((run) => ({ ...run, measure: biasedBySize(run.measure) }));
  const weights = new Float64Array(means.length);
  [weights[BASELINE], weights[INITIAL]] = [1, cox.shots.initial];
  for (const { measure, first, rates } of runs) weights.set(affine(rates, massOf(measure)), FIRST_SHOT + first);
  const mean = total(weights.map((weight, row) => weight * means[row]));

  const addBlock = (exponents: readonly Complexes[], target: Complexes): void => {
    const z = mixStacked(layout.matrix, others.length, stacked(exponents.slice(0, others.length)));
    const lost = mixStacked(matrix, own.length, stacked(exponents.slice(others.length)));
    const [stride, exponent] = [z.length / means.length, mixStacked(weights, weights.length, lost)];
    for (const { measure, first, rates } of runs) {
      const rows = (all: Complexes): Complexes => all.slice((FIRST_SHOT + first) * stride, rates.length * stride);
      const cluster = wholeExponent(jumpsOfMeasure(measure), rows(z));
      const scaledRates = rates.map((rate, i) => rate * means[FIRST_SHOT + first + i]);
      exponent
        .add(mixStacked(scaledRates, rates.length, cluster))
        .add(mixStacked(rates, rates.length, Complexes.zeros(cluster.length).addProduct(cluster, rows(lost))), -1);
    }
    target.addLog1p(exponent, -1 / mean);
  };
  const whole = driverOf(cox, layout);
  const driver: Driver = {
    addLogTransform(exponents, target) {
      for (let start = 0; start < target.length; start += BLOCK) {
        const block = (all: Complexes): Complexes => all.slice(start, BLOCK);
        inScratch(() => addBlock(exponents.map(block), block(target)));
      }
    },
    logOfNone: (given) =>
      own.every((_, j) => given[others.length + j] === masses[j])
        ? -Infinity
        : logOfNone({ ...driver, logOfNone: undefined }, given),
    cost: 2 * whole.cost + LOG_COST,
    inner: runs.flatMap(({ measure, rates }) => jumpsOfMeasure(measure, total(rates))),
    cancelsBelow: THREE_DIGITS,
  };
  return { factor: { driver, jumps: [...others, ...own] }, mean };
}
// Points of a transform that are taken at once, so that their rows stay in the cache.
const BLOCK = 128;

export function sharedCatastrophes(lines: readonly Line<Cox>[], sharing: Sharing): Joint {
  const all = lines.map(({ arrivals, claims }) => coxOf(arrivals, claims));
  if (all[0].shots.end === 0) return { process: sumOfProcesses([]), biasedBy: () => ({ factors: [], mean: 0 }) };
  const parts = partsOf(all);
  const process = sharing.occurrences ? occurrencesOf(parts, sharing.occurrences, sharing) : processOf(parts);
  return {
    process,
    biasedBy(line) {
      const { factor, mean } = chosenClaim(parts, line);
      return { factors: [...process.factors(), factor], mean };
    },
  };
}
