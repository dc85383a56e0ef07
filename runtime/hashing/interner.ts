import { PoolBuilder, type StringPool } from "../columns/string-pool.js";
import { equalityKey } from "../ordering.js";
import type { NonNullValue } from "../values.js";

/** Numbers the distinct values of a key that does not fit in a word or two: a string, an array, a wide decimal. */
export class Interner extends PoolBuilder {
  constructor() {
    super(true);
  }

  addValue(value: NonNullValue): number {
    return this.addString(String(equalityKey(value)));
  }

  /** -1 for a value that was never added. */
  findValue(value: NonNullValue): number {
    return this.findString(String(equalityKey(value)));
  }

  /** For each entry of a small pool, what `findEntry` says of it. */
  translate(pool: StringPool): Int32Array {
    return Int32Array.from({ length: Math.max(1, pool.size) }, (_, code) =>
      code < pool.size ? this.findEntry(pool, code) : -1,
    );
  }
}
