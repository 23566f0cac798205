import { record } from "../model/fields.js";
import { validate } from "../model/validate.js";
import type { FileContents } from "./decode.js";
import { TABLE_OPTIONS, type TableOptions } from "./options.js";
import { DATE, EVENT, EXCEEDANCE, PERIOD, QUANTILE, RATE, WEIGHT } from "./roles.js";
import { Table } from "./table.js";

// Simulated periods are numbered from 1, and observed losses carry calendar years.
const FIRST_CALENDAR_YEAR = 1000;

/**
 * Which reader a file is for, judged by its header and first rows: `readEventLossTable` (`"events"`),
 * `readPeriodLossTable` (`"periods"`) or `readLosses` (`"losses"`).
 * @throws {TableError} If the file holds no table.
 */
export function tableKind(input: FileContents, options: TableOptions = {}): "events" | "periods" | "losses" {
  const table = new Table(input, validate<TableOptions>(record(TABLE_OPTIONS), options, "options"));
  if (table.has(RATE) && (table.has(EVENT) || !table.has(DATE))) return "events";
  // These are no observed losses, and the reader of events says why it cannot take them.
  const isCurve = table.has(EXCEEDANCE) || (table.has(QUANTILE) && table.has(EVENT));
  if (isCurve && !table.has(DATE) && !table.has(PERIOD)) return "events";
  const periods = table.has(DATE) && !table.has(WEIGHT) ? undefined : table.find(PERIOD);
  if (!periods) return "losses";
  const numbered = table.sampleOf(periods).some((cell) => cell !== "" && Number(cell) < FIRST_CALENDAR_YEAR);
  return numbered || table.has(WEIGHT) ? "periods" : "losses";
}
