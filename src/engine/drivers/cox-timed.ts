// Cox claims whose worth depends on their time. With d(s) the Laplace exponent of a claim at time s, a shot at τ acts
// through z(τ) = θ·∫ d(s) dG(s − τ), and the log transform is −θ·∫ baseline·d − ∫ rate(τ)·E[1 − exp(−shot·z(τ))] dτ.
// Both d and z are taken as polynomials on panels of time, so each integral is a fixed row of weights.
import { Complexes, inScratch, mixStacked, stacked } from "../../wasm/complex.js";
import { once, power } from "../arithmetic.js";
import { combine, exact, type Estimate } from "../estimate.js";
import { costOfJumps, jumpsOfMeasure, wholeExponent, type Jumps, type Term } from "../measure/jumps.js";
import { momentOf, type Measure } from "../measure/measure.js";
import { subdivide } from "../mesh.js";
import { claimFactors } from "../sources/claims.js";
import { jumpsOf } from "../sources/jumps-of.js";
import { scaleMixtureOnNodes } from "../sources/scale-mixture.js";
import { sameSizes } from "../sources/slices.js";
import { momentOfSource } from "../sources/source.js";
import { FACTOR, isFlat } from "../sources/time-panels.js";
import type { CoxClaims } from "./cox.js";
import { layoutOf, type Layout } from "./cox-layout.js";
import { byOrder, composed, type Sequence } from "./cumulants.js";
import type { Driver, Process } from "./driver.js";

// Claims discounted below this share are too small for their kinks to show.
const FAINT = 0.01;
// The numbers in a block of the transform, which then stays in the cache.
const BLOCK = 1 << 15;

/** The worth of a claim at each node. */
export function claimTerms({ claims, sizes }: CoxClaims, { claimEdges, claimTimes, rule }: Layout): Term[] {
  const sample = (times: Float64Array): Float64Array[] => [times, claimFactors(claims, times)];
  const panels = subdivide(claimEdges, sample, () => undefined);
  const largest = Math.max(...panels.map((panel) => panel.peak(FACTOR)));
  return panels.flatMap((panel, index) => {
    const times = claimTimes.subarray(index * rule.nodes.length, (index + 1) * rule.nodes.length);
    const [measures, factors] = [Array.from(times, sizes.at), claimFactors(claims, times)];
    const [{ atoms, kinks }, moves] = [measures[0], !isFlat(panel)];
    const isSharp = atoms.areFew && atoms.count + kinks.length > 0 && panel.peak(FACTOR) > FAINT * largest;
    const isSteady = measures.every((measure) => measure === measures[0]);
    if (moves && isSharp && isSteady) return scaleMixtureOnNodes(measures[0], panel, rule);
    const atNodes =
      moves || !(isSteady || measures.every((measure) => sameSizes(measure.atoms.sorted.values, atoms.sorted.values)));
    return measures.map((measure, node) => ({
      measure,
      factor: factors[moves ? node : 0],
      weight: 1,
      atNodes: atNodes && measure.atoms.count > 0,
    }));
  });
}

/** The runs of shot times that have the same sizes, each with its rates. */
export function shotRuns(
  { shots }: CoxClaims,
  { shotTimes, shotRates }: Layout,
): { measure: Measure; first: number; rates: Float64Array }[] {
  const measures = Array.from(shotTimes, shots.sizes.at);
  const firsts = measures.flatMap((measure, i) => (measure === measures[i - 1] ? [] : i));
  return firsts
    .map((first, run) => ({ measure: measures[first], first, rates: shotRates.subarray(first, firsts[run + 1]) }))
    .filter(({ rates }) => rates.some((rate) => rate !== 0));
}

