// Draws from the parametric severities.
import { withFamily } from "../severities/families";
import { whole } from "./plan";

/** A family's code, and its parameters in the family's order. */
@unmanaged
export class Family {
  code: f64;
  a: f64;
  b: f64;
  c: f64;

  run<Law>(law: Law, target: usize, count: i32): void {
    law.draw(target, count);
  }
}

/** It may also write the element after an odd `count`. */
@inline
export function drawFamily(family: Family, target: usize, count: i32): void {
  withFamily(family, whole(family.code), changetype<usize>(family) + offsetof<Family>("a"), target, count);
}
