/** Writes the records of a plan. Each lists its fields in the order of its class in assembly/simulate. */
export class Records {
  private data = new Float64Array(64);
  private length: number;

  /** @param origin The index at which these records will lie. Index 0 stands for none, so it is left empty. */
  constructor(private readonly origin = 0) {
    this.length = origin === 0 ? 1 : 0;
  }

  /** Returns the record's index. */
  add(fields: ArrayLike<number>): number {
    const start = this.length;
    this.length += fields.length;
    if (this.length > this.data.length) {
      const grown = new Float64Array(Math.ceil(1.5 * this.length));
      grown.set(this.data);
      this.data = grown;
    }
    if (fields instanceof Float64Array) this.data.set(fields, start);
    else for (let i = 0; i < fields.length; i++) this.data[start + i] = fields[i];
    return this.origin + start;
  }

  finish(): Float64Array {
    return this.data.subarray(0, this.length);
  }
}
