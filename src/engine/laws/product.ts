// An amount times an independent random factor (Heckman and Meyers, "The calculation of aggregate loss distributions
// from claim severity and claim count distributions").
import { ModelError } from "../../model/errors.js";
import { LIMITS } from "../../model/limits.js";
import { evaluateTable, type Table } from "../../wasm/panels.js";
import { affine } from "../../wasm/vectors.js";
import { total } from "../arithmetic.js";
import { DEFAULT_EFFORT, product } from "../estimate.js";
import { Atoms, NO_ATOMS } from "../measure/atoms.js";
import { merged, type Term } from "../measure/jumps.js";
import { atomsOnly, continuousOnly, momentOf, tailTable, typicalSize, type Measure } from "../measure/measure.js";
import { generalJumps } from "../sources/general.js";
import { steadySizes } from "../sources/sizes.js";
import { traitsOf, type Size } from "./law.js";
import { TailLaw } from "./tail-law.js";

/** The continuous part of one measure, times the atoms of another. */
function timesAtoms(measure: Measure, atoms: Atoms): Term[] {
  if (measure.mass === 0 || atoms.count === 0) return [];
  const [own, { values, masses }] = [continuousOnly(measure), atoms.sorted];
  if (atoms.areFew) return Array.from(values, (factor, i) => ({ measure: own, factor, weight: masses[i] }));
  const reciprocals = values.map((value) => 1 / value);
  const tailAt = (size: number): number =>
    total(own.tail(affine(reciprocals, size)).map((tail, i) => tail * masses[i]));
  const scale = own.scale * typicalSize(atomsOnly(atoms));
  const highest = own.highest * atoms.summary.highest;
  const { tailIndex, error } = own;
  const tail: Measure["tail"] = (sizes) => sizes.map(tailAt);
  return [
    {
      measure: { mass: own.mass * atoms.mass, tail, atoms: NO_ATOMS, kinks: [], scale, highest, tailIndex, error },
      factor: 1,
      weight: 1,
    },
  ];
}

/** Both continuous parts. The factor's density is a rate of points, and the factor is their time. */
function timesDensity(measure: Measure, factor: Measure): Term[] {
  if (measure.mass === 0 || factor.mass === 0) return [];
  const table = tailTable(factor, Infinity) as Table;
  const jumps = generalJumps(
    {
      anchor: 0,
      direction: 1,
      edges: Array.from(table.edges),
      rate: (factors) => affine(evaluateTable(table, factors, true), -1),
      factor: (factors) => factors,
      sizes: steadySizes(continuousOnly(measure)),
      endless: false,
    },
    0,
  );
  // Each panel of the factor's table would otherwise leave a kink, where the product has none.
  const kinks = measure.kinks.flatMap((kink) => factor.kinks.map((end) => kink * end));
  const own = merged(jumps, factor.error);
  const tailIndex = Math.min(measure.tailIndex, factor.tailIndex);
  return [{ measure: { ...own, kinks, tailIndex, highest: measure.highest * factor.highest }, factor: 1, weight: 1 }];
}

export function productLaw(amount: Size, factor: Size): Size {
  const [first, second] = [amount.measure(), factor.measure()];
  if (first.atoms.count * second.atoms.count > LIMITS.outcomes)
    throw new ModelError(
      "factor",
      second.atoms.count,
      `at most ${LIMITS.outcomes} pairs of an amount and a factor that are both atoms`,
    );
  const { values, masses } = second.atoms.sorted;
  const pairs = Atoms.joined(
    Array.from(values, (value, i) => ({ atoms: first.atoms, factor: value, weight: masses[i] })),
  );
  const terms = [
    { measure: atomsOnly(pairs), factor: 1, weight: 1 },
    ...timesAtoms(first, second.atoms),
    ...timesAtoms(second, first.atoms),
    ...timesDensity(first, second),
  ];
  const [own, other] = [amount, factor].map((law) => law.mass(0, DEFAULT_EFFORT).value);
  return new TailLaw({
    ...traitsOf([amount, factor]),
    measure: { ...merged(terms), moment: (order) => product(momentOf(first, order), momentOf(second, order)) },
    zero: own + other - own * other,
    lowest: amount.lowest * factor.lowest,
    method: "quadrature",
  });
}
