// What passes between the command and its workers.

/** Rows of the input, each with the number of its first line. */
export interface Rows {
  readonly texts: readonly string[];
  readonly lines: readonly number[];
}

export interface PricedRows {
  /** A row of output for each. */
  readonly text: string;
  /** The messages of those that failed. */
  readonly failures: readonly string[];
}

export function timed(price: (rows: Rows) => PricedRows, rows: Rows): PricedRows & { milliseconds: number } {
  const started = performance.now();
  return { ...price(rows), milliseconds: performance.now() - started };
}
