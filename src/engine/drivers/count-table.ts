import type { CountTable } from "../../model/types.js";
import { Complexes } from "../../wasm/complex.js";
import { log, log1p } from "../../wasm/elementary.js";
import { affine, expm1Of, expOf } from "../../wasm/vectors.js";
import { total } from "../arithmetic.js";
import { exact } from "../estimate.js";
import { costOfJumps, exponent as exponentOf, jumpsOfMeasure } from "../measure/jumps.js";
import { ingredientsOf, severityMeasure } from "../measure/severity.js";
import type { Claims } from "../sources/claims.js";
import { binomialLaw } from "./binomial.js";
import { byOrder, cumulantFromMoments } from "./cumulants.js";
import { LOG_COST, THREE_DIGITS, type Process } from "./driver.js";
import { countedClaims, type CountLaw } from "./poisson.js";

/** log Σ P(n)·(1 − exponent)^n, which is the table's own transform at −log(1 − exponent). */
function tableLaw({ values, weights }: CountTable): CountLaw {
  const table = { type: "discrete", values, weights } as const;
  const [measure, { zero }] = [severityMeasure(table), ingredientsOf(table)];
  const [counts, { values: sizes, masses }] = [jumpsOfMeasure(measure), measure.atoms.sorted];
  if (sizes.length + +(zero > 0) === 1) return binomialLaw(sizes[0] ?? 0, 1);
  const expected = (terms: Float64Array): number => total(terms.map((term, i) => term * masses[i]));
  const factorialMoment = byOrder((order) => {
    let terms = sizes;
    for (let k = 1; k < order; k++) terms = terms.map((term, i) => term * (sizes[i] - k));
    return exact(expected(terms));
  });
  return {
    driver: () => ({
      addLogTransform([exponent], target) {
        const z = Complexes.zeros(target.length).addLog1p(exponent, -1, -1);
        target.addLog1p(exponentOf(counts, z, Infinity), -1);
      },
      logOfNone([mass]) {
        const logs = affine(sizes, mass > 1 - 1e-14 ? -Infinity : log1p(-mass));
        const some = -expected(expm1Of(logs));
        return some < 0.5 ? log1p(-some) : log(zero + expected(expOf(logs)));
      },
      cost: 2 * LOG_COST + costOfJumps(counts),
      cancelsBelow: THREE_DIGITS,
      mostJumps: measure.atoms.summary.highest,
    }),
    factorialCumulant: (order) => cumulantFromMoments(factorialMoment, order),
  };
}

export function countTableClaims(table: CountTable, claims: Claims): Process {
  return countedClaims(tableLaw(table), claims);
}
