import { isStringPool } from "../../../../runtime/columns/nested-pool.js";
import type { NumberArray, StorageArray } from "../../../../runtime/columns/storage.js";
import { PoolBuilder, type StringPool } from "../../../../runtime/columns/string-pool.js";
import { concatenate, createTable } from "../../../../runtime/columns/table.js";
import { createVector, valuesOf, type Vector, vectorOf } from "../../../../runtime/columns/vector.js";
import { remembered } from "../../../../runtime/memo.js";
import { checkedDays } from "../../../../runtime/scalars/datetime/micros.js";
import type { ArrayValue, Value, ValueKind } from "../../../../runtime/values.js";
import { valueKindOf } from "../../../types/data-type.js";
import { check } from "../../stores/input-file.js";
import { checkRange } from "../vectors/check-range.js";
import { doublesOfHalves } from "../vectors/floats.js";
import {
  longsOfUnsigned,
  longsOfWords,
  microsOf,
  microsOfWords,
  type TimeUnit,
} from "../vectors/integers.js";
import { mapOfEntries } from "../vectors/maps.js";
import { blankNulls, constantVector, dictionaryPool, fillAscending, gather } from "../vectors/select.js";
import { validPool } from "../vectors/valid-text.js";
import { bytesOf, elementsOf, nullsOf, offsetsOf, positionsOf, unpackBits, viewedValues } from "./buffers.js";
import { type ArrowChunk, type ArrowColumn, type ArrowType, isSigned, TYPE_IDS } from "./layout.js";
import { typeOfArrow } from "./types.js";

const TIME_UNITS: readonly TimeUnit[] = ["seconds", "millis", "micros", "nanos"];
const MILLIS_PER_DAY = 86_400_000;
const MISMATCH = "the parts of a column do not agree";

/** Batches that share a dictionary come to share a pool. */
const dictionaries = new WeakMap<ArrowColumn, Vector>();

/** It shares the chunk's arrays where it can: those of INT, DATE, DOUBLE and STRING without NULLs. */
export function vectorOfChunk(chunk: ArrowChunk, type: ArrowType): Vector {
  const dataType = typeOfArrow(type, "");
  const kind = valueKindOf(dataType);
  if (chunk.length === 0 || type.typeId === TYPE_IDS.null) return constantVector(kind, null, chunk.length);
  const nulls = nullsOf(chunk);
  if (type.typeId === TYPE_IDS.dictionary) return lookUp(chunk, type, kind, nulls);
  if (type.typeId === TYPE_IDS.runEndEncoded) return expandRuns(chunk, type);
  if (kind === "string") {
    return withNulls(kind, fillAscending(new Int32Array(chunk.length)), nulls, poolOf(chunk, type, nulls));
  }
  if (kind === "object") return withNulls(kind, objectsOf(chunk, type, nulls), nulls);
  return checkRange(numbersOf(chunk, type, kind, nulls), dataType);
}

/** `values` must not be the chunk's own, unless there is no NULL. */
function withNulls(
  kind: ValueKind,
  values: StorageArray,
  nulls: Uint8Array | null,
  pool: StringPool | null = null,
): Vector {
  if (nulls !== null) blankNulls(values, nulls);
  return createVector(kind, values, nulls, pool);
}

/** The values as 32-bit words. Arrow allows anything in the slot of a NULL, so those are cleared in a copy. */
function wordsOf(chunk: ArrowChunk, width: number, nulls: Uint8Array | null): Int32Array {
  const words = elementsOf(chunk.values, Int32Array, width * chunk.length);
  if (nulls === null) return words;
  const cleared = words.slice();
  for (let row = 0; row < nulls.length; row++) {
    if (nulls[row] !== 0) cleared.fill(0, width * row, width * (row + 1));
  }
  return cleared;
}

