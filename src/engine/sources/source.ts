// Poisson points in time, each of which adds its size times a factor to a sum.
import { affine } from "../../wasm/vectors.js";
import { combine, exact, type Estimate } from "../estimate.js";
import { power } from "../arithmetic.js";
import { momentOf } from "../measure/measure.js";
import { integralOf, resolveFunction } from "../mesh.js";
import { annuity } from "../time/responses.js";
import type { Sizes } from "./sizes.js";

/** A constant rate, and the factor first·exp(−force·offset). A tilt that varies is `tilt` times the factor. */
export interface Regular {
  readonly rate: number;
  readonly force: number;
  readonly first: number;
  readonly tilt: number;
}

/** Time is anchor + direction·offset, so that offsets near the anchor keep their digits. */
export interface Source {
  readonly anchor: number;
  readonly direction: 1 | -1;
  /** The first and last offsets, and those between at which the rate or the factor is not smooth. */
  readonly edges: readonly number[];
  rate(offsets: Float64Array): Float64Array;
  factor(offsets: Float64Array): Float64Array;
  readonly sizes: Sizes;
  readonly regular?: Regular;
  /** Whether points go on past the last edge, too small to matter. */
  readonly endless: boolean;
  /** The largest modulus at which the transform is needed, if there is one. */
  readonly largestArgument?: number;
}

/** A factor whose logarithm moves less than this is constant. */
export const FLAT = 1e-9;
/** More atoms than this are not followed one by one as a factor moves them: each costs two panels of a table. */
export const FOLLOWED_ATOMS = 2048;

export const spanOf = ({ edges }: Source): number => edges[edges.length - 1] - edges[0];
export const timesOf = ({ anchor, direction }: Source, offsets: Float64Array): Float64Array =>
  affine(offsets, direction, anchor);

/** ∫ size^order over all the points: the cumulant of their sum. */
export function momentOfSource(source: Source, order: number): Estimate {
  const { sizes, regular, edges } = source;
  const steady = sizes.tilt ? undefined : sizes.base;
  let worst = exact(0);
  let relativeError = 0;
  const momentAt = (time: number): number => {
    const moment = momentOf(sizes.at(time), order);
    if (moment.value > worst.value) worst = moment;
    if (moment.value > 0 && moment.value < Infinity)
      relativeError = Math.max(relativeError, moment.error / moment.value);
    return moment.value < Infinity ? moment.value : 0;
  };
  const integrand = (offsets: Float64Array): Float64Array => {
    const [factors, times] = [source.factor(offsets), timesOf(source, offsets)];
    return source.rate(offsets).map((rate, i) => {
      const weight = rate * power(factors[i], order);
      return steady || weight === 0 ? weight : weight * momentAt(times[i]);
    });
  };
  if (steady && regular) {
    const weight = regular.rate * power(regular.first, order) * annuity(order * regular.force, spanOf(source));
    return combine([[weight, momentOf(steady, order)]]);
  }
  const { value, error } = integralOf(resolveFunction(edges, integrand, steady ? 1e-13 : 1e-11));
  if (steady) worst = value > 0 ? momentOf(steady, order) : worst;
  if (worst.value === Infinity) return worst;
  if (!steady) return { value, error: error + relativeError * value, method: "quadrature" };
  return { value: value * worst.value, error: error * worst.value + value * worst.error, method: "quadrature" };
}
