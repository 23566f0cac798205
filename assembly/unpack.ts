// A module of its own, which undoes pack.mjs. It has no data, so the text lies at address 0.
const FIRST_DIGIT = 40;
const BASE = 84;

/** Overwrites the text with the table and then the bytes, and returns where they end. */
export function unpack(length: i32): i32 {
  let end = 0;
  for (let at = 0; at < length; end++) {
    let value = i32(load<u8>(at++)) - FIRST_DIGIT;
    if (value >= BASE) value = (value - BASE + 1) * BASE + i32(load<u8>(at++)) - FIRST_DIGIT;
    store<u8>(end, end < 256 ? value : i32(load<u8>(value)));
  }
  return end;
}
