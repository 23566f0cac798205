// The Esscher premium of discounted claims at unit rate, ∫ D(s)·E[Y·exp(−γ·D(s)·Y)] ds, over columns of parameters.
import { get, set } from "../memory";
import { withFamily } from "../severities/families";
import { annuity, Columns, isPlain } from "../severities/premium";

export { gumbelPremiumByQuadrature, gumbelPremiums } from "../gumbel";
export { heapBase } from "../memory";

const PARAMETERS = memory.data(24, 8);
const COLUMNS = memory.data(offsetof<Columns>(), 8);


@unmanaged
class Premiums extends Columns {
  run<Family>(family: Family, target: usize, count: i32): void {
    if (isDefined(family.premiums)) family.premiums(this, target, count);
    else for (let row = 0; row < count; row++) set(target, row, this.premium(family, row));
  }

  private premium<Family>(family: Family, row: i32): f64 {
    set(PARAMETERS, 0, get(this.a, row));
    set(PARAMETERS, 1, get(this.b, row));
    set(PARAMETERS, 2, get(this.c, row));
    const gamma = get(this.gamma, row);
    const interest = get(this.interest, row);
    const horizon = get(this.horizon, row);
    if (gamma != 0) return isDefined(family.premium) ? family.premium(gamma, interest, horizon) : NaN;
    return !isDefined(family.atom) && isPlain(0, interest, horizon)
      ? annuity(interest, horizon) * family.moment(1)
      : NaN;
  }
}

/** `a`, `b` and `c` are the family's parameters, all valid. A row that has no closed form here gets NaN. */
export function claimPremiums(
  code: i32,
  a: usize,
  b: usize,
  c: usize,
  gamma: usize,
  interest: usize,
  horizon: usize,
  target: usize,
  count: i32,
): void {
  const columns = changetype<Premiums>(COLUMNS);
  columns.a = a;
  columns.b = b;
  columns.c = c;
  columns.gamma = gamma;
  columns.interest = interest;
  columns.horizon = horizon;
  withFamily(columns, code, PARAMETERS, target, count);
}
