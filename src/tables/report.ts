import type { DecimalMark } from "./numbers.js";

/** Rows that were treated alike. */
export interface RowGroup {
  /** Why, as a phrase such as "a rate of 0". */
  readonly reason: string;
  readonly count: number;
  /** The numbers of the first 20 of them, from 1. */
  readonly rows: readonly number[];
}

/** What a reader made of a file. Every row that is not empty is the header, is used, or is in `setAside`. */
export interface TableReport {
  readonly delimiter: string;
  readonly decimal: DecimalMark;
  /** The row of column names, from 1; or 0 if there is none. */
  readonly headerRow: number;
  /** The name of the column that was read for each purpose, such as `{ rate: "RATE", loss: "PERSPVALUE" }`. */
  readonly columns: Readonly<Record<string, string>>;
  readonly rowsUsed: number;
  readonly setAside: readonly RowGroup[];
  /** Rows that were used, but not as they stand. */
  readonly adjusted: readonly RowGroup[];
  /** Sentences on what was assumed, for the user to check. */
  readonly notes: readonly string[];
}

export const LISTED_ROWS = 20;

/** Counts rows by reason. */
export class RowTally {
  private readonly byReason = new Map<string, { reason: string; count: number; rows: number[] }>();

  add(row: number, reason: string): void {
    let group = this.byReason.get(reason);
    if (!group) this.byReason.set(reason, (group = { reason, count: 0, rows: [] }));
    if (group.count++ < LISTED_ROWS) group.rows.push(row);
  }

  countOf(reason: string): number {
    return this.byReason.get(reason)?.count ?? 0;
  }

  /** For rows that come after those that are listed. */
  addUnlisted(count: number, reason: string): void {
    const group = this.byReason.get(reason);
    if (group) group.count += count;
  }

  groups(): RowGroup[] {
    return [...this.byReason.values()];
  }
}
