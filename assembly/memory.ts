// Kernels never allocate: the caller lays out arrays of f64 above `heapBase()` and passes their addresses.

export function heapBase(): usize {
  return __heap_base;
}


@inline
export function get(array: usize, index: i32): f64 {
  return load<f64>(array + ((<usize>index) << 3));
}


@inline
export function set(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((<usize>index) << 3), value);
}


@inline
export function add(array: usize, index: i32, value: f64): void {
  set(array, index, get(array, index) + value);
}

/** Elements `index` and `index + 1`. Every array is padded, so a last odd element may be read and written as a pair. */
@inline
export function getPair(array: usize, index: i32): v128 {
  return v128.load(array + ((<usize>index) << 3));
}


@inline
export function setPair(array: usize, index: i32, value: v128): void {
  v128.store(array + ((<usize>index) << 3), value);
}

/** The array that starts at element `index`. */
@inline
export function from(array: usize, index: i32): usize {
  return array + ((<usize>index) << 3);
}
