import * as arrow from "@uwdata/flechette";
import { isStringPool } from "../../../../runtime/columns/nested-pool.js";
import { isNumberStorage, type NumberArray, storageOf } from "../../../../runtime/columns/storage.js";
import { PoolBuilder } from "../../../../runtime/columns/string-pool.js";
import { splitBatch } from "../../../../runtime/columns/table.js";
import {
  type Batch,
  BATCH_ROWS,
  valuesOf,
  type Vector,
  vectorOf,
} from "../../../../runtime/columns/vector.js";
import { QueryError } from "../../../../runtime/errors.js";
import { fitsLong } from "../../../../runtime/scalars/datetime/micros.js";
import { type Steps, withoutPause } from "../../../../runtime/scheduling/steps.js";
import type { ArrayValue, CalendarInterval, MapValue, Value } from "../../../../runtime/values.js";
import { type DataType, type MapType, StructType, valueKindOf } from "../../../types/data-type.js";
import { bitWidthOf } from "../../../types/type-traits.js";
import { joined } from "../../stores/scratch.js";
import { TWO_TO_32 } from "../vectors/integers.js";
import { entriesOfMap } from "../vectors/maps.js";

type Chunk = arrow.Batch<unknown>;

interface Buffers {
  readonly values?: ArrayBufferView;
  readonly offsets?: Int32Array;
  readonly children?: readonly Chunk[];
}

/** Makes a Flechette table, a batch at a time. This module loads Flechette, so import it dynamically. */
export class ArrowBuilder {
  private readonly fields: arrow.Field[];
  private readonly chunks: Chunk[][];

  constructor(private readonly schema: StructType) {
    this.fields = schema.fields.map(({ name, dataType, nullable }) =>
      arrow.field(name, arrowTypeOf(dataType), nullable),
    );
    this.chunks = schema.fields.map(() => []);
  }

  *add(batch: Batch): Steps<void> {
    for (const { columns } of splitBatch(batch, BATCH_ROWS)) {
      for (const [index, { dataType }] of this.schema.fields.entries()) {
        this.chunks[index].push(chunkOf(columns[index], dataType, this.fields[index].type));
        yield;
      }
    }
  }

  finish(): arrow.Table {
    const { fields, chunks } = this;
    return new arrow.Table(
      { version: arrow.Version.V5, endianness: arrow.Endianness.Little, fields, metadata: null },
      fields.map(({ type }, index) => new arrow.Column(chunks[index], type)),
    );
  }
}

export function toArrow(schema: StructType, batches: readonly Batch[]): arrow.Table {
  const builder = new ArrowBuilder(schema);
  for (const batch of batches) withoutPause(builder.add(batch));
  return builder.finish();
}

function arrowTypeOf(type: DataType): arrow.DataType {
  switch (type.kind) {
    case "null":
      return arrow.nullType();
    case "boolean":
      return arrow.bool();
    case "byte":
    case "short":
    case "int":
    case "long":
      return arrow.int(bitWidthOf(type) as arrow.IntBitWidth);
    case "float":
      return arrow.float32();
    case "double":
      return arrow.float64();
    case "decimal":
      return arrow.decimal128(type.precision, type.scale);
    case "string":
      return arrow.utf8();
    case "binary":
      return arrow.binary();
    case "date":
      return arrow.dateDay();
    case "timestamp":
    case "timestamp_ntz":
      return arrow.timestamp(arrow.TimeUnit.MICROSECOND, type.kind === "timestamp" ? "UTC" : null);
    case "year_month_interval":
      return arrow.interval(arrow.IntervalUnit.YEAR_MONTH);
    case "day_time_interval":
      return arrow.duration(arrow.TimeUnit.MICROSECOND);
    case "calendar_interval":
      return arrow.interval(arrow.IntervalUnit.MONTH_DAY_NANO);
    case "array":
      return arrow.list(arrow.field("element", arrowTypeOf(type.elementType)));
    case "map":
      return arrow.map(arrowTypeOf(type.keyType), arrowTypeOf(type.valueType));
    case "struct":
      return arrow.struct(type.fields.map(({ name, dataType }) => arrow.field(name, arrowTypeOf(dataType))));
  }
}

function chunkOf(vector: Vector, dataType: DataType, type: arrow.DataType): Chunk {
  const { length } = vector.values;
  const nullCount =
    dataType.kind === "null" ? length : (vector.nulls?.reduce((count, isNull) => count + isNull, 0) ?? 0);
  const validity = vector.nulls === null ? new Uint8Array(0) : packBits(vector.nulls, 1);
  const ChunkClass = arrow.batchType(type, { useBigInt: true }) as new (options: object) => Chunk;
  return new ChunkClass({ length, nullCount, type, validity, ...buffersOf(vector, dataType, type) });
}

