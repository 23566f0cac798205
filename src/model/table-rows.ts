// Tables as models. Each outcome, a period or an event, has a weight and some rows, whose losses come together.
import { ModelError } from "./errors.js";
import { preciseSum } from "./event-severity.js";
import { cached } from "./lazy.js";
import { IDENTITY, type Payout } from "./payout.js";
import type { Resolved, Table } from "./resolved.js";
import type { AggregateClaims, Discrete } from "./types.js";

export interface Rows {
  /** The probability of each listed outcome. What is left of 1 belongs to an outcome with no loss. */
  readonly weights: ArrayLike<number>;
  /** Outcome `i` has the losses from `starts[i]` up to, but not including, `starts[i + 1]`. */
  readonly starts: ArrayLike<number>;
  readonly losses: ArrayLike<number>;
}

/** The outcomes with a loss, and then one of 0 for all the others. */
export interface Outcomes {
  readonly values: Float64Array;
  readonly weights: Float64Array;
}

// Probability below this, left over by the listed outcomes, is rounding and not an empty one.
const ROUNDING = 1e-12;

export function restOf(weights: ArrayLike<number>): number {
  const rest = 1 - preciseSum(weights);
  return rest > ROUNDING ? rest : 0;
}

export function outcomesOf({ weights, starts, losses }: Rows, of: "total" | "largest"): Outcomes {
  const [values, probabilities] = [new Float64Array(weights.length + 1), new Float64Array(weights.length + 1)];
  const isTotal = of === "total";
  let count = 0;
  for (let outcome = 0; outcome < weights.length; outcome++) {
    let value = 0;
    const end = starts[outcome + 1];
    if (isTotal) for (let i = starts[outcome]; i < end; i++) value += losses[i];
    else for (let i = starts[outcome]; i < end; i++) if (losses[i] > value) value = losses[i];
    if (value === 0 || weights[outcome] === 0) continue;
    values[count] = value;
    probabilities[count++] = weights[outcome];
  }
  const rest = restOf(probabilities.subarray(0, count));
  if (rest > 0) probabilities[count++] = rest;
  return { values: values.subarray(0, count), weights: probabilities.subarray(0, count) };
}

export function paidRows<T extends Rows>(rows: T, payout: Payout): T {
  if (payout.isIdentity) return rows;
  const losses = new Float64Array(rows.losses.length);
  for (let i = 0; i < losses.length; i++) losses[i] = payout.of(rows.losses[i]);
  return { ...rows, losses };
}

/** The rows of each occurrence as one. @param events For each row, a number that its neighbours of the same occurrence share. */
export function joinedRows(
  { weights, starts, losses }: Rows,
  events: ArrayLike<number>,
): Rows & { starts: Uint32Array; losses: Float64Array } {
  const [firsts, sums] = [new Uint32Array(starts.length), new Float64Array(losses.length)];
  let count = 0;
  for (let outcome = 0; outcome < weights.length; outcome++) {
    for (let i = starts[outcome]; i < starts[outcome + 1]; i++) {
      if (i === starts[outcome] || events[i] !== events[i - 1]) count++;
      sums[count - 1] += losses[i];
    }
    firsts[outcome + 1] = count;
  }
  return { weights, starts: firsts, losses: sums.subarray(0, count) };
}

const laws = new WeakMap<Rows, Map<string, Discrete>>();

/** Kept with the rows, so that every query on a table shares one ranking of it. */
function lawOf({ rows, payout }: Table, of: "total" | "largest"): Discrete {
  const known = cached(laws, rows, () => new Map<string, Discrete>());
  if (known.size > 8) known.clear();
  return cached(known, of + JSON.stringify(payout), () => {
    const columns = outcomesOf(paidRows(rows, payout), of) as unknown as Omit<Discrete, "type">;
    return { type: "discrete", ...columns };
  });
}

/** Whether a table of events has rows that can be taken one by one. Otherwise only each event's total has a law. */
export const hasSureRows = ({ events, isUncertain }: Table): boolean =>
  !events || (!isUncertain && Object.keys(events.loading.paths).every((field) => field === "psi"));

function refuseRows({ path }: Table): never {
  const allowed =
    "byEvent around it: under secondary uncertainty, or a measure that weights sizes, only each event's whole loss has a law";
  throw new ModelError(path, { type: "eventTable" }, allowed);
}

/** Terms whose sum is the table's total, or whose largest claim is the table's. */
export function termsOfTable(table: Table, of: "total" | "largest"): Resolved[] {
  const { events, payout, years } = table;
  if (!events)
    return new Array<Resolved>(years).fill({ kind: "claim", severity: lawOf(table, of), gamma: 0, payout: IDENTITY });
  const model = { ...(events.model as AggregateClaims), horizon: years };
  if (of === "total" && payout.share !== undefined) return [{ ...events, model, payout }];
  if (!hasSureRows(table)) refuseRows(table);
  return [{ ...events, model: { ...model, severity: lawOf(table, of) } }];
}

/** The same table with occurrences as its claims. */
export function tableByEvent(table: Table): Resolved {
  const { rows, payout, events, split } = table;
  if (events) return termsOfTable(table, "total")[0];
  if (!split?.events) return table;
  const joined = joinedRows(paidRows(rows, payout), split.events);
  return { ...table, rows: joined, payout: IDENTITY, split: undefined };
}

/** The table's total up to a time. */
export function tableUpTo(table: Table, time: number): Table {
  if (table.events || (Number.isInteger(time) && time <= MOST_YEARS)) return { ...table, years: time };
  const allowed = `dates at whole years up to ${MOST_YEARS}, and no interest on a layer: a period table has no times of events`;
  throw new ModelError(table.path, { type: "periodTable" }, allowed);
}

export const MOST_YEARS = 100;
