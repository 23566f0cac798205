// Blackman and Vigna's xoshiro256++, seeded afresh for each path by SplitMix64.

const GOLDEN: u64 = 0x9e3779b97f4a7c15;
const ULP: f64 = 1.1102230246251565e-16;

/** The generator's four words. */
export const STATE = memory.data(32, 16);
export let aside: u64 = 0;


@inline
function mix(z: u64): u64 {
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

/** Path p takes outputs 4p + 1 to 4p + 4 of the seed's SplitMix64 stream, so no two paths share a state. */
export function startStream(seed: u64, path: u64): void {
  const counter = mix(seed) + (path << 2) * GOLDEN;
  store<u64>(STATE, mix(counter + GOLDEN));
  store<u64>(STATE, mix(counter + 2 * GOLDEN), 8);
  store<u64>(STATE, mix(counter + 3 * GOLDEN), 16);
  store<u64>(STATE, mix(counter + 4 * GOLDEN), 24);
  aside = load<u64>(STATE);
}


@inline
export function nextBits(): u64 {
  const a = load<u64>(STATE);
  const b = load<u64>(STATE, 8);
  const d = load<u64>(STATE, 24);
  const c = load<u64>(STATE, 16) ^ a;
  const e = d ^ b;
  store<u64>(STATE, a ^ e);
  store<u64>(STATE, b ^ c, 8);
  store<u64>(STATE, c ^ (b << 17), 16);
  store<u64>(STATE, rotl<u64>(e, 45), 24);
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

/** From a second stream, for draws that only a report needs: making them changes no other draw. */
@inline
export function uniformAside(): f64 {
  aside += GOLDEN;
  return fractionOf(mix(aside));
}

export function setAside(word: u64): void {
  aside = word;
}
