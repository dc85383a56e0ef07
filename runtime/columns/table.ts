import { mapInSteps, type Steps, withoutPause } from "../scheduling/steps.js";
import type { Value, ValueKind } from "../values.js";
import { type ColumnLayout, layoutOf } from "./layout.js";
import type { Lease } from "./lease.js";
import { isNestedPool } from "./nested-pool.js";
import { renest } from "./nesting.js";
import { repoolInSteps } from "./repool.js";
import {
  allocate,
  isNumberStorage,
  type NumberArray,
  type Storage,
  type StorageArray,
  storageOf,
  STORAGES,
} from "./storage.js";
import {
  asObjects,
  type Batch,
  createVector,
  sliceBatch,
  valuesOf,
  type Vector,
  vectorOf,
} from "./vector.js";

/** Batches that share one layout for each column, so that one compiled stage reads them all. */
export interface Table {
  readonly layouts: readonly ColumnLayout[];
  readonly batches: readonly Batch[];
  readonly rowCount: number;
}

/** Brings batches to common layouts, copying only the vectors that differ. */
export function createTable(kinds: readonly ValueKind[], batches: readonly Batch[]): Table {
  return withoutPause(createTableInSteps(kinds, batches));
}

export function createTableInSteps(kinds: readonly ValueKind[], batches: readonly Batch[]): Steps<Table> {
  return assemble(kinds, batches, unifyColumn);
}

export function splitBatch(batch: Batch, rows: number): Batch[] {
  const pieces: Batch[] = [];
  for (let start = 0; start < batch.length; start += rows) {
    pieces.push(sliceBatch(batch, start, Math.min(batch.length, start + rows)));
  }
  return pieces;
}

export function selectColumns(table: Table, ordinals: readonly number[]): Table {
  return {
    layouts: ordinals.map((ordinal) => table.layouts[ordinal]),
    batches: table.batches.map(({ length, columns }) => ({
      length,
      columns: ordinals.map((ordinal) => columns[ordinal]),
    })),
    rowCount: table.rowCount,
  };
}

/** All of a table's rows as one batch, for operators that reach rows at random. */
export function concatenate(table: Table): Batch {
  return withoutPause(concatenateInSteps(table));
}

/** Yields after each copy. With a lease, the typed arrays are taken from it. */
export function* concatenateInSteps(table: Table, lease?: Lease): Steps<Batch> {
  const { layouts, batches, rowCount } = table;
  if (batches.length === 1) return batches[0];
  const columns: Vector[] = [];
  for (const [ordinal, { kind, storage, nullable, pool, min, max }] of layouts.entries()) {
    const values =
      storage === "object" || lease === undefined
        ? allocate(storage, rowCount)
        : lease.uninitialized(storage, rowCount);
    const nulls = nullable ? (lease?.zeros("uint8", rowCount) ?? allocate("uint8", rowCount)) : null;
    let offset = 0;
    for (const batch of batches) {
      const vector = batch.columns[ordinal];
      copyInto(values, vector.values, offset);
      if (vector.nulls !== null) nulls?.set(vector.nulls, offset);
      offset += batch.length;
      yield;
    }
    columns.push({ kind, values, nulls, pool, min, max });
  }
  return { length: rowCount, columns };
}

/** The batches as one, in common layouts. */
export function concatenateBatches(kinds: readonly ValueKind[], batches: readonly Batch[]): Batch {
  return concatenate(createTable(kinds, batches));
}

export function copyInto(target: StorageArray, source: StorageArray, offset: number): void {
  if (Array.isArray(target)) {
    for (let row = 0; row < source.length; row++) target[offset + row] = source[row];
  } else {
    (target as Uint8Array).set(source as Uint8Array, offset);
  }
}

export function* assemble<Pause>(
  kinds: readonly ValueKind[],
  batches: readonly Batch[],
  unify: (vectors: readonly Vector[], ordinal: number) => Generator<Pause, readonly Vector[]>,
): Generator<Pause, Table> {
  const filled = batches.filter((batch) => batch.length > 0);
  if (filled.length === 0) {
    return { layouts: kinds.map((kind) => layoutOf(vectorOf(kind, []))), batches: [], rowCount: 0 };
  }
  const columns: (readonly Vector[])[] = [];
  for (const ordinal of kinds.keys()) {
    columns.push(
      yield* unify(
        filled.map((batch) => batch.columns[ordinal]),
        ordinal,
      ),
    );
  }
  return {
    layouts: columns.map(commonLayout),
    batches: filled.map(({ length }, index) => ({ length, columns: columns.map((column) => column[index]) })),
    rowCount: filled.reduce((count, batch) => count + batch.length, 0),
  };
}

export function commonLayout(vectors: readonly Vector[]): ColumnLayout {
  return {
    ...layoutOf(vectors[0]),
    nullable: vectors.some((vector) => vector.nulls !== null),
    min: vectors.reduce((min, vector) => Math.min(min, vector.min), Infinity),
    max: vectors.reduce((max, vector) => Math.max(max, vector.max), -Infinity),
  };
}

export function* unifyColumn(vectors: readonly Vector[]): Steps<readonly Vector[]> {
  if (!sharesPool(vectors)) {
    return yield* vectors[0].kind === "string" ? repoolInSteps(vectors) : unifyNested(vectors);
  }
  const widest = vectors.reduce((rank, { values }) => Math.max(rank, STORAGES.indexOf(storageOf(values))), 0);
  return yield* mapInSteps(vectors, (vector) => withStorage(vector, STORAGES[widest]));
}

function unifyNested(vectors: readonly Vector[]): Steps<readonly Vector[]> {
  const [{ pool }] = vectors;
  // An empty pool has no entry for the code of a NULL struct.
  const arePooled = vectors.every((vector) => isNestedPool(vector.pool) && vector.pool.size > 0);
  if (!arePooled || !isNestedPool(pool)) return mapInSteps(vectors, asObjects);
  const kinds = pool.children.map(({ kind }) => kind);
  const joinParts = function* (batches: readonly Batch[]): Steps<Batch> {
    return yield* concatenateInSteps(yield* createTableInSteps(kinds, batches));
  };
  return renest(vectors, { nesting: pool.nesting, children: kinds }, joinParts, false);
}

export function sharesPool(vectors: readonly Vector[]): boolean {
  return vectors.every((vector) => vector.pool?.id === vectors[0].pool?.id);
}

export function withStorage(vector: Vector, storage: Storage, shared = false): Vector {
  if (storageOf(vector.values) === storage) return vector;
  if (isNumberStorage(storage)) {
    const values = allocate(storage, vector.values.length, shared);
    values.set(vector.values as NumberArray);
    return { ...vector, values };
  }
  const longs: Value[] = valuesOf(vector);
  const values = storage === "object" ? longs : BigInt64Array.from(longs, (long) => (long ?? 0n) as bigint);
  return createVector(vector.kind, values, vector.nulls);
}
