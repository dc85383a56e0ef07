import { checkArrayLength } from "../scalars/collections/limits.js";
import { LONG_MAX, LONG_MIN, type Value, type ValueKind } from "../values.js";
import { isNestedPool, isStringPool, type NestedPool, type Pool } from "./nested-pool.js";
import { readerOf } from "./pool-reader.js";
import {
  allocate,
  isNumberStorage,
  type NumberArray,
  sliced,
  type StorageArray,
  storageForRange,
  storageOf,
} from "./storage.js";
import { PoolBuilder, stringAt } from "./string-pool.js";

/**
 * One column of one batch: plain data, never changed once made.
 *
 * | Kind    | `values`                                                                        |
 * | ------- | ------------------------------------------------------------------------------- |
 * | boolean | uint8, 0 or 1                                                                   |
 * | int     | uint8, int16 or int32                                                           |
 * | long    | any numeric array while the values are safe integers; else bigint64; else object |
 * | float   | float64                                                                         |
 * | string  | codes into `pool`; or, without a pool, an object array of strings                |
 * | object  | codes into a nested `pool`; or, without one, an object array of exact values    |
 *
 * The slot of a NULL holds `null` in an object array, 0 among codes, and any number elsewhere.
 */
export interface Vector {
  readonly kind: ValueKind;
  readonly values: StorageArray;
  /** 1 for NULL; absent when there is none. */
  readonly nulls: Uint8Array | null;
  readonly pool: Pool | null;
  /** Bounds on the values that are not NULL, for an int or long in a numeric array. With none, min > max. */
  readonly min: number;
  readonly max: number;
}

export interface Batch {
  readonly length: number;
  readonly columns: readonly Vector[];
}

/** The usual length of a batch. */
export const BATCH_ROWS = 65_536;

/** Wraps arrays without a copy, and measures their range: nobody else's statistics are trusted. */
export function createVector(
  kind: ValueKind,
  values: StorageArray,
  nulls: Uint8Array | null = null,
  pool: Pool | null = null,
): Vector {
  const presentNulls = nulls?.includes(1) === true ? nulls : null;
  if ((kind === "int" || kind === "long") && isNumberStorage(storageOf(values))) {
    const [min, max] = measureRange(values as NumberArray, presentNulls);
    return { kind, values, nulls: presentNulls, pool, min, max };
  }
  return { kind, values, nulls: presentNulls, pool, min: -Infinity, max: Infinity };
}

