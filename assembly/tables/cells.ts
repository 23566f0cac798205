// Cells as programs write them, straight from their bytes. Each reader gives NaN for a cell that is not plain.

const ZERO: u32 = 48;
const PLUS: u32 = 43;
const MINUS: u32 = 45;
const POINT: u32 = 46;
const LETTER_E: u32 = 101;
const LOWER_CASE: u32 = 32;
const LONGEST_NUMBER: usize = 40;
// A double holds each of these powers exactly, and every whole number up to 2^53.
const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);
const HIGHEST_POWER = 22;
const LARGEST_EXACT: u64 = 1 << 53;
// One more digit still fits in 63 bits.
const LARGEST_HEAD: u64 = 900_000_000_000_000_000;
const SPLITTER: f64 = 134217729;

/** What rounding took from the product of a and b (Dekker). */
function productError(a: f64, b: f64): f64 {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** The quotient at twice the precision, or NaN if that is too near the middle of two doubles to round surely. */
function longQuotient(digits: i64, divisor: f64): f64 {
  const high = <f64>digits;
  const quotient = high / divisor;
  const rest = (high - quotient * divisor - productError(quotient, divisor) + <f64>(digits - <i64>high)) / divisor;
  const value = quotient + rest * (1 + 1e-10);
  return value == quotient + rest * (1 - 1e-10) ? value : NaN;
}

/** The exponent, or else a number that is out of range. */
function exponentOf(at: usize, end: usize): i32 {
  const sign = <u32>load<u8>(at, 1);
  const first = at + (sign == PLUS || sign == MINUS ? 2 : 1);
  if (((<u32>load<u8>(at)) | LOWER_CASE) != LETTER_E || first >= end || end - first > 3) return 1000;
  let exponent = 0;
  for (at = first; at < end; at++) {
    const digit = <u32>load<u8>(at) - ZERO;
    if (digit > 9) return 1000;
    exponent = 10 * exponent + digit;
  }
  return sign == MINUS ? -exponent : exponent;
}

/**
 * Digits, with perhaps a decimal mark between them and an exponent, rounded to the nearest double.
 * @param mark The byte of the decimal mark, or −1 if none may occur.
 */
@inline
export function amountOf(start: usize, end: usize, mark: i32): f64 {
  let digits: u64 = 0;
  let markAt: usize = 0;
  let at = start;
  for (; at < end; at++) {
    const digit = <u32>load<u8>(at) - ZERO;
    if (digit <= 9 && digits <= LARGEST_HEAD) digits = 10 * digits + digit;
    else if (digit + ZERO == <u32>mark && markAt == 0) markAt = at;
    else break;
  }
  if (at == start || markAt == start || markAt == at - 1 || end - start > LONGEST_NUMBER) return NaN;
  const decimals = (markAt == 0 ? 0 : <i32>(at - markAt) - 1) - (at < end ? exponentOf(at, end) : 0);
  if (abs(decimals) > HIGHEST_POWER) return NaN;
  const power = load<f64>(POWERS + ((<usize>abs(decimals)) << 3));
  if (digits <= LARGEST_EXACT) return decimals < 0 ? <f64>(<i64>digits) * power : <f64>(<i64>digits) / power;
  return decimals < 0 ? NaN : longQuotient(<i64>digits, power);
}

/** Up to 15 digits, with no 0 before them. */
@inline
function wholeOf(start: usize, end: usize): f64 {
  let digits: i64 = 0;
  for (let at = start; at < end; at++) {
    const digit = <u32>load<u8>(at) - ZERO;
    if (digit > 9) return NaN;
    digits = 10 * digits + digit;
  }
  const length = end - start;
  return length == 0 || length > 15 || (length > 1 && load<u8>(start) == ZERO) ? NaN : <f64>digits;
}


@inline
export function indexOf(start: usize, end: usize): f64 {
  return start < end && load<u8>(start) == MINUS ? 0 - wholeOf(start + 1, end) : wholeOf(start, end);
}

/** The same bits as `fingerprint` in src/tables/ids.ts, for ASCII with a digit, no point and no space at its ends. */
function fingerprintOf(start: usize, end: usize): f64 {
  let high: u32 = 0x811c9dc5;
  let low = <u32>(end - start);
  let hasDigit = false;
  for (let at = start; at < end; at++) {
    const code = <u32>load<u8>(at);
    if (code > 126 || code == POINT || (code <= 32 && (at == start || at == end - 1))) return NaN;
    if (code - ZERO <= 9) hasDigit = true;
    high = (high ^ code) * 0x9e3779b1;
    high ^= high >>> 15;
    low = (low + code + high) * 0x85ebca77;
    low ^= low >>> 13;
  }
  return hasDigit ? reinterpret<f64>(((<u64>((high | 0x80000000) & ~0x40000000)) << 32) | low) : NaN;
}


@inline
export function idOf(start: usize, end: usize): f64 {
  const whole = wholeOf(start, end);
  return isNaN(whole) ? fingerprintOf(start, end) : whole;
}

/**
 * A hash of 64 bits that is never 0.
 * @param ofShape Whether one run of digits is as good as another.
 */
@inline
export function hashOf(start: usize, end: usize, ofShape: bool): u64 {
  let hash: u64 = 0xcbf29ce484222325;
  let wasDigit = false;
  for (let at = start; at < end; at++) {
    const code = <u32>load<u8>(at);
    const isDigit = ofShape && code - ZERO <= 9;
    if (!(isDigit && wasDigit)) hash = rotl<u64>((hash ^ (isDigit ? ZERO : code)) * 0x9e3779b97f4a7c15, 29);
    wasDigit = isDigit;
  }
  return hash | 1;
}
