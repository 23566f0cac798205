// Period and event tables, whose rows are drawn together.
import type { Table } from "../model/resolved.js";
import { hasSureRows, restOf, termsOfTable } from "../model/table-rows.js";
import type { Poisson } from "../model/types.js";
import { UNIT, writeChoice } from "./laws.js";
import type { Records } from "./records.js";
import { singleStream, type Stream } from "./streams.js";
import { treeOf, type Tree } from "./tree.js";

/** Outcomes a year, or undefined if each year is one period. */
const rateOf = ({ events }: Table): number | undefined =>
  events && events.loading.psi * ((events.model.arrivals as Poisson).rate as number);

export function tableTree(table: Table): Tree {
  if (!hasSureRows(table)) return treeOf(termsOfTable(table, "total")[0]);
  const { rows, payout, years, path } = table;
  let claims = 1;
  for (let i = 0; i < rows.weights.length; i++) claims += rows.weights[i] * (rows.starts[i + 1] - rows.starts[i]);
  const cells = [{ from: 0, to: years, mass: claims * years * (rateOf(table) ?? 1), law: UNIT }];
  return { ...singleStream(UNIT, 0, payout), kind: "claims", path, horizon: years, cells, table } satisfies Stream;
}

/** The fields of its record, after its kind and its terms. */
export function tableFields(records: Records, table: Table): number[] {
  const { weights, starts, losses } = table.rows;
  // The last outcome is never drawn. It makes a choice even of a table with no rows.
  const all = [...Array.from(weights), restOf(weights), 0];
  const choice = writeChoice(records, [...all.keys()], all);
  const firsts = records.add([...Array.from(starts), losses.length, losses.length]);
  return [choice, firsts, records.add(Float64Array.from(losses)), table.years, rateOf(table) ?? -1];
}
