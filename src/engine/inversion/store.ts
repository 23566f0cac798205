// About 64 MB.
const MOST_NUMBERS = 8e6;

/** Results that are costly to make, kept until they fill their room. What is dropped is made again with the same bits. */
export class Store {
  private readonly entries = new Map<string, { value: unknown; numbers: number }>();
  private numbers = 0;

  /** @param numbers Roughly how many numbers the result holds. */
  get<T>(key: string, numbers: number, make: () => T): T {
    const known = this.entries.get(key);
    if (known) return known.value as T;
    const value = make();
    this.numbers += numbers + 64;
    for (const [oldest, entry] of this.entries) {
      if (this.numbers <= MOST_NUMBERS) break;
      this.entries.delete(oldest);
      this.numbers -= entry.numbers + 64;
    }
    this.entries.set(key, { value, numbers });
    return value;
  }
}
