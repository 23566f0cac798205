// Lists of point masses, as two arrays in increasing order of value.
import { add, from, get, set } from "../memory";

// Values this close, relatively, differ by rounding only.
const SAME: f64 = 1e-14;

/** Merges the first list with the second, whose values are raised by `shift`, up to `cap`, and masses weighted. */
function merge(
  values: usize,
  masses: usize,
  count: i32,
  otherValues: usize,
  otherMasses: usize,
  otherCount: i32,
  shift: f64,
  weight: f64,
  cap: f64,
  targetValues: usize,
  targetMasses: usize,
  combine: bool,
): i32 {
  let length = 0;
  for (let i = 0, j = 0; i < count || j < otherCount;) {
    const own = j == otherCount || (i < count && get(values, i) <= get(otherValues, j) + shift);
    const value = own ? get(values, i) : min(get(otherValues, j) + shift, cap);
    const mass = own ? get(masses, i++) : weight * get(otherMasses, j++);
    if (combine && length > 0 && value - get(targetValues, length - 1) <= SAME * value)
      add(targetMasses, length - 1, mass);
    else {
      set(targetValues, length, value);
      set(targetMasses, length++, mass);
    }
  }
  return length;
}

/** Sorts in place and combines equal values; drops zero values and masses. Returns the new count. */
export function sortPoints(values: usize, masses: usize, count: i32, workValues: usize, workMasses: usize): i32 {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    if (get(values, i) == 0 || get(masses, i) == 0) continue;
    set(values, kept, get(values, i));
    set(masses, kept++, get(masses, i));
  }
  let ordered = 1;
  while (ordered < kept && get(values, ordered - 1) <= get(values, ordered)) ordered++;
  for (let width = 1; width < kept && ordered < kept; width *= 2) {
    for (let left = 0; left < kept; left += 2 * width) {
      const middle = min(left + width, kept);
      const rest = min(width, kept - middle);
      merge(
        from(values, left),
        from(masses, left),
        middle - left,
        from(values, middle),
        from(masses, middle),
        rest,
        0,
        1,
        Infinity,
        from(workValues, left),
        from(workMasses, left),
        false,
      );
    }
    memory.copy(values, workValues, (<usize>kept) << 3);
    memory.copy(masses, workMasses, (<usize>kept) << 3);
  }
  return merge(values, masses, kept, 0, 0, 0, 0, 1, Infinity, values, masses, true);
}

/**
 * Adds the first list, shifted and weighted, to the second, and writes the result to the third. Masses under
 * `negligible` are dropped. Returns the new count.
 */
export function addShiftedPoints(
  values: usize,
  masses: usize,
  count: i32,
  shift: f64,
  weight: f64,
  cap: f64,
  sumValues: usize,
  sumMasses: usize,
  sumCount: i32,
  negligible: f64,
  targetValues: usize,
  targetMasses: usize,
): i32 {
  const length = merge(
    sumValues,
    sumMasses,
    sumCount,
    values,
    masses,
    count,
    shift,
    weight,
    cap,
    targetValues,
    targetMasses,
    true,
  );
  let kept = 0;
  for (let i = 0; i < length; i++) {
    if (get(targetMasses, i) < negligible) continue;
    set(targetValues, kept, get(targetValues, i));
    set(targetMasses, kept++, get(targetMasses, i));
  }
  return kept;
}

/** Replaces each mass by the sum of it and all later ones, or else all earlier ones. Kahan's sum keeps a million exact. */
export function cumulateMasses(masses: usize, count: i32, fromRight: bool): void {
  let sum = 0.0;
  let lost = 0.0;
  for (let step = 0; step < count; step++) {
    const i = fromRight ? count - 1 - step : step;
    const term = get(masses, i) - lost;
    const next = sum + term;
    lost = next - sum - term;
    sum = next;
    set(masses, i, sum);
  }
}

/** Σ mass·value^power. */
export function pointMoment(values: usize, masses: usize, count: i32, power: i32): f64 {
  let sum = 0.0;
  for (let i = 0; i < count; i++) {
    let term = get(masses, i);
    for (let n = 0; n < power; n++) term *= get(values, i);
    sum += term;
  }
  return sum;
}
