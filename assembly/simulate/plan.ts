// A plan is one array of f64, written by src/simulate. Its records are unmanaged classes whose fields are all f64,
// and a record refers to another by its index in that array. Index 0 stands for none.

let plan: usize = 0;

export function setPlan(address: usize): void {
  plan = address;
}


@inline
export function addressOf(index: f64): usize {
  return plan + ((<usize>(<i32>index)) << 3);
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
