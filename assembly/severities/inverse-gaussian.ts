// With a, b = √(shape/y)·(y/mean ∓ 1) and R(z) = P(Z > z)·exp(z²/2), the cdf is exp(−a²/2)·(R(−a) + R(b)), and the
// survival is exp(−a²/2)·(R(a) − R(b)). Neither holds the factor exp(2·shape/mean) of the usual form, which overflows.
import { get, set } from "../memory";
import { logPair } from "../simd";
import { first } from "../simd/pair";
import { uniform } from "../simulate/random";
import { normal } from "../simulate/ziggurat";
import { normalTail, normalTailInverse, scaledNormalTailPair } from "../special/normal";
import { pair, standard, times } from "./arithmetic";

const NORMAL_PEAK: f64 = 0.3989422804014327;
/** Where the rational form of R ends. From here, eight terms of its asymptotic series leave under 1e-19. */
const FAR: f64 = 38;
/** With b − a below this times max(a, 1), R(a) − R(b) would lose more than three bits. */
const NARROW: f64 = 0.25;
/** The positive nodes of the Gauss rule of order 8, each followed by its weight. */
const GAUSS = memory.data<f64>([
  0.1834346424956498, 0.362683783378362, 0.525532409916329, 0.31370664587788727, 0.7966664774136267,
  0.22238103445337448, 0.9602898564975363, 0.10122853629037626,
]);

function scaledTail(z: f64): f64 {
  if (z < 0) return normalTail(z) * Math.exp(0.5 * z * z);
  if (z < FAR) return first(scaledNormalTailPair(pair(z)));
  let series = 1.0;
  for (let n = 15.0; n > 0; n -= 2) series = 1 - (series * n) / z / z;
  return (NORMAL_PEAK * series) / z;
}

/** R(middle − half) − R(middle + half), as the integral of −R′(z) = 1/√(2π) − z·R(z). */
function narrowDifference(middle: f64, half: f64): f64 {
  let sum = 0.0;
  for (let i = 0; i < 8; i++) {
    const z = middle + (i & 1 ? half : -half) * get(GAUSS, i & 6);
    sum += get(GAUSS, i | 1) * (NORMAL_PEAK - z * scaledTail(z));
  }
  return half * sum;
}


@unmanaged
export class InverseGaussian {
  mean: f64;
  shape: f64;

  start(): f64 {
    return 0;
  }

  end(): f64 {
    return Infinity;
  }

  private tailAt(y: f64, upper: bool): f64 {
    if (y <= 0 || y == Infinity) return y <= 0 == upper ? 1 : 0;
    const half = Math.sqrt(this.shape) / Math.sqrt(y);
    const a = half * ((y - this.mean) / this.mean);
    const gaussian = Math.exp(-0.5 * a * a);
    if (gaussian == 0) return a < 0 == upper ? 1 : 0;
    const middle = half * (y / this.mean);
    const isNarrow = 2 * half < NARROW * max(a, 1);
    if (a < 0 && !isNarrow) {
      const cdf = gaussian * (scaledTail(-a) + scaledTail(middle + half));
      return upper ? 1 - cdf : cdf;
    }
    const survival = gaussian * (isNarrow ? narrowDifference(middle, half) : scaledTail(a) - scaledTail(middle + half));
    return upper ? survival : 1 - survival;
  }

  tail(ys: usize, target: usize, count: i32, upper: bool): void {
    for (let i = 0; i < count; i++) set(target, i, this.tailAt(get(ys, i), upper));
  }

  logConstant(): f64 {
    return Math.log(NORMAL_PEAK * Math.sqrt(this.shape));
  }

  logKernel(y: v128): v128 {
    const excess = standard(y, this.mean, this.mean);
    const square = f64x2.mul(f64x2.mul(excess, f64x2.div(pair(this.shape), y)), excess);
    return f64x2.sub(times(-1.5, logPair(y)), times(0.5, square));
  }

  /** y/mean at which a takes this value. */
  private ratioAt(a: f64): f64 {
    const s = (0.5 * abs(a) * Math.sqrt(this.mean)) / Math.sqrt(this.shape);
    const root = s + Math.sqrt(1 + s * s);
    return a < 0 ? 1 / root / root : root * root;
  }

  /** Newton's method on the log of the tail against log y, within the bracket that Φ(a) ≤ cdf ≤ 2·Φ(a) gives. */
  quantile(p: f64, q: f64): f64 {
    const upper = q < p;
    let low = max(this.mean * this.ratioAt(-normalTailInverse(0.5 * p)), f64.MIN_NORMAL_VALUE);
    let high = min(this.mean * this.ratioAt(upper ? normalTailInverse(q) : -normalTailInverse(p)), f64.MAX_VALUE);
    let y = Math.sqrt(low) * Math.sqrt(high);
    for (let pass = 0; pass < 200 && high - low > 2e-16 * high; pass++) {
      const tail = this.tailAt(y, upper);
      const miss = Math.log(upper ? q / tail : tail / p);
      if (miss < 0) low = y;
      else high = y;
      const step = miss * Math.exp(Math.log(tail) - Math.log(y) - this.logConstant() - first(this.logKernel(pair(y))));
      const next = y * Math.exp(-step);
      if (abs(miss) < 1e-9 && abs(step) < 1e-9) return next;
      y = next > low && next < high ? next : Math.sqrt(low) * Math.sqrt(high);
    }
    return y;
  }

  /** mean^order·Σ (order − 1 + j)!/(j!·(order − 1 − j)!)·(mean/(2·shape))^j. */
  moment(order: i32): f64 {
    let term = Math.pow(this.mean, order);
    let sum = term;
    for (let j = 1; j < order; j++) {
      term *= (<f64>((order - 1 + j) * (order - j)) / <f64>(2 * j)) * (this.mean / this.shape);
      sum += term;
    }
    return sum;
  }

  /** Michael, Schucany and Haas: a² is chi-squared, and one of its two roots is chosen. */
  draw(target: usize, count: i32): void {
    for (let i = 0; i < count; i++) {
      const ratio = this.ratioAt(abs(normal()));
      set(target, i, uniform() * (1 + ratio) < 1 ? this.mean * ratio : this.mean / ratio);
    }
  }
}
