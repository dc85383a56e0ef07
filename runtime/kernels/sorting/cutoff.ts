/** A sort with a limit need not keep a row that comes after the last of the best rows so far. */
import { Lease } from "../../columns/lease.js";
import { isStringPool } from "../../columns/nested-pool.js";
import type { NumberArray } from "../../columns/storage.js";
import type { StringPool } from "../../columns/string-pool.js";
import { valueReader } from "../../columns/vector.js";
import { compareBytes, compareNumbers, compareValues } from "../../ordering.js";
import { encodeUtf8 } from "../../utf8.js";
import type { NonNullValue, Value } from "../../values.js";
import { holdsNumbers, type SortKey } from "./key-words.js";

/** The rows whose keys sort strictly before `cutoff`, which has a value for each key. */
export function rowsBefore(keys: readonly SortKey[], cutoff: readonly Value[], rowCount: number): Int32Array {
  const lease = new Lease();
  const sieve = new Sieve(lease.uninitialized("int32", rowCount), lease.uninitialized("int32", rowCount));
  keys.forEach((key, index) => sieve.sift(key, cutoff[index]));
  const rows = sieve.keptRows();
  lease.end();
  return rows;
}

/** Takes the keys in turn. Each keeps some rows, drops some, and leaves those that tie to the next. */
class Sieve {
  private keptCount = 0;
  private tiedCount = 0;
  private hasSifted = false;
  private isInOrder = true;

  constructor(
    private readonly kept: Int32Array,
    private readonly tied: Int32Array,
  ) {}

  keptRows(): Int32Array {
    const rows = this.kept.slice(0, this.keptCount);
    return this.isInOrder ? rows : rows.sort();
  }

  sift(key: SortKey, bound: Value): void {
    const { vector } = key;
    const keptBefore = this.keptCount;
    const count = this.hasSifted ? this.tiedCount : this.tied.length;
    this.tiedCount = 0;
    if (bound !== null && isStringPool(vector.pool)) {
      this.siftStrings(key, vector.pool, encodeUtf8(bound as string), count);
    } else if (bound !== null && holdsNumbers(vector)) {
      // A long that a double rounds lies beyond every value of a numeric array, and still does once rounded.
      this.siftNumbers(key, Number(bound), count);
    } else {
      this.siftValues(key, bound, count);
    }
    this.hasSifted = true;
    if (keptBefore > 0 && this.keptCount > keptBefore) this.isInOrder = false;
  }

  private siftNumbers({ vector, ascending, nullsFirst }: SortKey, bound: number, count: number): void {
    const { tied, hasSifted } = this;
    const { nulls } = vector;
    const values = vector.values as NumberArray;
    const direction = ascending ? 1 : -1;
    for (let index = 0; index < count; index++) {
      const row = hasSifted ? tied[index] : index;
      if (nulls !== null && nulls[row] !== 0) this.place(row, nullsFirst ? -1 : 1);
      else if (ascending ? values[row] > bound : values[row] < bound) continue;
      else this.place(row, direction * compareNumbers(values[row], bound));
    }
  }

  private siftStrings(
    { vector, ascending, nullsFirst }: SortKey,
    { bytes, offsets }: StringPool,
    bound: Uint8Array,
    count: number,
  ): void {
    const { tied, hasSifted } = this;
    const { nulls } = vector;
    const codes = vector.values as NumberArray;
    for (let index = 0; index < count; index++) {
      const row = hasSifted ? tied[index] : index;
      if (nulls !== null && nulls[row] !== 0) {
        this.place(row, nullsFirst ? -1 : 1);
        continue;
      }
      const order = compareBytes(bytes, offsets[codes[row]], offsets[codes[row] + 1], bound);
      this.place(row, ascending ? order : 0 - order);
    }
  }

  private siftValues({ vector, ascending, nullsFirst }: SortKey, bound: Value, count: number): void {
    const { nulls } = vector;
    const read = valueReader(vector) as (row: number) => NonNullValue;
    for (let index = 0; index < count; index++) {
      const row = this.hasSifted ? this.tied[index] : index;
      const isNull = nulls !== null && nulls[row] !== 0;
      if (isNull || bound === null) {
        this.place(row, (Number(bound === null) - Number(isNull)) * (nullsFirst ? 1 : -1));
      } else this.place(row, compareValues(read(row), bound) * (ascending ? 1 : -1));
    }
  }

  private place(row: number, order: number): void {
    if (order < 0) this.kept[this.keptCount++] = row;
    else if (order === 0) this.tied[this.tiedCount++] = row;
  }
}