export function driverOf(cox: CoxClaims, layout: Layout): Driver {
  const { past, initial } = cox.shots;
  const { claimTimes, shotTimes, matrix } = layout;
  const [runs, remembered] = [shotRuns(cox, layout), past ? jumpsOf(past, 0) : []];
  const shotJumps: Jumps = runs.flatMap(({ measure, rates }) =>
    jumpsOfMeasure(
      measure,
      rates.reduce((sum, rate) => sum + rate),
    ),
  );
  const addBlock = (exponents: readonly Complexes[], target: Complexes): void => {
    const stack = stacked(exponents);
    const [z, stride] = [mixStacked(matrix, exponents.length, stack), stack.length / exponents.length];
    const rows = (first: number, count = 1): Complexes => z.slice(first * stride, count * stride);
    target
      .add(rows(0), -1)
      .add(rows(1), -initial)
      .add(wholeExponent(remembered, rows(1)), -1);
    for (const { measure, first, rates } of runs) {
      const each = wholeExponent(jumpsOfMeasure(measure), rows(first + 2, rates.length));
      target.add(mixStacked(rates, rates.length, each), -1);
    }
  };
  const width = 2 * Math.max(Math.floor(BLOCK / (claimTimes.length + shotTimes.length) / 2), 32);
  return {
    addLogTransform(exponents, target) {
      for (let start = 0; start < target.length; start += width)
        inScratch(() =>
          addBlock(
            exponents.map((exponent) => exponent.slice(start, width)),
            target.slice(start, width),
          ),
        );
    },
    cost:
      matrix.length / 2 +
      runs.reduce((cost, { measure, rates }) => cost + rates.length * costOfJumps(jumpsOfMeasure(measure)), 0),
    inner: [...shotJumps, ...remembered],
    endless: cox.claims.timeline.endless,
  };
}

/** For each row of the layout, the derivatives at 0 of its z, as a function of the argument of the moment generating function. */
export function rowMomentsOf({ claims, sizes }: CoxClaims, { claimTimes, matrix }: Layout): (row: number) => Sequence {
  const factors = claimFactors(claims, claimTimes);
  const known: Estimate[][] = [];
  const ofOrder = (order: number): Estimate[] => {
    const moments = Array.from(claimTimes, (time, j) =>
      combine([[power(factors[j], order), momentOf(sizes.at(time), order)]]),
    );
    const worst = Math.max(...moments.map(({ value, error }) => (value > 0 && value < Infinity ? error / value : 0)));
    const infinite = moments.some(({ value }) => value === Infinity);
    const columns = moments.flatMap(({ value }) => [infinite ? 1 : value, 0]);
    const { re } = inScratch(() => mixStacked(matrix, moments.length, Complexes.of(columns)).read());
    return Array.from({ length: re.length / 2 }, (_, row) => {
      const value = re[2 * row];
      return infinite && value > 0 ? exact(Infinity) : { value, error: Math.abs(value) * worst, method: "quadrature" };
    });
  };
  return (row) => (order) => (known[order] ??= ofOrder(order))[row];
}

export function cumulantsOf(cox: CoxClaims, layout: Layout, ofRow: (row: number) => Sequence): Sequence {
  const { past, initial } = cox.shots;
  return byOrder((order) => {
    const fromShots = shotRuns(cox, layout).flatMap(({ measure, first, rates }) => {
      const moment = byOrder((n) => momentOf(measure, n));
      return Array.from(rates, (rate, i) => [rate, composed(moment, ofRow(first + i + 2), order)] as const);
    });
    const fromPast = past
      ? composed(
          byOrder((n) => momentOfSource(past, n)),
          ofRow(1),
          order,
        )
      : exact(0);
    return combine([[1, ofRow(0)(order)], [initial, ofRow(1)(order)], [1, fromPast], ...fromShots]);
  });
}

export function timedCoxProcess(cox: CoxClaims): Process {
  const { initial } = cox.shots;
  const layout = once(() => layoutOf(cox));
  const cumulants = once(() => cumulantsOf(cox, layout(), rowMomentsOf(cox, layout())));
  return {
    factors: once(() => {
      const { matrix, claimTimes, shotRates } = layout();
      const hasBaseline = matrix.subarray(0, claimTimes.length).some((weight) => weight !== 0);
      if (!hasBaseline && initial === 0 && shotRates.every((rate) => rate === 0)) return [];
      return [{ driver: driverOf(cox, layout()), jumps: claimTerms(cox, layout()).map((term) => [term]) }];
    }),
    cumulant: (order) => cumulants()(order),
    refinable: true,
    tabulated: cox.sizes.tabulated,
  };
}
