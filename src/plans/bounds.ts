/** Conditions on single columns, by which a scan skips files, row groups, pages and rows. */
import { isStringPool } from "../../runtime/columns/nested-pool.js";
import { isNumberStorage, type NumberArray, storageOf } from "../../runtime/columns/storage.js";
import type { StringPool } from "../../runtime/columns/string-pool.js";
import { valueReader, type Vector } from "../../runtime/columns/vector.js";
import { groupBy } from "../../runtime/lists.js";
import { compareBytes, compareNumbers, compareValues } from "../../runtime/ordering.js";
import { encodeUtf8 } from "../../runtime/utf8.js";
import type { NonNullValue } from "../../runtime/values.js";

export type BoundOperator = "=" | "<" | "<=" | ">" | ">=";

/** A value meets it if the operator holds between that value and any of these. Only `=` has several. */
export interface Comparison {
  readonly operator: BoundOperator;
  readonly values: readonly NonNullValue[];
  /** Set if NULL meets it too. */
  readonly orNull?: boolean;
}

export interface ColumnBound extends Comparison {
  /** A position in the schema. */
  readonly column: number;
}

/**
 * Whether some value in a range may meet a bound, given how the range's least and greatest values compare
 * with the bound's: negative, zero, positive, or NaN for unknown.
 */
export function mayMeet(operator: BoundOperator, least: number, greatest: number): boolean {
  switch (operator) {
    case "=":
      return !(least > 0 || greatest < 0);
    case "<":
      return !(least >= 0);
    case "<=":
      return !(least > 0);
    case ">":
      return !(greatest <= 0);
    case ">=":
      return !(greatest < 0);
  }
}

const SAMPLED_ROWS = 64;
/** If more rows pass, gathering them costs more than the query's own filter does. */
const MAX_PASSING_SHARE = 1 / 8;
/** Each row is compared with each value of a list. */
const MAX_COMPARED_VALUES = 16;

/** Moves the rows that pass to the front, and returns how many they are. */
type Sieve = (rows: Int32Array) => number;

/** The rows that may meet all the bounds, or `undefined` if they are too many to be worth picking out. */
export function fewPassingRows(
  columns: readonly Vector[],
  bounds: readonly ColumnBound[],
): Int32Array | undefined {
  const usable = bounds.filter(({ values }) => values.length <= MAX_COMPARED_VALUES);
  if (usable.length === 0) return undefined;
  const { length } = columns[usable[0].column].values;
  const sieves = [...groupBy(usable, ({ column }) => column)].flatMap(([column, own]) =>
    sievesFor(columns[column], own),
  );
  const sift = (rows: Int32Array): Int32Array =>
    sieves.reduce((left, sieve) => left.subarray(0, sieve(left)), rows);
  const sample = evenlySpaced(Math.min(SAMPLED_ROWS, length), length);
  if (sift(sample).length > MAX_PASSING_SHARE * sample.length) return undefined;
  return sift(evenlySpaced(length, length)).slice();
}

function evenlySpaced(count: number, length: number): Int32Array {
  const rows = new Int32Array(count);
  const step = Math.floor(length / count) | 0;
  for (let index = 0; index < count; index++) rows[index] = Math.imul(index, step);
  return rows;
}

function sievesFor(vector: Vector, comparisons: readonly Comparison[]): Sieve[] {
  const { kind, values, nulls } = vector;
  const isInteger = (kind === "int" || kind === "long") && isNumberStorage(storageOf(values));
  const isRange = comparisons.every((comparison) => comparison.values.length === 1);
  if (isInteger && isRange && nulls === null) {
    const { low, high } = integerRangeOf(comparisons);
    return [(rows) => keepWithin(rows, values as NumberArray, low, high)];
  }
  return comparisons.map(({ operator, values: limits, orNull }) => {
    const orders = limits.map((limit) => comparatorOf(vector, limit));
    const test = (row: number): boolean => {
      for (const orderOf of orders) {
        const order = orderOf(row);
        if (mayMeet(operator, order, order)) return true;
      }
      return false;
    };
    const meets = isStringPool(vector.pool) ? onceForEachCode(vector, vector.pool, test) : test;
    return (rows) =>
      keepWhere(rows, (row) => (nulls !== null && nulls[row] !== 0 ? orNull === true : meets(row)));
  });
}

/** A limit that a double rounds lies beyond every safe integer, and still does once rounded. */
export function integerRangeOf(comparisons: readonly Comparison[]): { low: number; high: number } {
  const range = { low: -Infinity, high: Infinity };
  for (const { operator, values } of comparisons) {
    const limit = BigInt(values[0] as bigint);
    if (!operator.startsWith("<")) {
      range.low = Math.max(range.low, Number(operator === ">" ? limit + 1n : limit));
    }
    if (!operator.startsWith(">")) {
      range.high = Math.min(range.high, Number(operator === "<" ? limit - 1n : limit));
    }
  }
  return range;
}

function keepWithin(rows: Int32Array, values: NumberArray, low: number, high: number): number {
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    const value = values[(rows[count] = rows[index])];
    count += Number(value >= low) & Number(value <= high);
  }
  return count;
}

function keepWhere(rows: Int32Array, meets: (row: number) => boolean): number {
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    if (meets(rows[index])) rows[count++] = rows[index];
  }
  return count;
}

function onceForEachCode({ values }: Vector, pool: StringPool, test: (row: number) => boolean): typeof test {
  if (pool.size >= values.length) return test;
  const [UNKNOWN, FAILS, PASSES] = [0, 1, 2];
  const outcomes = new Uint8Array(pool.size).fill(UNKNOWN);
  return (row) => (outcomes[values[row] as number] ||= test(row) ? PASSES : FAILS) === PASSES;
}

/** Gives the sign of a row's value less the limit. */
function comparatorOf(vector: Vector, limit: NonNullValue): (row: number) => number {
  const { values, pool } = vector;
  if (isStringPool(pool)) {
    const { bytes, offsets } = pool;
    const other = encodeUtf8(limit as string);
    return (row) =>
      compareBytes(bytes, offsets[values[row] as number], offsets[(values[row] as number) + 1], other);
  }
  if (pool === null && isNumberStorage(storageOf(values))) {
    const number = Number(limit);
    return (row) => compareNumbers(values[row] as number, number);
  }
  const read = valueReader(vector);
  return (row) => compareValues(read(row), limit);
}
