// Cox claims whose worth depends on their time. With d(s) the deficit of a claim at time s, a shot at τ acts through
// z(τ) = θ·∫ d(s) dG(s − τ), and the log transform is −θ·∫ baseline·d − ∫ rate(τ)·E[1 − exp(−shot·z(τ))] dτ.
// Both d and z are taken as polynomials on panels of time, so each integral is a fixed row of weights.
import { complexSum, mixRows, type Complexes } from "../../wasm/vectors.js";
import { once, power } from "../arithmetic.js";
import { combine, exact, type Estimate } from "../estimate.js";
import { costOfJumps, wholeDeficit, type Jumps, type Term } from "../measure/jumps.js";
import { momentOf } from "../measure/measure.js";
import { nodesOf, subdivide } from "../mesh.js";
import { claimFactors } from "../sources/claims.js";
import { jumpsOf } from "../sources/jumps-of.js";
import { sameSizes } from "../sources/slices.js";
import { smearedOnNodes } from "../sources/smeared.js";
import { FEW_ATOMS, momentOfSource } from "../sources/source.js";
import { FACTOR, isFlat } from "../sources/spells.js";
import type { CoxClaims } from "./cox.js";
import { layoutOf } from "./cox-layout.js";
import { byOrder, composed, type Part } from "./part.js";

// Claims discounted below this share are too small for their kinks to show.
const FAINT = 0.01;

/** The worth of a claim at each node. */
function claimTerms({ claims, sizes }: CoxClaims, edges: readonly number[]): Term[] {
  const sample = (times: Float64Array): Float64Array[] => [times, claimFactors(claims, times)];
  const spells = subdivide(edges, sample, () => undefined);
  const largest = Math.max(...spells.map((spell) => spell.peak(FACTOR)));
  return spells.flatMap((spell) => {
    const measures = Array.from(nodesOf([spell.low, spell.high]), sizes.at);
    const [{ atoms, kinks }, moves] = [measures[0], !isFlat(spell)];
    const sharp = atoms.values.length <= FEW_ATOMS && atoms.values.length + kinks.length > 0;
    if (
      moves &&
      sharp &&
      spell.peak(FACTOR) > FAINT * largest &&
      measures.every((measure) => measure === measures[0])
    ) {
      return smearedOnNodes(measures[0], spell);
    }
    const blurred = moves || !measures.every((measure) => sameSizes(measure.atoms.values, atoms.values));
    return measures.map((measure, node) => ({
      measure,
      factor: spell.values(FACTOR)[moves ? node : 0],
      weight: 1,
      blurred: blurred && measure.atoms.values.length > 0,
    }));
  });
}

export function timedCoxPart(cox: CoxClaims, level: number): Part {
  const { claims, sizes, shots } = cox;
  const { past, initial } = shots;
  const { claimEdges, claimTimes, shotTimes, shotRates, matrix } = layoutOf(cox, level);
  const factors = claimFactors(claims, claimTimes);
  const slices = Array.from(claimTimes, (time, j) => ({ measure: sizes.at(time), factor: factors[j], weight: 1 }));
  const shotTerms = Array.from(shotTimes, (time, i) => ({
    measure: shots.sizes.at(time),
    factor: 1,
    weight: shotRates[i],
  }));
  const idle =
    matrix.subarray(0, claimTimes.length).every((weight) => weight === 0) &&
    initial === 0 &&
    shotRates.every((rate) => rate === 0);

  /** The derivatives at 0 of each row's z, as a function of the argument of the moment generating function. */
  const rowMoments = new Map<number, Estimate[]>();
  const momentsOfRows = (order: number): Estimate[] => {
    const moments = slices.map(({ measure, factor }) => combine([[power(factor, order), momentOf(measure, order)]]));
    const worst = Math.max(...moments.map(({ value, error }) => (value > 0 && value < Infinity ? error / value : 0)));
    const infinite = moments.some(({ value }) => value === Infinity);
    return mixRows(
      matrix,
      moments.map(({ value }) => Float64Array.of(infinite ? 1 : value)),
    ).map(([value]) =>
      infinite && value > 0 ? exact(Infinity) : { value, error: Math.abs(value) * worst, method: "quadrature" },
    );
  };
  const rowMoment =
    (row: number) =>
    (order: number): Estimate => {
      if (!rowMoments.has(order)) rowMoments.set(order, momentsOfRows(order));
      return rowMoments.get(order)?.[row] ?? exact(NaN);
    };
  const pastCumulant = byOrder((order) => (past ? momentOfSource(past, order) : exact(0)));
  const shotMoments = new Map(shotTerms.map(({ measure }) => [measure, byOrder((order) => momentOf(measure, order))]));

  return {
    kind: "mixed",
    transform: once(() => {
      const remembered: Jumps = past ? jumpsOf(past, level) : [];
      const logTransform = (deficits: readonly Complexes[]): Complexes => {
        const [re, im] = [
          mixRows(
            matrix,
            deficits.map(({ re }) => re),
          ),
          mixRows(
            matrix,
            deficits.map(({ im }) => im),
          ),
        ];
        const z = (row: number): Complexes => ({ re: re[row], im: im[row] });
        const fromShots = shotTerms.map((term, i): [number, Complexes] => [
          -1,
          wholeDeficit(term.weight === 0 ? [] : [term], z(i + 2)),
        ]);
        return complexSum([[-1, z(0)], [-initial, z(1)], [-1, wholeDeficit(remembered, z(1))], ...fromShots]);
      };
      return {
        jumps: claimTerms(cox, claimEdges).map((term) => (idle ? [] : [term])),
        logTransform,
        cost: matrix.length + costOfJumps(shotTerms),
        inner: [shotTerms, remembered],
      };
    }),
    cumulant: byOrder((order) =>
      combine([
        [1, rowMoment(0)(order)],
        [initial, rowMoment(1)(order)],
        [past ? 1 : 0, composed(pastCumulant, rowMoment(1), order)],
        ...shotTerms.map(
          ({ measure, weight }, i) =>
            [weight, composed(shotMoments.get(measure) ?? pastCumulant, rowMoment(i + 2), order)] as const,
        ),
      ]),
    ),
    zero: claims.timeline.endless && !idle ? () => 0 : undefined,
    refinable: true,
  };
}
