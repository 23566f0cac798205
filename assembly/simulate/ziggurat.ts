// Marsaglia and Tsang's ziggurat, with 256 strips. The strip, the sign and the position use separate bits.
import { get, set } from "../memory";
import { normalTail } from "../special";
import { fractionOf, nextBits, STATE, uniform } from "./random";

const STRIPS = 256;
/** Where the base strip gives way to the tail, if the strips are to have equal areas. */
const EXPONENTIAL_TAIL: f64 = 7.69711747013105;
const NORMAL_TAIL: f64 = 3.654152885361009;

// The widths of the strips from the base up, then the density at each width.
const EXPONENTIAL = memory.data(16 * (STRIPS + 1), 8);
const NORMAL = memory.data(16 * (STRIPS + 1), 8);
const HEIGHTS = STRIPS + 1;

function build(table: usize, tail: f64, height: f64, tailArea: f64, isNormal: bool): void {
  const area = tail * height + tailArea;
  set(table, 0, area / height);
  let width = tail;
  for (let strip = 1; strip < STRIPS; strip++) {
    set(table, strip, width);
    set(table, HEIGHTS + strip, height);
    height += area / width;
    width = isNormal ? Math.sqrt(-2 * Math.log(height)) : -Math.log(height);
  }
  set(table, STRIPS, 0);
  set(table, HEIGHTS + STRIPS, 1);
}

/** Must run once, before any draw. */
export function buildZiggurats(): void {
  const height = Math.exp(-EXPONENTIAL_TAIL);
  build(EXPONENTIAL, EXPONENTIAL_TAIL, height, height, false);
  const tailArea = Math.sqrt(2 * Math.PI) * normalTail(NORMAL_TAIL);
  build(NORMAL, NORMAL_TAIL, Math.exp(-0.5 * NORMAL_TAIL * NORMAL_TAIL), tailArea, true);
}

function isUnderDensity(table: usize, strip: i32, logDensity: f64): bool {
  const floor = get(table, HEIGHTS + strip);
  return floor + uniform() * (get(table, HEIGHTS + strip + 1) - floor) < Math.exp(logDensity);
}

function exponentialAtEdge(strip: i32, x: f64): f64 {
  if (strip == 0) return EXPONENTIAL_TAIL + exponential();
  return isUnderDensity(EXPONENTIAL, strip, -x) ? x : exponential();
}

export function exponential(): f64 {
  const bits = nextBits();
  const strip = (<i32>bits) & (STRIPS - 1);
  const x = fractionOf(bits) * get(EXPONENTIAL, strip);
  return x < get(EXPONENTIAL, strip + 1) ? x : exponentialAtEdge(strip, x);
}

/** Where `run` leaves the first sum that it did not write. */
export const NEXT_SUM = memory.data(8, 8);

/**
 * The same draws as `exponential` makes, with the generator's step written out so that its words stay in registers.
 * The inner loop makes no call, which would spill them.
 */
@inline
function run(target: usize, most: i32, start: f64, scale: f64, summed: bool, sum: f64, end: f64): i32 {
  let count = 0;
  while (count < most && (!summed || sum < end)) {
    let a = load<u64>(STATE);
    let b = load<u64>(STATE, 8);
    let c = load<u64>(STATE, 16);
    let d = load<u64>(STATE, 24);
    let strip: i32;
    let x: f64;
    do {
      const bits = rotl<u64>(a + d, 23) + a;
      const shifted = b << 17;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = rotl<u64>(d, 45);
      strip = (<i32>bits) & (STRIPS - 1);
      const widths = (<usize>strip) << 3;
      x = fractionOf(bits) * load<f64>(widths, EXPONENTIAL);
      set(target, count++, summed ? start + scale * sum : scale * x);
      if (!(x < load<f64>(widths, EXPONENTIAL + 8))) break;
      strip = -1;
      sum += x;
    } while (count < most && (!summed || sum < end));
    store<u64>(STATE, a);
    store<u64>(STATE, b, 8);
    store<u64>(STATE, c, 16);
    store<u64>(STATE, d, 24);
    if (strip < 0) break;
    x = exponentialAtEdge(strip, x);
    sum += x;
    if (!summed) set(target, count - 1, scale * x);
  }
  if (summed) store<f64>(NEXT_SUM, sum);
  return count;
}

export function exponentials(target: usize, count: i32, scale: f64): void {
  run(target, count, 0, scale, false, 0, 0);
}

/** Writes start + scale·sum for each running sum of exponentials from `first` to below `end`. Returns how many. */
export function exponentialSums(target: usize, most: i32, start: f64, scale: f64, first: f64, end: f64): i32 {
  return run(target, most, start, scale, true, first, end);
}

function halfNormalAtEdge(strip: i32, x: f64): f64 {
  if (strip > 0) return isUnderDensity(NORMAL, strip, -0.5 * x * x) ? x : abs(normal());
  do x = exponential() / NORMAL_TAIL;
  while (2 * exponential() < x * x);
  return NORMAL_TAIL + x;
}

export function normal(): f64 {
  const bits = nextBits();
  const strip = (<i32>bits) & (STRIPS - 1);
  let x = fractionOf(bits) * get(NORMAL, strip);
  if (x >= get(NORMAL, strip + 1)) x = halfNormalAtEdge(strip, x);
  return reinterpret<f64>(reinterpret<u64>(x) | ((bits >> 8) << 63));
}
