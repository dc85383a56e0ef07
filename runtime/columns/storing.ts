/** Columns for keeping: in the narrowest arrays, in memory that workers share, and holding little but their own rows. */
import { mapInSteps, type Steps } from "../scheduling/steps.js";
import type { ColumnLayout } from "./layout.js";
import { isStringPool, type NestedShape, type Shape } from "./nested-pool.js";
import { kindOfShape, renest } from "./nesting.js";
import { repoolInSteps } from "./repool.js";
import {
  isNumberStorage,
  type NumberArray,
  sharedCopyOf,
  type Storage,
  type StorageArray,
  storageForRange,
  toShared,
} from "./storage.js";
import type { StringPool } from "./string-pool.js";
import {
  assemble,
  commonLayout,
  concatenateInSteps,
  sharesPool,
  splitBatch,
  type Table,
  unifyColumn,
  withStorage,
} from "./table.js";
import {
  type Batch,
  BATCH_ROWS,
  createVector,
  type Vector,
  withMovedArrays,
  withNumbersIfSafe,
} from "./vector.js";

/** Rows that use less of a pool or a buffer are copied out of it, or they would keep all the rest alive. */
const MIN_USED_SHARE = 1 / 2;

export function* createStoredTableInSteps(shapes: readonly Shape[], batches: readonly Batch[]): Steps<Table> {
  const table = yield* storeBatches(shapes, batches);
  return { ...table, batches: table.batches.flatMap(splitAndMeasure) };
}

function storeBatches(shapes: readonly Shape[], batches: readonly Batch[]): Steps<Table> {
  return assemble(shapes.map(kindOfShape), batches, (vectors, ordinal) => {
    const shape = shapes[ordinal];
    return typeof shape === "string" ? storeColumn(vectors) : storeNestedColumn(vectors, shape);
  });
}

/** Each piece gets its own range, so that a scan can skip it. */
function splitAndMeasure(batch: Batch): Batch[] {
  if (batch.length <= BATCH_ROWS) return [batch];
  return splitBatch(batch, BATCH_ROWS).map(({ length, columns }) => ({
    length,
    columns: columns.map(({ kind, values, nulls, pool }) => createVector(kind, values, nulls, pool)),
  }));
}

function* storeColumn(vectors: readonly Vector[]): Steps<readonly Vector[]> {
  const unified = yield* unifyColumn(
    yield* vectors[0].kind === "string" ? withOwnPool(vectors) : mapInSteps(vectors, withNumbersIfSafe),
  );
  const layout = commonLayout(unified);
  const storage = narrowestStorage(layout);
  const pool = isStringPool(layout.pool) ? storePool(layout.pool) : null;
  const storeValues = storerOf(unified.map(({ values }) => values));
  const storeNulls = storerOf(unified.flatMap(({ nulls }) => nulls ?? []));
  return yield* mapInSteps(unified, (vector) => {
    const narrowed = withStorage(vector, storage, true);
    const values = narrowed === vector ? storeValues(vector.values) : toShared(narrowed.values);
    return { ...vector, values, nulls: vector.nulls && storeNulls(vector.nulls), pool };
  });
}

function* storeNestedColumn(vectors: readonly Vector[], shape: NestedShape): Steps<readonly Vector[]> {
  const storeParts = function* (batches: readonly Batch[]): Steps<Batch> {
    const parts = yield* concatenateInSteps(yield* storeBatches(shape.children, batches));
    return withMovedArrays(parts, toShared);
  };
  return yield* renest(vectors, shape, storeParts, true);
}

function* withOwnPool(vectors: readonly Vector[]): Steps<readonly Vector[]> {
  const [{ pool }] = vectors;
  const keepsPool =
    isStringPool(pool) && pool.distinct && sharesPool(vectors) && (yield* useMostOf(pool, vectors));
  return keepsPool ? vectors : yield* repoolInSteps(vectors, true);
}

function* useMostOf(pool: StringPool, vectors: readonly Vector[]): Steps<boolean> {
  const rowCount = vectors.reduce((rows, { values }) => rows + values.length, 0);
  if (rowCount < MIN_USED_SHARE * pool.size) return false;
  const isUsed = new Uint8Array(pool.size);
  let missingBytes = MIN_USED_SHARE * pool.offsets[pool.size];
  for (const vector of vectors) {
    missingBytes -= markEntries(vector, pool, isUsed);
    if (missingBytes <= 0) return true;
    yield;
  }
  return false;
}

/** Gives the bytes of the entries that had no mark yet. */
function markEntries({ values, nulls }: Vector, { offsets }: StringPool, isUsed: Uint8Array): number {
  let bytes = 0;
  for (let row = 0; row < values.length; row++) {
    const code = (values as NumberArray)[row];
    if ((nulls !== null && nulls[row] !== 0) || isUsed[code] !== 0) continue;
    isUsed[code] = 1;
    bytes += offsets[code + 1] - offsets[code];
  }
  return bytes;
}

function storePool(pool: StringPool): StringPool {
  const { bytes, offsets } = pool;
  return { ...pool, bytes: storerOf([bytes])(bytes), offsets: storerOf([offsets])(offsets), isStored: true };
}

/** How to bring each of these arrays into shared memory: those that are there may stay, if they fill their buffers. */
function storerOf(arrays: readonly StorageArray[]): typeof toShared {
  const views = arrays.flatMap((array) => (Array.isArray(array) ? [] : [array]));
  const buffers = [...new Set(views.map(({ buffer }) => buffer))];
  return bytesIn(views) < MIN_USED_SHARE * bytesIn(buffers) ? sharedCopyOf : toShared;
}

function bytesIn(parts: readonly { readonly byteLength: number }[]): number {
  return parts.reduce((bytes, { byteLength }) => bytes + byteLength, 0);
}

function narrowestStorage({ kind, storage, pool, min, max }: ColumnLayout): Storage {
  if (pool !== null) return storageForRange(0, pool.size);
  return (kind === "int" || kind === "long") && isNumberStorage(storage)
    ? storageForRange(min, max)
    : storage;
}