function packBits(bits: Uint8Array, flip: 0 | 1): Uint8Array {
  const bitmap = new Uint8Array(Math.ceil(bits.length / 8));
  for (let row = 0; row < bits.length; row++) bitmap[row >> 3] |= (bits[row] ^ flip) << (row & 7);
  return bitmap;
}

function buffersOf(vector: Vector, dataType: DataType, type: arrow.DataType): Buffers {
  const numbers = vector.values as NumberArray;
  const child = (values: readonly Value[], childType: DataType, index: number): Chunk =>
    chunkOf(
      vectorOf(valueKindOf(childType), values),
      childType,
      (type as arrow.StructType).children[index].type,
    );
  switch (dataType.kind) {
    case "null":
      return {};
    case "boolean":
      return { values: packBits(numbers as Uint8Array, 0) };
    case "byte":
      return { values: new Int8Array(numbers) };
    case "short":
      return { values: new Int16Array(numbers) };
    case "int":
    case "date":
    case "year_month_interval":
      return { values: numbers instanceof Int32Array ? numbers : new Int32Array(numbers) };
    case "long":
    case "timestamp":
    case "timestamp_ntz":
    case "day_time_interval":
      return { values: new BigInt64Array(wordsOf(vector, 2).buffer) };
    case "float":
      return { values: new Float32Array(numbers) };
    case "double":
      return { values: numbers };
    case "decimal":
      return { values: new BigUint64Array(wordsOf(vector, 4).buffer) };
    case "string":
      return stringBuffers(vector);
    case "binary": {
      const parts = valuesOf(vector).map((bytes) => (bytes ?? new Uint8Array(0)) as Uint8Array);
      return { offsets: offsetsOf(parts), values: joined(parts) };
    }
    case "calendar_interval":
      return { values: intervalBytes(valuesOf(vector) as (CalendarInterval | null)[]) };
    case "array": {
      const lists = valuesOf(vector).map((list) => (list ?? []) as readonly unknown[]);
      return {
        offsets: offsetsOf(lists),
        children: [child(lists.flat() as Value[], dataType.elementType, 0)],
      };
    }
    case "map": {
      const lists = valuesOf(vector).map((map) => (map === null ? [] : entriesOfMap(map as MapValue)));
      return { offsets: offsetsOf(lists), children: [child(lists.flat(), entryTypeOf(dataType), 0)] };
    }
    case "struct": {
      const rows = valuesOf(vector) as (ArrayValue | null)[];
      const column = (index: number): Value[] => rows.map((row) => row?.[index] ?? null);
      return { children: dataType.fields.map((field, index) => child(column(index), field.dataType, index)) };
    }
  }
}

function entryTypeOf({ keyType, valueType }: MapType): StructType {
  return new StructType([keyType, valueType].map((dataType) => ({ name: "", dataType, nullable: true })));
}

function offsetsOf(parts: readonly ArrayLike<unknown>[]): Int32Array {
  const offsets = new Int32Array(parts.length + 1);
  parts.forEach(({ length }, index) => (offsets[index + 1] = offsets[index] + length));
  return offsets;
}

/** Two's-complement integers of `width` words each. */
function wordsOf({ values }: Vector, width: number): Int32Array {
  const words = new Int32Array(values.length * width);
  const isNarrow = isNumberStorage(storageOf(values));
  for (let row = 0; row < values.length; row++) {
    for (let word = 0; word < width; word++) {
      words[row * width + word] = isNarrow
        ? Math.floor((values[row] as number) / TWO_TO_32 ** word)
        : Number(BigInt.asIntN(32, ((values[row] ?? 0n) as bigint) >> BigInt(32 * word)));
    }
  }
  return words;
}

function stringBuffers({ values, nulls, pool }: Vector): Buffers {
  const builder = new PoolBuilder(false);
  for (let row = 0; row < values.length; row++) {
    if (nulls?.[row] === 1) builder.addString("");
    else if (!isStringPool(pool)) builder.addString(values[row] as string);
    else builder.addEntry(pool, values[row] as number);
  }
  const { bytes, offsets } = builder.finish();
  return { offsets, values: bytes };
}

function intervalBytes(intervals: readonly (CalendarInterval | null)[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(16 * intervals.length));
  for (const [row, interval] of intervals.entries()) {
    if (interval === null) continue;
    const nanos = interval.microseconds * 1000n;
    if (!fitsLong(nanos)) {
      const reason = `An interval of ${interval.microseconds} microseconds is too long for Arrow, which counts nanoseconds.`;
      throw new QueryError("ARITHMETIC_OVERFLOW", reason);
    }
    view.setInt32(16 * row, interval.months, true);
    view.setInt32(16 * row + 4, interval.days, true);
    view.setBigInt64(16 * row + 8, nanos, true);
  }
  return new Uint8Array(view.buffer);
}
