// A body and a generalized Pareto tail, joined at a point, with the observed share of the claims on each side.
import { clamp, countUpTo, total } from "../engine/arithmetic.js";
import { shapeOf } from "../model/shape.js";
import type { Mixture, Model, ParametricSeverity } from "../model/types.js";
import { log } from "../wasm/elementary.js";
import { distancesOf, type Weighted } from "../wasm/fit-severity.js";
import { logDensityOf, survivalOf } from "../wasm/severity.js";
import { rounded } from "./estimate.js";
import { recordedLaw } from "./families.js";
import { histogramOf } from "./histogram.js";
import type { Observed } from "./observed.js";
import type { SeverityFit } from "./severity.js";
import type { TailFit } from "./tail.js";

export interface Splice {
  /** Where the body ends and the tail begins. */
  readonly point: number;
  /** Fitted with the amounts above the point as censored there. Absent if the body is a histogram. */
  readonly body?: SeverityFit;
  /** Fitted to the amounts above the point. */
  readonly tail: TailFit;
}

export interface SplicedFit extends Omit<SeverityFit, "severity" | "splice"> {
  /** The law of a loss that reaches the threshold. Its last component is the tail, to which `standardErrors` belong. */
  readonly severity: Mixture<Model>;
  readonly splice: Splice;
}

/** A law given that it lies in a range, and the share of the claims that do. */
export interface Piece {
  readonly severity: ParametricSeverity;
  readonly from: number;
  readonly to: number;
  readonly weight: number;
}

function piecesOf(observed: Observed, { point, body, tail }: Splice): Piece[] {
  const { threshold } = observed.sample;
  const weight = observed.shareAbove(point);
  const severity = body && (recordedLaw(body.severity, threshold) ?? body.severity);
  return [
    ...(severity ? [{ severity, from: threshold, to: point, weight: 1 - weight }] : histogramOf(observed, point)),
    { severity: tail.severity, from: point, to: Infinity, weight },
  ];
}

function componentOf({ severity: model, from, to }: Piece): Model {
  const { lowest, highest } = shapeOf(model);
  if (lowest >= from && highest <= to) return model;
  return { type: "truncated", model, ...(lowest < from && { above: from }), below: to };
}

const mixtureOf = (pieces: readonly Piece[]): Mixture<Model> => ({
  type: "mixture",
  weights: pieces.map(({ weight }) => weight),
  components: pieces.map(componentOf),
});

export const splicedLaw = (observed: Observed, splice: Splice): Mixture<Model> => mixtureOf(piecesOf(observed, splice));

const endsOf = ({ severity, from, to }: Piece): Float64Array => survivalOf(severity, Float64Array.of(from, to));

/** @param amounts In rising order. */
function sharesAbove(pieces: readonly Piece[], amounts: Float64Array): Float64Array {
  const shares = new Float64Array(amounts.length);
  for (const piece of pieces) {
    const [first, last] = endsOf(piece);
    survivalOf(piece.severity, amounts.subarray(0, countUpTo(amounts, piece.to))).forEach(
      (share, i) => (shares[i] += piece.weight * clamp((share - last) / (first - last), 0, 1)),
    );
  }
  return shares;
}

function logLikelihoodOf(pieces: readonly Piece[], exact: Weighted, reached: Weighted): number {
  let [sum, start] = [total(sharesAbove(pieces, reached.values).map((share, i) => reached.weights[i] * log(share))), 0];
  for (const piece of pieces) {
    const [first, last] = endsOf(piece);
    const [end, scale] = [countUpTo(exact.values, piece.to), log(piece.weight / (first - last))];
    const densities = logDensityOf(piece.severity, exact.values.subarray(start, end));
    sum += total(densities.map((density, i) => exact.weights[start + i] * (density + scale)));
    start = end;
  }
  return sum;
}

const parametersIn = ({ aic, logLikelihood }: SeverityFit): number => Math.round(aic / 2 + logLikelihood);

export function splicedFit(observed: Observed, splice: Splice): SplicedFit {
  const { sample } = observed;
  const { body, tail } = splice;
  const pieces = piecesOf(observed, splice);
  const logLikelihood = logLikelihoodOf(pieces, sample.exact, sample.reached);
  // Each join has a place and a weight.
  const parameters = (body ? parametersIn(body) : 0) + parametersIn(tail) + 2 * (pieces.length - 1);
  const end = shapeOf(tail.severity).highest;
  return {
    severity: mixtureOf(pieces),
    splice,
    logLikelihood,
    aic: 2 * (parameters - logLikelihood),
    standardErrors: tail.standardErrors,
    converged: tail.converged,
    identified: tail.identified,
    ...distancesOf((amounts) => sharesAbove(pieces, amounts), sample),
    count: sample.count,
    censored: total(sample.reached.weights),
    belowThreshold: sample.belowThreshold,
    warnings: [
      ...tail.warnings,
      ...(end < Infinity ? [`The fitted tail ends at ${rounded(end)}: the model has no larger loss.`] : []),
    ],
  };
}