function measureRange(values: NumberArray, nulls: Uint8Array | null): [number, number] {
  if (nulls === null && values instanceof Int32Array && values.length > 0) return measureInts(values);
  if (nulls === null && values instanceof Float64Array) return measureDoubles(values);
  let min = Infinity;
  let max = -Infinity;
  for (let row = 0; row < values.length; row++) {
    if (nulls !== null && nulls[row] !== 0) continue;
    const value = values[row];
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return [min, max];
}

/** What stages mostly write. V8 does best with a loop that meets one type of array, and no double. */
function measureInts(values: Int32Array): [number, number] {
  let min = values[0];
  let max = min;
  for (let row = 1; row < values.length; row++) {
    const value = values[row];
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return [min, max];
}

function measureDoubles(values: Float64Array): [number, number] {
  let min = Infinity;
  let max = -Infinity;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return [min, max];
}

/** Encodes exact values in the narrowest storage that holds them. A long may also come as a safe number. */
export function vectorOf(kind: ValueKind, values: readonly Value[]): Vector {
  const nulls = values.includes(null) ? nullFlagsOf(values) : null;
  switch (kind) {
    case "boolean":
      return createVector(kind, new Uint8Array(numbersOf(values)), nulls);
    case "float":
      return createVector(kind, numbersOf(values), nulls);
    case "int":
    case "long":
      return integerVector(kind, values, nulls);
    case "string":
      return stringVector(values as readonly (string | null)[], nulls);
    case "object":
      return createVector(kind, values as Value[], nulls);
  }
}

function nullFlagsOf(values: readonly Value[]): Uint8Array {
  const nulls = new Uint8Array(values.length);
  for (let row = 0; row < values.length; row++) nulls[row] = values[row] === null ? 1 : 0;
  return nulls;
}

function numbersOf(values: readonly Value[]): Float64Array {
  const numbers = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    numbers[row] = typeof value === "number" ? value : Number(value);
  }
  return numbers;
}

function integerVector(kind: ValueKind, values: readonly Value[], nulls: Uint8Array | null): Vector {
  const numbers = numbersOf(values);
  const vector = createVector(kind, numbers, nulls);
  if (vector.min >= Number.MIN_SAFE_INTEGER && vector.max <= Number.MAX_SAFE_INTEGER) {
    return narrowed(vector);
  }
  const longs = values.map((value) => (value ?? 0n) as bigint);
  const fitsWord = longs.every((value) => value >= LONG_MIN && value <= LONG_MAX);
  return createVector(kind, fitsWord ? BigInt64Array.from(longs) : (values as Value[]), nulls);
}

function stringVector(values: readonly (string | null)[], nulls: Uint8Array | null): Vector {
  const builder = new PoolBuilder(true);
  const codes = new Int32Array(values.length);
  values.forEach((value, row) => {
    if (value !== null) codes[row] = builder.addString(value);
  });
  return createVector("string", codes, nulls, builder.finish());
}

/** The same integers in the narrowest numeric array for their range. */
function narrowed(vector: Vector): Vector {
  const storage = storageForRange(vector.min, vector.max);
  if (storage === storageOf(vector.values)) return vector;
  const values = allocate(storage, vector.values.length);
  values.set(vector.values as NumberArray);
  return { ...vector, values };
}

/** Moves a column of bigints to a numeric array, if its values turn out to be safe integers. */
export function withNumbersIfSafe(vector: Vector): Vector {
  const { kind, values, nulls } = vector;
  if (kind !== "long" || isNumberStorage(storageOf(values))) return vector;
  if (Array.isArray(values)) return vectorOf(kind, valuesOf(vector));

  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  for (let high = 1; high < words.length; high += 2) {
    if (words[high] >= SAFE_HIGH_WORD || words[high] <= -SAFE_HIGH_WORD) return vector;
  }
  const numbers = new Float64Array(values.length);
  for (let row = 0; row < numbers.length; row++) {
    numbers[row] = words[2 * row + 1] * 2 ** 32 + (words[2 * row] >>> 0);
  }
  return createVector(kind, numbers, nulls);
}

const SAFE_HIGH_WORD = 2 ** 21;

let noNulls = new Uint8Array(0);

/** For code that was compiled for a nullable column, of which this batch may have no NULL. */
export function nullsOf({ nulls, values }: Vector): Uint8Array {
  if (nulls !== null) return nulls;
  if (noNulls.length < values.length) noNulls = new Uint8Array(Math.max(BATCH_ROWS, values.length));
  return noNulls;
}

/** One exact value. */
export function valueAt({ kind, values, nulls, pool }: Vector, row: number): Value {
  if (nulls !== null && nulls[row] !== 0) return null;
  const stored = values[row];
  if (isNestedPool(pool)) return nestedReaderOf(pool)(stored as number);
  if (pool !== null) return stringAt(pool, stored as number);
  if (kind === "boolean") return stored !== 0;
  return kind === "long" && typeof stored === "number" ? BigInt(stored) : stored;
}

/** Reads many exact values. For the interpreter and the edges of a query: generated code reads the arrays. */
export function valueReader(vector: Vector): (row: number) => Value {
  const { nulls } = vector;
  const read = presentValueReader(vector);
  return nulls === null ? read : (row) => (nulls[row] === 0 ? read(row) : null);
}

function presentValueReader({ kind, values, pool }: Vector): (row: number) => Value {
  const numbers = values as NumberArray;
  if (isNestedPool(pool)) {
    const read = nestedReaderOf(pool);
    return (row) => read(numbers[row]);
  }
  if (pool !== null) return (row) => stringAt(pool, numbers[row]);
  if (kind === "boolean") return (row) => numbers[row] !== 0;
  if (kind === "long" && isNumberStorage(storageOf(values))) return (row) => BigInt(numbers[row]);
  return (row) => values[row];
}

/** Only an aggregate makes an array in a pool that may be too long for the heap. */
const MAX_UNCHECKED_LENGTH = 2 ** 12;

const nestedReaders = new WeakMap<NestedPool, (code: number) => Value>();

/** Gives the exact value of an entry of the pool. */
export function nestedReaderOf(pool: NestedPool): (code: number) => Value {
  let reader = nestedReaders.get(pool);
  if (reader === undefined) nestedReaders.set(pool, (reader = newNestedReader(pool)));
  return reader;
}

function newNestedReader({ nesting, offsets, children }: NestedPool): (code: number) => Value {
  const readers = children.map(partReader);
  if (nesting === "struct") return (code) => readers.map((read) => read(code));
  const listAt = (code: number, read: (row: number) => Value): Value[] => {
    const list: Value[] = [];
    const length = offsets[code + 1] - offsets[code];
    if (length > MAX_UNCHECKED_LENGTH) checkArrayLength(length, "collect_list");
    for (let row = offsets[code]; row < offsets[code + 1]; row++) list.push(read(row));
    return list;
  };
  if (nesting === "array") return (code) => listAt(code, readers[0]);
  return (code) => ({ keys: listAt(code, readers[0]), values: listAt(code, readers[1]) });
}

/** Parts are often a few strings that recur, which their pool's reader decodes once. */
function partReader(vector: Vector): (row: number) => Value {
  const { values, nulls, pool } = vector;
  if (!isStringPool(pool)) return valueReader(vector);
  const reader = readerOf(pool);
  return (row) => (nulls !== null && nulls[row] !== 0 ? null : reader.textAt(values[row] as number));
}

/** The same values without a nested pool. */
export function asObjects(vector: Vector): Vector {
  return isNestedPool(vector.pool) ? createVector(vector.kind, valuesOf(vector), vector.nulls) : vector;
}

export function valuesOf(vector: Vector): Value[] {
  const read = valueReader(vector);
  const values: Value[] = [];
  for (let row = 0; row < vector.values.length; row++) {
    values.push(read(row));
  }
  return values;
}

export function sliceVector(vector: Vector, start: number, end: number): Vector {
  const nulls = vector.nulls === null ? null : sliced(vector.nulls, start, end);
  return { ...vector, values: sliced(vector.values, start, end), nulls };
}

export function sliceBatch(batch: Batch, start: number, end: number): Batch {
  if (start === 0 && end === batch.length) return batch;
  return { length: end - start, columns: batch.columns.map((vector) => sliceVector(vector, start, end)) };
}

/** The same batch in other arrays: each column's values and NULL flags, as `move` gives them. */
export function withMovedArrays(
  { length, columns }: Batch,
  move: (array: StorageArray) => StorageArray,
): Batch {
  const moved = columns.map((vector) => ({
    ...vector,
    values: move(vector.values),
    nulls: vector.nulls && (move(vector.nulls) as Uint8Array),
  }));
  return { length, columns: moved };
}

export function batchOfRows(kinds: readonly ValueKind[], rows: readonly (readonly Value[])[]): Batch {
  const columnOf = (ordinal: number): Value[] => rows.map((row) => row[ordinal]);
  return { length: rows.length, columns: kinds.map((kind, ordinal) => vectorOf(kind, columnOf(ordinal))) };
}

export function rowsOf(batch: Batch): Value[][] {
  const readers = batch.columns.map(valueReader);
  return Array.from({ length: batch.length }, (_, row) => readers.map((read) => read(row)));
}
