import type { Value } from "../values.js";
import { isNestedPool, type Pool } from "./nested-pool.js";
import { bytesPerElement, type Storage, type StorageArray } from "./storage.js";
import type { Table } from "./table.js";
import type { Batch, Vector } from "./vector.js";

const SAMPLED_VALUES = 16;
const OBJECT_OVERHEAD = 24;

/** Roughly the memory that a batch holds, apart from the string pools that it shares with others. */
export function batchBytes(batch: Batch): number {
  return batch.columns.reduce((bytes, vector) => bytes + vectorBytes(vector), 0);
}

/** With its pools. */
export function tableBytes({ layouts, batches }: Table): number {
  const pooled = layouts.reduce((bytes, { pool }) => bytes + (pool === null ? 0 : poolBytes(pool)), 0);
  return batches.reduce((bytes, batch) => bytes + batchBytes(batch), pooled);
}

/** What a row takes in the arrays of such columns. Objects lie elsewhere. */
export function rowBytes(columns: readonly { storage: Storage; nullable?: boolean }[]): number {
  return columns.reduce(
    (bytes, { storage, nullable }) =>
      bytes + (storage === "object" ? 0 : bytesPerElement(storage)) + Number(nullable === true),
    0,
  );
}

function vectorBytes(vector: Vector): number {
  const { values, nulls, pool } = vector;
  return (
    arrayBytes(values) + (nulls?.length ?? 0) + (pool !== null && ownsPool(vector) ? poolBytes(pool) : 0)
  );
}

/** Whether the pool has an entry for each row, as that of computed strings has. */
export function ownsPool({ values, pool }: Vector): boolean {
  return pool?.distinct === false && !pool.isStored && pool.size === values.length;
}

export function poolBytes(pool: Pool): number {
  if (!isNestedPool(pool)) return pool.bytes.byteLength + pool.offsets.byteLength;
  let bytes = pool.offsets.byteLength;
  for (const child of pool.children) {
    bytes += vectorBytes(child);
    // A stored table's strings cost nothing more for being in a query's arrays.
    const isCounted = child.pool !== null && !ownsPool(child) && (pool.isStored || !child.pool.isStored);
    if (isCounted) bytes += poolBytes(child.pool);
  }
  return bytes;
}

export function arrayBytes(array: StorageArray): number {
  return Array.isArray(array) ? sampledBytes(array) : array.byteLength;
}

function sampledBytes(values: readonly unknown[]): number {
  const step = Math.ceil(values.length / SAMPLED_VALUES);
  let bytes = 8 * values.length;
  for (let index = 0; index < values.length; index += step) {
    // Indexing would let V8 box every double of a list, to give it the shape of the others that come here.
    bytes += step * valueBytes(Reflect.get(values, index) as Value);
  }
  return bytes;
}

function valueBytes(value: Value | undefined): number {
  if (typeof value === "string") return OBJECT_OVERHEAD + value.length;
  if (typeof value === "bigint") return OBJECT_OVERHEAD;
  if (typeof value !== "object" || value === null) return 0;
  if (ArrayBuffer.isView(value)) return 4 * OBJECT_OVERHEAD + value.byteLength;
  if (value instanceof Map || value instanceof Set) return 4 * OBJECT_OVERHEAD * value.size;
  return OBJECT_OVERHEAD + sampledBytes(Array.isArray(value) ? value : Object.values(value));
}
