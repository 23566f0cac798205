// Allocation on a table whose rows belong to named parts.
import { drawOf } from "../engine/drivers/compose.js";
import type { Resolution } from "../engine/drivers/driver.js";
import { sizeOf } from "../engine/laws/index.js";
import { biasedBySize } from "../engine/measure/biased.js";
import { jumpsOfMeasure } from "../engine/measure/jumps.js";
import { massOf } from "../engine/measure/measure.js";
import { severityMeasure } from "../engine/measure/severity.js";
import { distorted, type Distortion } from "../loads/distortion.js";
import { ModelError } from "../model/errors.js";
import { preciseSum } from "../model/event-severity.js";
import { claimsOfEvents } from "../model/nodes/tables.js";
import { SNAP } from "../model/payout.js";
import type { Table } from "../model/resolved.js";
import { paidRows, restOf } from "../model/table-rows.js";
import type { EventTable, Poisson, Severity } from "../model/types.js";
import type { Points } from "../wasm/points.js";
import { lawOfFactors, type BiasedLaws } from "./biased-laws.js";

export type SplitTable = Table & Required<Pick<Table, "split">>;

/** Calls `visit` with what is paid on each row, and returns the total of each outcome. */
function totalsOf(
  { rows, payout, split }: SplitTable,
  visit?: (outcome: number, part: number, loss: number) => void,
): Float64Array {
  const { weights, starts, losses } = paidRows(rows, payout);
  const totals = new Float64Array(weights.length);
  for (let outcome = 0; outcome < totals.length; outcome++) {
    for (let row = starts[outcome]; row < starts[outcome + 1]; row++) {
      totals[outcome] += losses[row];
      visit?.(outcome, split.parts[row], losses[row]);
    }
  }
  return totals;
}

/** Each period is weighted by the mean slope of g across the periods that have its total. */
export function sharesOfPeriods(table: SplitTable, distortion: Distortion, assets = Infinity): number[] {
  const [{ weights }, totals] = [table.rows, totalsOf(table)];
  if (table.years !== 1) throw new ModelError(`${table.path}.horizon`, table.years, "1, to allocate on a period table");
  const paid = totals.map((loss) => Math.min(loss, assets));
  const order = Uint32Array.from(totals.keys())
    .filter((period) => weights[period] > 0)
    .sort((first, second) => paid[second] - paid[first]);
  // The same scale as the law of the total, whose weights may miss 1 by the rounding of a file.
  const whole = preciseSum(weights) + restOf(weights);
  const [tails, ranks] = [[0], new Uint32Array(totals.length)];
  let [tail, lost] = [0, 0];
  order.forEach((period, i) => {
    const term = weights[period] / whole - lost;
    [tail, lost] = [tail + term, tail + term - tail - term];
    ranks[period] = tails.length;
    if (!(paid[order[i + 1]] >= paid[period] * (1 - SNAP))) tails.push(tail);
  });
  const levels = distorted(distortion, tails);
  const shares = table.split.names.map(() => 0);
  totalsOf(table, (period, part, loss) => {
    const rank = ranks[period];
    const mass = tails[rank] - tails[rank - 1];
    if (!(loss > 0 && mass > 0)) return;
    shares[part] +=
      ((weights[period] / whole) * (levels[rank] - levels[rank - 1]) * loss * (paid[period] / totals[period])) / mass;
  });
  return shares;
}

export interface EventLaws extends BiasedLaws {
  /** A part's events by their whole losses, each with the mean that it brings to the part. */
  lossesOf(part: number): Points;
}

/** The parts of an event share its loss, however large it turns out, in proportion to their mean losses. */
export function biasedLawsOfEvents(table: SplitTable, resolution: Resolution): EventLaws {
  const { events, source, payout, split, path } = table;
  if (Object.keys(events?.loading.paths ?? {}).some((field) => field !== "psi"))
    throw new ModelError(path, source, "an event table with no measure but psi, to allocate on it");
  const { losses } = paidRows(table.rows, payout);
  const written = source as EventTable;
  const times = (column?: readonly number[]): number[] | undefined =>
    column?.map((value) => value * (payout.share ?? 0));
  const paid = {
    ...written,
    losses: losses as number[],
    deviations: times(written.deviations),
    exposures: times(written.exposures),
  };
  const whole = sizeOf(table, resolution, "worth");
  const losing: (() => Points)[] = [];
  const terms = split.names.flatMap((_, part) => {
    const { arrivals, severity } = claimsOfEvents(paid, (event, loss) => {
      let own = 0;
      for (let row = written.starts[event]; row < written.starts[event + 1]; row++)
        if (split.parts[row] === part) own += losses[row];
      return own && own / loss;
    });
    const biased = biasedBySize(severityMeasure(severity as Severity));
    const mean = massOf(biased);
    const rate = ((arrivals as Poisson).rate as number) * (events?.loading.psi ?? 1);
    losing[part] = () => {
      const { values, masses } = biased.atoms.sorted;
      return { values, masses: masses.map((mass) => rate * mass) };
    };
    const factors = (): ReturnType<typeof whole.factors> => [...whole.factors(), drawOf(jumpsOfMeasure(biased))];
    return rate * mean > 0 ? [{ part, mean: rate * mean, law: lawOfFactors(factors, table, resolution, false) }] : [];
  });
  return { total: whole, terms, lossesOf: (part) => losing[part]() };
}
