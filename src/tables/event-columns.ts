// Which columns of an event loss table hold what.
import { describe } from "../model/errors.js";
import type { NumberColumn } from "./cells.js";
import { refuseCurve } from "./curve.js";
import { TableError } from "./errors.js";
import { fits, keyOf, namedColumn, type Column, type Role } from "./header.js";
import type { IdColumn } from "./ids.js";
import { isMissing } from "./numbers.js";
import * as roles from "./roles.js";
import { refuseQuantiles } from "./selection.js";
import type { Table } from "./table.js";
import { refuseMixedUnits } from "./units.js";

export interface EventColumns {
  readonly ids?: IdColumn;
  readonly models?: IdColumn;
  readonly rates: NumberColumn;
  readonly losses: NumberColumn;
  /** The deviation, or its correlated part: it adds when rows are added. */
  readonly correlated?: NumberColumn;
  /** The part that adds in squares. */
  readonly independent?: NumberColumn;
  readonly exposures?: NumberColumn;
}

const READ_PERIODS = "read the period loss table of the same run instead, which Oasis names mplt or splt";
const YEARLY = /^(1? ?\/ ?(a|y|yr|year)|annual|yearly|per (year|annum))$/i;

function findRates(table: Table): Column {
  if (!table.find(roles.RATE) && table.find(roles.PERIOD)) {
    throw new TableError("the table has periods and no rates: read it as a period loss table", {
      option: roles.RATE.option,
      setting: "if it does have rates",
    });
  }
  refuseCurve(table, roles.RATE);
  if (!table.find(roles.RATE) && table.has(roles.EVENT) && (table.has(roles.SUMMARY) || table.has(roles.SAMPLE))) {
    throw new TableError(`the table gives a model's losses by event, but no rates: ${READ_PERIODS}`);
  }
  const rates = table.require(roles.RATE);
  const cells = table.sampleOf(rates);
  // Oasis writes "nan" for every rate when its model gives occurrences by period.
  if (cells.length === 0 || !cells.every(isMissing)) return rates;
  throw new TableError(
    `the events have no rates (${describe(cells[0])}), so this table cannot be priced alone: ${READ_PERIODS}`,
    { row: table.layout.headerRow + 1, column: rates.name, value: cells[0] },
  );
}

function refuseOtherRateUnit(table: Table): void {
  const column = table.columns.find((one) => fits(one, { names: [roles.vendorNames("rateUnit")] }));
  const unit = column && table.sampleOf(column).find((cell) => cell !== "" && !YEARLY.test(cell));
  if (unit) throw new TableError(`the rates are in ${describe(unit)}: convert them to 1/year`, { column: column.name });
}

/** Looks first for a column of the same loss: "GrossSD" goes with "GrossLoss". */
function besideLoss(loss: Column): typeof namedColumn {
  const stem = keyOf(loss.name).replace(/mean|expected|loss(es)?|amount/g, "");
  return (columns: readonly Column[], role: Role) => {
    const own = columns.filter(({ name }) => stem !== "" && keyOf(name).includes(stem));
    const bare = (column: Column): Column => ({ ...column, name: keyOf(column.name).replace(stem, "") });
    return own.find((column) => fits(bare(column), role)) ?? namedColumn(columns, role);
  };
}

function attachUncertainty(table: Table, loss: Column): Pick<EventColumns, "correlated" | "independent" | "exposures"> {
  const attach = (role: Role): NumberColumn | undefined => table.numbersIfAny(role, "amount", besideLoss(loss));
  const whole = attach(roles.DEVIATION);
  const correlated = whole ?? attach(roles.CORRELATED_DEVIATION);
  const independent = whole ? undefined : attach(roles.INDEPENDENT_DEVIATION);
  if (correlated ?? independent) return { correlated, independent, exposures: attach(roles.EXPOSURE) };
  if (table.has(roles.EXPOSURE)) {
    table.notes.push(
      "The table has exposures but no column known to hold standard deviations, so each loss is certain.",
    );
  }
  return {};
}

export function attachEventColumns(table: Table, secondaryUncertainty = true): EventColumns {
  refuseQuantiles(table, !table.find(roles.RATE));
  const rateColumn = findRates(table);
  refuseOtherRateUnit(table);
  const ids = table.idsIfAny(roles.EVENT, false);
  const models = ids && table.idsIfAny(roles.MODEL, false);
  const rates = table.numbers(rateColumn, "rate");
  const losses = table.numbers(table.require(roles.LOSS), "amount");
  const uncertainty = secondaryUncertainty ? attachUncertainty(table, losses.column) : {};
  refuseMixedUnits([losses, ...Object.values(uncertainty)].flatMap((reader) => reader?.column ?? []));
  return { ids, models, rates, losses, ...uncertainty };
}
