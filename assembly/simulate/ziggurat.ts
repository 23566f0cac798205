// Marsaglia and Tsang's ziggurat, with 256 strips. The strip, the sign and the position use separate bits.
import { get, set } from "../memory";
import { normalTail } from "../special";
import { fractionOf, nextBits, uniform } from "./random";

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
