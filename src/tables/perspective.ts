// One file may give each loss from several financial perspectives, such as gross and net, which never add up.
import { describe } from "../model/errors.js";
import { TableError } from "./errors.js";
import { keyOf, namedColumn, type Column } from "./header.js";
import { IdColumn } from "./ids.js";
import { PERSPECTIVE } from "./roles.js";
import type { Table } from "./table.js";

const KNOWN = /^(?:gross|net|groundup|gu|gr|ceded|retained)(?:loss)?$/;

function findColumn(table: Table): Column | undefined {
  return table.find(PERSPECTIVE, (columns) => {
    const filled = columns.filter((column) => table.sampleOf(column).some(Boolean));
    // Under a name such as "Basis", the cells show it. Two letters alone could be a country's.
    const holdsThem = (column: Column): boolean => {
      const cells = [...new Set(table.sampleOf(column))].filter(Boolean);
      return cells.every((cell) => KNOWN.test(keyOf(cell))) && (cells.length > 1 || cells[0].length > 2);
    };
    return namedColumn(filled, PERSPECTIVE) ?? filled.find(holdsThem);
  });
}

/** Attaches the column of perspectives, if any, and returns the function that keeps one after the scan. */
export function perspectiveSelector(table: Table, wanted?: string): (items: Int32Array) => Int32Array {
  const [column, option] = [findColumn(table), "perspective"];
  if (!column) {
    if (wanted === undefined) return (items) => items;
    throw new TableError("the table has no column of perspectives", {
      option,
      setting: "only for a table that has one",
    });
  }
  const reader = table.attach(new IdColumn(column, (cell) => cell.toLowerCase()));
  return (items) => {
    if (items.length === 0) return items;
    const { codes } = reader;
    const other = items.find((item) => codes[item] !== codes[items[0]]);
    const seen = [items[0], ...(other === undefined ? [] : [other])].map((item) =>
      describe(reader.textOf(codes[item])),
    );
    const place = { column: column.name, option, setting: `to the one to read, such as ${seen.join(" or ")}` };
    if (wanted === undefined) {
      if (other === undefined) return items;
      throw new TableError("the file gives losses from more than one perspective", {
        ...place,
        row: table.rows[other],
      });
    }
    const code = reader.codeOf(wanted);
    if (!items.some((item) => codes[item] === code)) throw new TableError(`no row has ${describe(wanted)}`, place);
    return table.keep(items, `a perspective other than ${describe(wanted)}`, (item) => codes[item] === code);
  };
}
