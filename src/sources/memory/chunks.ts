/** How rows become the chunks of a table in memory. */
import { tableBytes } from "../../../runtime/columns/footprint.js";
import { createStoredTableInSteps } from "../../../runtime/columns/storing.js";
import { concatenateInSteps, createTableInSteps, type Table } from "../../../runtime/columns/table.js";
import type { Batch } from "../../../runtime/columns/vector.js";
import type { Steps } from "../../../runtime/scheduling/steps.js";
import type { StructType } from "../../types/data-type.js";
import { shapeOf } from "../../types/type-traits.js";

/** A stage is compiled for each chunk, which costs more than copying this much again. */
const TINY_BYTES = 2 ** 14;
/** A chunk with this many rows or bytes is never copied again. */
const FULL_ROWS = 2 ** 18;
const FULL_BYTES = 2 ** 25;
/** Smaller chunks shrink by this factor toward the end of a table, so they are few and a row is seldom copied. */
const SIZE_RATIO = 4;

/** Rows that are loaded together are one chunk, however many, so that a column has one layout and one pool. */
export function chunkOf(schema: StructType, batches: readonly Batch[]): Steps<Table> {
  return createStoredTableInSteps(
    schema.fields.map(({ dataType }) => shapeOf(dataType)),
    batches,
  );
}

/** The chunks with one more at their end, which takes in the small ones before it. */
export function* withChunk(
  schema: StructType,
  chunks: readonly Table[],
  added: Table,
): Steps<readonly Table[]> {
  if (added.rowCount === 0) return chunks;
  const filled = chunks.filter(({ rowCount }) => rowCount > 0);
  let kept = filled.length;
  let bytes = tableBytes(added);
  if (!isFull(added)) {
    while (kept > 0 && isWorthMerging(filled[kept - 1], bytes)) bytes += tableBytes(filled[--kept]);
  }
  const last = kept === filled.length ? added : yield* merged(schema, [...filled.slice(kept), added]);
  return [...filled.slice(0, kept), last];
}

function isFull(chunk: Table): boolean {
  return chunk.rowCount >= FULL_ROWS || tableBytes(chunk) >= FULL_BYTES;
}

function isWorthMerging(chunk: Table, laterBytes: number): boolean {
  return !isFull(chunk) && tableBytes(chunk) < Math.max(TINY_BYTES, SIZE_RATIO * laterBytes);
}

function* merged(schema: StructType, chunks: readonly Table[]): Steps<Table> {
  const kinds = chunks[0].layouts.map(({ kind }) => kind);
  const rows = yield* createTableInSteps(
    kinds,
    chunks.flatMap(({ batches }) => batches),
  );
  return yield* chunkOf(schema, [yield* concatenateInSteps(rows)]);
}
