// A plan is one array of f64, written by src/simulate. Its records are unmanaged classes whose fields are all f64,
// and a record refers to another by its index in that array. Index 0 stands for none.

let plan: usize = 0;

export function setPlan(address: usize): void {
  plan = address;
}

/** A whole number of a record. Adding 2^52 leaves it in the low bits, at a third of the cost of a checked cast. */
@inline
export function whole(field: f64): i32 {
  return <i32>reinterpret<u64>(field + 4503599627370496);
}


@inline
export function addressOf(index: f64): usize {
  return plan + ((<usize>whole(index)) << 3);
}


@inline
export function record<T>(index: f64): T {
  return changetype<T>(addressOf(index));
}

/** One of the records that lie side by side from `index`. */
@inline
export function item<T>(index: f64, position: i32): T {
  return changetype<T>(addressOf(index) + <usize>position * offsetof<T>());
}
