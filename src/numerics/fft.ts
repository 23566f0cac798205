import { ModelError } from "../model/errors.js";
import { fftInPlace, isPowerOfTwo } from "../wasm/fft.js";
import { checkElements, isFloat64Array, overlap } from "./arguments.js";

// Each of these needs about half a gigabyte of scratch space.
const LONGEST_POWER_OF_TWO = 1 << 24;
const LONGEST_OTHER = 1 << 22;

function checkArrays(re: Float64Array, im: Float64Array): void {
  if (!isFloat64Array(re)) throw new ModelError("re", re, "a Float64Array");
  if (!isFloat64Array(im)) throw new ModelError("im", im, "a Float64Array");
  const n = re.length;
  if (im.length !== n) throw new ModelError("im.length", im.length, `${n}, as for re`);
  if (n > (isPowerOfTwo(n) ? LONGEST_POWER_OF_TWO : LONGEST_OTHER)) {
    throw new ModelError("re.length", n, `at most ${LONGEST_OTHER}, or a power of two up to ${LONGEST_POWER_OF_TWO}`);
  }
  if (overlap(re, im)) throw new ModelError("im", im, "an array that does not overlap re");
}

/** Any NaN or infinity shows in the sum, so the elements are searched only after the event. */
function refuseElements(re: Float64Array, im: Float64Array): never {
  const finite = { least: -Number.MAX_VALUE, most: Number.MAX_VALUE, allowed: "a finite number" };
  checkElements(re, { name: "re", ...finite });
  checkElements(im, { name: "im", ...finite });
  throw new ModelError("the sum of re and im", Infinity, "numbers small enough to add up");
}

/**
 * Replaces x = re + i·im by its discrete Fourier transform, X_k = Σ x_j·exp(−2πi·jk/n). Any length up to 2^22 will
 * do; powers of two are the fastest, and may go up to 2^24.
 *
 * @throws {@link ModelError} if the arrays differ in length, overlap, are too long, or hold a NaN or an infinity.
 * They are then left as they were.
 * @example
 * const re = Float64Array.of(1, 2, 3, 4);
 * const im = new Float64Array(4);
 * fft(re, im); // re is 10, -2, -2, -2 and im is 0, 2, 0, -2
 */
export function fft(re: Float64Array, im: Float64Array): void {
  checkArrays(re, im);
  if (re.length > 0 && !fftInPlace(re, im, 1)) refuseElements(re, im);
}

/**
 * The inverse of {@link fft}, in place: x_j = Σ X_k·exp(2πi·jk/n)/n.
 *
 * @throws {@link ModelError} as {@link fft} does.
 */
export function ifft(re: Float64Array, im: Float64Array): void {
  checkArrays(re, im);
  // Exchanging the parts on the way in and out reverses the sign of the exponent.
  if (re.length > 0 && !fftInPlace(im, re, re.length)) refuseElements(re, im);
}
