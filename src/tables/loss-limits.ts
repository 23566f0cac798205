// The limit of each claim of a list, at which its amount is censored.
import { describe } from "../model/errors.js";
import { NumberColumn, type CellReader } from "./cells.js";
import { namedColumn, type Column } from "./header.js";
import { valueKey } from "./labels.js";
import { isMissing, spell } from "./numbers.js";
import { CENSORED, LIMIT } from "./roles.js";
import type { Table } from "./table.js";

const NO_LIMIT = /^(?:unlimited|no limit|inf|infinity|∞)$/i;
const MARKS: ReadonlyMap<string, number> = /* @__PURE__ */ new Map([
  ...["0", "false", "f", "no", "n"].map((word) => [word, 0] as const),
  ...["1", "true", "t", "yes", "y", "x"].map((word) => [word, 1] as const),
]);

/** No limit is kept as 0, which is how many systems write it. */
class LimitColumn extends NumberColumn {
  readonly isOptional = true;

  override read(cell: string, index: number, row: number): string | undefined {
    return super.read(isMissing(cell) || NO_LIMIT.test(cell) ? "0" : cell, index, row);
  }
}

class MarkColumn implements CellReader {
  /** 1 for a censored amount, 0 for an exact one, and NaN where the cell does not say. */
  readonly marks: number[] = [];
  readonly isOptional = true;

  constructor(readonly column: Column) {}

  read(cell: string, index: number): string | undefined {
    const mark = isMissing(cell) ? NaN : MARKS.get(valueKey(cell));
    if (mark === undefined) return "is neither 1 (censored) nor 0";
    this.marks[index] = mark;
    return undefined;
  }
}

/** Attaches the limits and the marks of censoring, and returns the function that gives each claim's limit after the scan. */
export function attachLimits(table: Table): ((items: Int32Array, amounts: Float64Array) => Float64Array) | undefined {
  const isNumeric = (column: Column): boolean => table.sampleOf(column).some(spell);
  const limitColumn = table.find(LIMIT, (columns, role) => namedColumn(columns.filter(isNumeric), role));
  const markColumn = table.find(CENSORED);
  if (!limitColumn && !markColumn) return undefined;
  const limits =
    limitColumn && table.attach(new LimitColumn(limitColumn, "amount", table.options.decimal, table.capacity));
  const marks = markColumn && table.attach(new MarkColumn(markColumn)).marks;
  return (items, amounts) => {
    let censored = 0;
    const found = new Float64Array(items.length).map((_, i) => {
      const [item, amount] = [items[i], amounts[items[i]]];
      let limit = limits?.values[item] || Infinity;
      // A mark overrules the limit: a deductible may lower the cap, and a loss may be known beyond it.
      if (marks?.[item] === 1 && amount > 0) limit = Math.min(limit, amount);
      else if (marks?.[item] === 0 && amount >= limit) limit = Infinity;
      if (amount > limit) table.adjusted.add(table.rows[item], "an amount above its limit, taken as only reaching it");
      if (amount >= limit) censored++;
      return limit;
    });
    const source = [limitColumn, markColumn].flatMap((column) => (column ? describe(column.name) : [])).join(" and ");
    table.notes.push(
      `By ${source}, ${censored} of ${items.length} amounts are censored: they only reached their limits.`,
    );
    return found;
  };
}
