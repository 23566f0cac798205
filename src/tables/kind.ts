import { record } from "../model/fields.js";
import { validate } from "../model/validate.js";
import { fits, keyOf } from "./header.js";
import { TABLE_OPTIONS, type TableOptions } from "./options.js";
import { DATE, EVENT, EXCEEDANCE, PERIOD, QUANTILE, RATE, RETURN_PERIOD, SAMPLE, SUMMARY, WEIGHT } from "./roles.js";
import type { TableFile } from "./source.js";
import { Table } from "./table.js";
import { isYear } from "./years.js";

/** Whether the table has periods that a model simulated. Observed losses carry calendar years. */
function hasSimulatedPeriods(table: Table): boolean {
  const [hasEvents, hasWeights] = [table.has(EVENT), table.has(WEIGHT)];
  if (table.has(DATE) && !hasWeights && !hasEvents) return false;
  const columns = table.columns.filter((column) => fits(column, PERIOD));
  if (columns.length > 0 && hasWeights) return true;
  return columns.some((column) => {
    const cells = table.sampleOf(column).filter((cell) => /^\d/.test(cell));
    const key = keyOf(column.name);
    if (key !== "year" && key !== "period") return cells.length > 0;
    // Years such as 85 and 03 are calendar years too.
    if (key === "year" && !hasEvents && cells.every((cell) => /^\d\d$/.test(cell))) return false;
    return cells.some((cell) => /^\d{1,5}(\.0)?$/.test(cell) && !isYear(cell));
  });
}

/**
 * Which reader a file is for, judged by its header and first rows: `readEventLossTable` (`"events"`),
 * `readPeriodLossTable` (`"periods"`) or `readLosses` (`"losses"`).
 * @throws {TableError} If the file holds no table.
 */
export function tableKind(input: TableFile, options: TableOptions = {}): "events" | "periods" | "losses" {
  const table = new Table(input, validate<TableOptions>(record(TABLE_OPTIONS), options, "options"));
  const isCurve = (table.has(RETURN_PERIOD) || table.has(EXCEEDANCE)) && !table.has(DATE);
  if (hasSimulatedPeriods(table)) return "periods";
  if (table.has(RATE) && (table.has(EVENT) || !table.has(DATE))) return "events";
  // These are no observed losses, and the reader of events says what they need.
  const isModelled = table.has(EVENT) && [QUANTILE, SUMMARY, SAMPLE].some((role) => table.has(role));
  return (isCurve && !table.has(PERIOD)) || (isModelled && !table.has(DATE)) ? "events" : "losses";
}
