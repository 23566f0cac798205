// Rows that sum up the others. A label such as "Total" or "Max" may also name a kind of loss or a storm, so a row
// that could be data is set aside only if its numbers bear the label out.
import { total } from "../engine/arithmetic.js";
import { describe } from "../model/errors.js";
import type { NumberColumn } from "./cells.js";
import { STATISTIC_LABEL, statisticOf } from "./statistics.js";
import { SKIP, type Table } from "./table.js";

export const TOTAL =
  /^(?:grand |sub-?)?(?:totals?|totale|totaal|sum|summe|gesamt|gesamtsumme|i alt|итого|合計|合计):?$/i;
const LIKE_A_TOTAL =
  /^(?:all|aal|average annual|annual average|overall|combined|portfolio|(?:grand |sub-?)?totals?|sum)\b| (?:sub-?)?totals?:?$/i;
const LONGEST_LABEL = 60;
// A total of amounts that were rounded for display is a little off.
const SLACK = 1e-3;
// With fewer rows above it, a row with no label may be their sum by chance.
const FEWEST_SUMMED = 3;

export const SUMMARY_REASONS = {
  total: "a total",
  likeTotal: "a total",
  statistic: "a statistic of the other rows",
} as const;
export type SummaryKind = keyof typeof SUMMARY_REASONS;

export function summaryKind(label: string): SummaryKind | undefined {
  // Most rows start with a digit.
  if (label[0] <= "9" || label.length > LONGEST_LABEL) return undefined;
  if (TOTAL.test(label)) return "total";
  if (STATISTIC_LABEL.test(label)) return "statistic";
  return LIKE_A_TOTAL.test(label) ? "likeTotal" : undefined;
}

interface Labelled {
  readonly item: number;
  readonly label: string;
  readonly kind: SummaryKind;
}

const isNear = (value: number, expected: number): boolean => Math.abs(value - expected) < SLACK * expected;

export class SummaryRows {
  private readonly labelled: Labelled[] = [];
  private readonly counts = new Map<string, number>();
  private readonly found = new Set<number>();

  /** @param rates The annual rates or the weights, which a total would sum too. */
  constructor(
    private readonly table: Table,
    private readonly amounts: NumberColumn,
    private readonly rates?: NumberColumn,
  ) {}

  add(item: number, label: string, kind: SummaryKind): void {
    const count = (this.counts.get(label) ?? 0) + 1;
    this.counts.set(label, count);
    if (kind !== "likeTotal" || count === 1) this.labelled.push({ item, label, kind });
  }

  /**
   * Sets aside the rows that are totals or statistics, and returns their items.
   * @param endsOddly Whether the last row has text or a blank where the others have a number.
   * @param mayBeUnlabelled Whether a last row with no label may be a total.
   */
  settle(endsOddly: boolean, mayBeUnlabelled: boolean): Set<number> {
    // "All risks" on many rows is a kind of loss.
    const rows = this.labelled.filter(({ label, kind }) => kind !== "likeTotal" || this.counts.get(label) === 1);
    let [end, above] = [this.table.rows.length, rows.length];
    while (rows[above - 1]?.item === end - 1) [end, above] = [end - 1, above - 1];
    const foot = rows.slice(above);
    const statistics = foot.filter(({ kind, label }) => kind === "statistic" && this.counts.get(label) === 1);
    for (const { item } of statistics) this.found.add(item);
    this.findTotals(rows.filter(({ kind }) => kind !== "statistic"));
    const last = this.table.rows.length - 1;
    if (mayBeUnlabelled && last > 0 && !this.found.has(last)) this.judgeLast(last, endsOddly);
    const totals = rows.filter(({ kind }) => kind === "total");
    if (totals.length === 1 && foot.includes(totals[0]) && !this.found.has(totals[0].item)) {
      this.reject(totals[0].item, "is labelled as a total, but is not the sum of the rows above");
    }
    this.checkStatistics(statistics);
    const doubtful = rows.find((row) => !this.found.has(row.item) && (row.kind === "statistic" || row.item >= end));
    if (doubtful && doubtful.kind !== "total") {
      const [row, label] = [this.table.rows[doubtful.item], describe(doubtful.label)];
      this.table.notes.push(`Row ${row}, ${label}, was read as data: remove it if it sums up other rows.`);
    }
    return this.found;
  }

  private setAside(item: number, kind: SummaryKind): void {
    this.found.add(item);
    this.table.setAside.add(this.table.rows[item], SUMMARY_REASONS[kind]);
  }

  private reject(item: number, problem: string): void {
    this.table.reject(this.table.rows[item], this.amounts.column, this.amounts.values[item], problem, SKIP);
    this.found.add(item);
  }

  private dataOf({ values }: NumberColumn): Float64Array {
    const data = new Float64Array(this.table.rows.length - this.found.size);
    for (let item = 0, count = 0; count < data.length; item++) if (!this.found.has(item)) data[count++] = values[item];
    return data;
  }

  private sumsTheRest(item: number, column?: NumberColumn): boolean {
    if (!column) return false;
    const { values } = column;
    let [sum, start] = [0, 0];
    for (const end of Int32Array.from(new Set([...this.found, item, this.table.rows.length])).sort()) {
      sum += total(values.subarray(start, end));
      start = end + 1;
    }
    return isNear(values[item], sum);
  }

  private findTotals(candidates: readonly Labelled[]): void {
    const { values } = this.amounts;
    // A pivot table may have its total at the top.
    const isAtTop = candidates[0]?.item === 0 && this.table.rows.length > 2 && this.sumsTheRest(0, this.amounts);
    if (isAtTop) this.setAside(0, "total");
    let [item, sum, subtotal] = [0, 0, 0];
    for (const candidate of candidates) {
      for (; item < candidate.item; item++) {
        if (this.found.has(item)) continue;
        sum += values[item];
        subtotal += values[item];
      }
      if (!isNear(values[item], sum) && !isNear(values[item], subtotal)) continue;
      this.setAside(item, "total");
      subtotal = 0;
    }
  }

  /** The last row may be a total under any label, or none. */
  private judgeLast(last: number, isOdd: boolean): void {
    const sums = [this.amounts, this.rates].filter((column) => this.sumsTheRest(last, column)).length;
    const above = last - this.found.size;
    if (sums === 0 || above < 2) return;
    if (isOdd || (sums === 2 && above >= FEWEST_SUMMED)) return this.setAside(last, "total");
    if (sums < 2 && (above < FEWEST_SUMMED || !this.sumsTheRest(last, this.amounts))) return;
    const row = this.table.rows[last];
    this.table.notes.push(`Row ${row} was read as data, but is the sum of all the others: remove it if it is a total.`);
  }

  private checkStatistics(statistics: readonly Labelled[]): void {
    if (statistics.length === 0) return;
    const data = this.dataOf(this.amounts);
    for (const { item, label } of statistics) {
      const value = this.amounts.values[item];
      const shows = (expected: number): boolean => isNear(value, expected) || value === Math.round(expected);
      if (statisticOf(label, data).some(shows)) this.setAside(item, "statistic");
      else this.reject(item, `is labelled ${describe(label)}, but is not that of the rows above`);
    }
  }
}
