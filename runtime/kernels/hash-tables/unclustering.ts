/** Puts rows that were clustered back in their old order, a stretch of old places at a time, within the cache. */
import { allocateIn, type Arena } from "../../columns/arena.js";
import { Lease } from "../../columns/lease.js";
import { isShared } from "../../columns/storage.js";
import type { Table } from "../../columns/table.js";
import { takeInto } from "../../columns/take.js";
import { type Batch, BATCH_ROWS, type Vector } from "../../columns/vector.js";
import { firstIndexWhere } from "../../lists.js";
import { mapInSteps } from "../../scheduling/steps.js";
import { type Divider, type Divisible, onThisThread, type Work } from "../sorting/pieces.js";
import { type Arrays, arraysOf, type CutBatches, gatherStretch, rowsInStretch } from "./clustering.js";

interface Job extends CutBatches {
  /** By stretch. */
  readonly targets: readonly (readonly Arrays[])[];
}

/**
 * Orders a table by its last column, and drops that. It holds distinct places below `placeCount`, which rise within
 * each batch. The result lies in the arena.
 */
export function* inOldOrder(table: Table, placeCount: number, arena: Arena, divide: Divider): Work<Batch[]> {
  const stretchCount = Math.ceil(placeCount / BATCH_ROWS);
  const cut: CutBatches = {
    layouts: table.layouts.map((layout) => ({ ...layout, pool: null })),
    batches: yield* mapInSteps(table.batches, (batch) => ({
      columns: arraysOf(batch),
      starts: stretchStarts(placesOf(batch), stretchCount),
    })),
  };
  const ordered = Array.from({ length: stretchCount }, (_, stretch): Batch => {
    const length = rowsInStretch(cut, stretch);
    const columns = table.layouts.slice(0, -1).map(({ kind, storage, nullable, pool, min, max }): Vector => {
      const nulls = nullable ? allocateIn(arena, "uint8", length) : null;
      return { kind, values: allocateIn(arena, storage, length), nulls, pool, min, max };
    });
    return { length, columns };
  });
  const targets = ordered.map(arraysOf);
  const isPortable = targets
    .flat()
    .every(({ values, nulls }) => isShared(values) && isShared(nulls ?? values));
  yield* (isPortable ? divide : onThisThread)(UNCLUSTER, { ...cut, targets }, stretchCount);
  return ordered.filter(({ length }) => length > 0);
}

function placesOf({ columns }: Batch): Int32Array {
  return columns[columns.length - 1].values as Int32Array;
}

function stretchStarts(places: Int32Array, stretchCount: number): Int32Array {
  return Int32Array.from({ length: stretchCount + 1 }, (_, stretch) =>
    firstIndexWhere(places.length, (row) => places[row] >= stretch * BATCH_ROWS),
  );
}

export const UNCLUSTER: Divisible<Job> = {
  name: "uncluster",
  open: (job) =>
    function* (stretch) {
      const scratch = new Lease();
      const rows = gatherStretch(job, stretch, scratch);
      const order = orderByPlace(placesOf(rows), scratch.zeros("int32", BATCH_ROWS));
      for (const [ordinal, target] of job.targets[stretch].entries()) {
        const { values, nulls } = rows.columns[ordinal];
        takeInto(values, order, target.values);
        if (nulls !== null) takeInto(nulls, order, target.nulls as Uint8Array);
        yield;
      }
      scratch.end();
    },
};

/** `slots` is all zeros, and has one for each place of the stretch. The order takes its front. */
function orderByPlace(places: Int32Array, slots: Int32Array): Int32Array {
  for (let row = 0; row < places.length; row++) slots[places[row] & (BATCH_ROWS - 1)] = row + 1;
  let count = 0;
  for (let slot = 0; slot < slots.length; slot++) {
    const row = slots[slot] - 1;
    slots[count] = row;
    count += (row >> 31) + 1;
  }
  return slots.subarray(0, count);
}
