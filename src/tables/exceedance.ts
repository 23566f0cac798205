// Columns of an exceedance curve, which look like rates or periods but are neither.
import { TableError } from "./errors.js";
import { keyOf, type Column, type Role } from "./header.js";
import { EVENT, EXCEEDANCE, LOSS, RATE } from "./roles.js";
import type { Table } from "./table.js";

const fits = ({ name }: Column, { names }: Role): boolean => names.some((pattern) => pattern.test(keyOf(name)));

function refusal(table: Table, column: Column, role: Role): TableError {
  const problem = EXCEEDANCE.names[0].test(keyOf(column.name))
    ? `return periods are not ${role.contents}, and may be those of exceeding each loss rather than 1/rate`
    : `these are the chances of exceeding each loss, not ${role.contents}`;
  const hasOther = table.columns.some((other) => ![EXCEEDANCE, EVENT, LOSS].some((known) => fits(other, known)));
  const advice = role === RATE ? ": the table needs a column of each event's own annual rate" : "";
  return new TableError(problem + advice, {
    row: table.layout.headerRow,
    column: column.name,
    ...(hasOther && { option: role.option, setting: `to the column of ${role.contents}, if there is one` }),
  });
}

/** The column for a role, which return periods or exceedance probabilities cannot fill. */
export function requireNoExceedance(table: Table, role: Role): Column {
  const column = table.find(role) ?? table.freeColumns().find((free) => fits(free, EXCEEDANCE));
  if (column && fits(column, EXCEEDANCE)) throw refusal(table, column, role);
  return table.require(role);
}