function numbersOf(chunk: ArrowChunk, type: ArrowType, kind: ValueKind, nulls: Uint8Array | null): Vector {
  switch (type.typeId) {
    case TYPE_IDS.bool:
      return withNulls(kind, unpackBits(bytesOf(chunk.values), chunk, 0), nulls);
    case TYPE_IDS.float: {
      const { values, length } = chunk;
      if (type.precision === 0) {
        return withNulls(kind, doublesOfHalves(elementsOf(values, Uint16Array, length)), nulls);
      }
      if (type.precision === 1) {
        return withNulls(kind, new Float64Array(elementsOf(values, Float32Array, length)), nulls);
      }
      const doubles = elementsOf(values, Float64Array, length);
      return withNulls(kind, nulls === null ? doubles : doubles.slice(), nulls);
    }
    case TYPE_IDS.timestamp:
    case TYPE_IDS.duration:
      return microsOfWords(wordsOf(chunk, 2, nulls), TIME_UNITS[type.unit], nulls);
    case TYPE_IDS.date:
    case TYPE_IDS.interval: {
      if (type.unit === 0) return createVector(kind, wordsOf(chunk, 1, nulls), nulls);
      const millis = longsOfWords(wordsOf(chunk, 2, nulls), 2).values as NumberArray;
      return createVector(
        kind,
        Int32Array.from(millis, (time) => checkedDays(Math.floor(Number(time) / MILLIS_PER_DAY))),
        nulls,
      );
    }
    default:
      return integersOf(chunk, type, kind, nulls);
  }
}

function integersOf(chunk: ArrowChunk, type: ArrowType, kind: ValueKind, nulls: Uint8Array | null): Vector {
  const { values, length } = chunk;
  if (type.bitWidth === 8) {
    const bytes = isSigned(type)
      ? elementsOf(values, Int8Array, length)
      : elementsOf(values, Uint8Array, length);
    return withNulls(kind, new Int32Array(bytes), nulls);
  }
  if (type.bitWidth === 16) {
    const shorts = isSigned(type)
      ? elementsOf(values, Int16Array, length)
      : elementsOf(values, Uint16Array, length);
    return withNulls(kind, new Int32Array(shorts), nulls);
  }
  const width = (type.bitWidth ?? 128) / 32;
  const words = wordsOf(chunk, width, nulls);
  if (!isSigned(type)) return longsOfUnsigned(words, width, nulls);
  return width === 1 ? createVector(kind, words, nulls) : longsOfWords(words, width, nulls);
}

function poolOf(chunk: ArrowChunk, type: ArrowType, nulls: Uint8Array | null): StringPool {
  if (type.typeId === TYPE_IDS.utf8View) {
    const builder = new PoolBuilder(false);
    for (const value of viewedValues(chunk, nulls)) builder.addBytes(value, 0, value.length);
    const { bytes, offsets } = builder.finish();
    return validPool(bytes, offsets);
  }
  const bytes = bytesOf(chunk.values);
  const offsets = offsetsOf(chunk, bytes.length);
  const [first] = offsets;
  const fromZero = first === 0 ? offsets : offsets.map((offset) => offset - first);
  return validPool(bytes.subarray(first, offsets[chunk.length]), fromZero);
}

function objectsOf(chunk: ArrowChunk, type: ArrowType, nulls: Uint8Array | null): Value[] {
  const { length } = chunk;
  const childValues = (index: number): Value[] =>
    valuesOf(vectorOfChunk(chunk.children[index], type.children[index].type));
  const rows = (valueAt: (row: number) => Value): Value[] =>
    Array.from({ length }, (_, row) => (nulls?.[row] === 1 ? null : valueAt(row)));
  switch (type.typeId) {
    case TYPE_IDS.binaryView:
      return viewedValues(chunk, nulls);
    case TYPE_IDS.interval:
      return rows(intervalReader(chunk, type));
    case TYPE_IDS.struct: {
      const fields = type.children.map((_, index) => childValues(index));
      check(
        fields.every((field) => field.length >= length),
        MISMATCH,
      );
      return rows((row) => fields.map((field) => field[row]));
    }
    case TYPE_IDS.binary:
    case TYPE_IDS.largeBinary:
    case TYPE_IDS.fixedSizeBinary:
      return rows(sliceReader(chunk, type, bytesOf(chunk.values)));
    default: {
      const read = sliceReader(chunk, type, childValues(0));
      return rows(type.typeId === TYPE_IDS.map ? (row) => mapOfEntries(read(row) as ArrayValue[]) : read);
    }
  }
}

