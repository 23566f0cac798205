// Picks rows by the values of their cells.
import { describe } from "../model/errors.js";
import { TableError } from "./errors.js";
import { chosenColumn, fits, keyOf, namedColumn, type Column } from "./header.js";
import { LISTED_VALUES, listValues, valueKey } from "./labels.js";
import type { OrdOptions, TableOptions } from "./options.js";
import { PERSPECTIVE, SAMPLE_TYPE, SUMMARY } from "./roles.js";
import type { Table } from "./table.js";

const PERSPECTIVES = /^(?:gross|net|groundup|gu|gr|ceded|retained)(?:loss)?$/;
const REMEMBERED_CELLS = 4096;

export class Condition {
  /** Each wanted value as it was given, by its key. */
  readonly wanted: ReadonlyMap<string, string>;
  private readonly met = new Set<string>();
  private readonly verdicts = new Map<string, boolean>();
  /** Why a row may be left out: for another value, or for none. */
  readonly reasons: readonly [other: string, blank: string];

  /** @param option The one that asked for it. */
  constructor(
    readonly column: Column,
    values: readonly (string | number)[],
    private readonly option: string,
  ) {
    this.wanted = new Map(values.map((value) => [valueKey(String(value).trim()), String(value)]));
    const name = describe(column.name);
    const other = `a value of ${name} other than ${listValues([...this.wanted.values()])}`;
    this.reasons = [other, `no value of ${name}`];
  }

  /** Why a row with this cell is left out, if it is. */
  objection(cell: string): string | undefined {
    let holds = this.verdicts.get(cell);
    if (holds === undefined) {
      const key = valueKey(cell);
      holds = this.wanted.has(key);
      if (holds) this.met.add(key);
      if (this.verdicts.size < REMEMBERED_CELLS) this.verdicts.set(cell, holds);
    }
    return holds ? undefined : this.reasons[Number(cell === "")];
  }

  /** A note on the values that were left out, but differ from a wanted one only in their punctuation. */
  nearMisses(): string[] {
    const wanted = [...this.wanted.keys()].map(keyOf).filter((key) => /\p{L}/u.test(key));
    const near = [...this.verdicts].flatMap(([cell, holds]) => (!holds && wanted.includes(keyOf(cell)) ? cell : []));
    if (near.length === 0) return [];
    return [
      `Rows with ${listValues(near)} in ${describe(this.column.name)} were left out: set where to that too if it means the same.`,
    ];
  }

  /** @throws {TableError} If no row had one of the values, which is likely a slip. */
  refuseIfUnmet(): void {
    const absent = [...this.wanted].find(([key]) => !this.met.has(key));
    if (!absent || this.verdicts.size === 0) return;
    const present = listValues([...this.verdicts.keys()].slice(0, LISTED_VALUES + 1));
    const place = { column: this.column.name, option: this.option, setting: `to one of ${present}` };
    throw new TableError(`no row has the value ${describe(absent[1])}`, place);
  }
}

export function findPerspectives(table: Table): Column | undefined {
  return table.find(PERSPECTIVE, (columns) => {
    const filled = columns.filter((column) => table.sampleOf(column).some(Boolean));
    // Under a name such as "Basis", the cells show it. Two letters alone could be a country's.
    const holdsThem = (column: Column): boolean => {
      const cells = [...new Set(table.sampleOf(column))].filter(Boolean);
      return cells.every((cell) => PERSPECTIVES.test(keyOf(cell))) && (cells.length > 1 || cells[0].length > 2);
    };
    return namedColumn(filled, PERSPECTIVE) ?? filled.find(holdsThem);
  });
}

/** ktools says just "type", which in any other file may mean anything. */
export function findSampleTypes(table: Table): Column | undefined {
  const isOasis = table.has(SUMMARY) || table.columns.some(({ name }) => name === "period_no");
  return table.find(SAMPLE_TYPE, (columns) =>
    columns.find((column) => fits(column, SAMPLE_TYPE) && (isOasis || keyOf(column.name) !== "type")),
  );
}

/** The conditions of `where`, and of its short forms. */
export function conditionsOf(table: Table, options: TableOptions & OrdOptions): Condition[] {
  const shortForms = [
    ["summaryId", table.find(SUMMARY)],
    ["sampleType", findSampleTypes(table)],
    ["perspective", findPerspectives(table)],
  ] as const;
  const conditions = shortForms.flatMap(([option, column]) => {
    const value = options[option];
    if (value === undefined) return [];
    if (column) return new Condition(column, [value], option);
    throw new TableError(`the table has no ${option} column`, { option, setting: "only for a table that has one" });
  });
  const values = new Map<Column, (string | number)[]>();
  for (const [name, value] of Object.entries(options.where ?? {})) {
    const column = chosenColumn(table.columns, { contents: "values to pick by", option: "where" }, name);
    values.set(column, [...(values.get(column) ?? []), ...[value].flat()]);
  }
  return [...conditions, ...Array.from(values, ([column, list]) => new Condition(column, list, "where"))];
}
