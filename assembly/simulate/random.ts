// Blackman and Vigna's xoshiro256++, seeded afresh for each path by SplitMix64.

const GOLDEN: u64 = 0x9e3779b97f4a7c15;
export const ULP: f64 = 1.1102230246251565e-16;

let s0: u64 = 0;
let s1: u64 = 0;
let s2: u64 = 0;
let s3: u64 = 0;
let aside: u64 = 0;


@inline
function mix(z: u64): u64 {
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

/** Path p takes outputs 4p + 1 to 4p + 4 of the seed's SplitMix64 stream, so no two paths share a state. */
export function startStream(seed: u64, path: u64): void {
  const counter = mix(seed) + (path << 2) * GOLDEN;
  s0 = mix(counter + GOLDEN);
  s1 = mix(counter + 2 * GOLDEN);
  s2 = mix(counter + 3 * GOLDEN);
  s3 = mix(counter + 4 * GOLDEN);
  aside = s0;
}


@inline
export function nextBits(): u64 {
  const a = s0;
  const b = s1;
  const d = s3;
  const c = s2 ^ a;
  const e = d ^ b;
  s0 = a ^ e;
  s1 = b ^ c;
  s2 = c ^ (b << 17);
  s3 = rotl<u64>(e, 45);
  return rotl<u64>(a + d, 23) + a;
}

/** The top 52 bits as a number strictly between 0 and 1. */
@inline
export function fractionOf(bits: u64): f64 {
  return reinterpret<f64>((bits >> 12) | 0x3ff0000000000000) - (1 - ULP);
}

export function uniform(): f64 {
  return fractionOf(nextBits());
}

/** From a second stream, for draws that are made only when they are needed: making them changes no other draw. */
@inline
export function uniformAside(): f64 {
  aside += GOLDEN;
  return fractionOf(mix(aside));
}