/** Cuts the value of each row out of the bytes or the elements of all. */
function sliceReader(
  chunk: ArrowChunk,
  type: ArrowType,
  all: Uint8Array | Value[],
): (row: number) => Uint8Array | Value[] {
  const slice = (start: number, size: number): Uint8Array | Value[] => {
    check(start >= 0 && size >= 0 && start + size <= all.length, MISMATCH);
    return all.slice(start, start + size);
  };
  const stride = type.stride ?? type.byteWidth ?? type.listSize;
  if (stride !== undefined) return (row) => slice(row * stride, stride);
  if (chunk.sizes !== undefined) {
    const [starts, sizes] = [chunk.offsets, chunk.sizes].map((buffer) => positionsOf(buffer, chunk.length));
    return (row) => slice(starts[row], sizes[row]);
  }
  const offsets = offsetsOf(chunk, all.length);
  return (row) => all.slice(offsets[row], offsets[row + 1]);
}

/** Days and milliseconds; or months, days and nanoseconds. */
function intervalReader(chunk: ArrowChunk, { unit }: ArrowType): (row: number) => Value {
  const words = wordsOf(chunk, 2 * unit, null);
  if (unit === 1) {
    return (row) => ({ months: 0, days: words[2 * row], microseconds: BigInt(words[2 * row + 1]) * 1000n });
  }
  const longs = elementsOf(chunk.values, BigInt64Array, 2 * chunk.length);
  return (row) => ({
    months: words[4 * row],
    days: words[4 * row + 1],
    microseconds: microsOf(longs[2 * row + 1], "nanos"),
  });
}

function lookUp(chunk: ArrowChunk, type: ArrowType, kind: ValueKind, nulls: Uint8Array | null): Vector {
  const entries = remembered(dictionaries, chunk.dictionary, () =>
    entriesOf(chunk.dictionary, type.dictionary, kind),
  );
  const { values, min, max } = integersOf(chunk, type.indices, "long", nulls);
  check(
    min > max || (min >= 0 && max < entries.values.length),
    "a column refers to a dictionary entry that does not exist",
  );
  return gather(
    entries,
    values instanceof Int32Array ? values : new Int32Array(values as NumberArray),
    nulls,
  );
}

function entriesOf({ data }: ArrowColumn, type: ArrowType, kind: ValueKind): Vector {
  const parts = data.map((chunk) => ({ length: chunk.length, columns: [vectorOfChunk(chunk, type)] }));
  if (parts.every(({ length }) => length === 0)) return vectorOf(kind, []);
  const [entries] = concatenate(createTable([kind], parts)).columns;
  const { pool } = entries;
  return !isStringPool(pool) || pool.distinct
    ? entries
    : { ...entries, pool: dictionaryPool(pool.bytes, pool.offsets) };
}

function expandRuns({ children, length }: ArrowChunk, type: ArrowType): Vector {
  const [ends, entries] = children.map((child, index) => vectorOfChunk(child, type.children[index].type));
  const indices = new Int32Array(length);
  let start = 0;
  for (let run = 0; run < ends.values.length; run++) {
    const end = Number(ends.values[run]);
    check(end > start && run < entries.values.length, MISMATCH);
    indices.fill(run, start, end);
    start = end;
  }
  check(start >= length, MISMATCH);
  return gather(entries, indices, null);
}
