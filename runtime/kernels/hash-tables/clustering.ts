/**
 * Brings the rows of each key together. A table of a million groups waits for memory at every row, whereas the
 * groups of one cluster stay in the processor's cache, and no two clusters' groups ever need to be merged.
 *
 * Each batch is sorted by cluster on its own, while it is still in the cache. A cluster is then one stretch of
 * every such block.
 */
import { allocateIn, type Arena } from "../../columns/arena.js";
import type { ColumnLayout } from "../../columns/layout.js";
import { Lease } from "../../columns/lease.js";
import { allocate, sliced, type StorageArray } from "../../columns/storage.js";
import { copyInto } from "../../columns/table.js";
import { takeRows } from "../../columns/take.js";
import type { Batch, Vector } from "../../columns/vector.js";
import { hashRows, withCodesAsKeys } from "./row-hashes.js";

/** Not one of spilling's, whose partitions may be clustered in turn. */
const SEED = 16;

export interface Clustering {
  readonly keyOrdinals: readonly number[];
  /** A row's cluster is this many top bits of its hash: at least one. */
  readonly bits: number;
  /** Whether blocks tell where each row came from. */
  readonly notesRows: boolean;
  readonly arena: Arena;
}

export type Arrays = Pick<Vector, "values" | "nulls">;

/**
 * A batch whose rows are sorted by cluster, and otherwise in their old order. It has a further column of the keys'
 * hashes and then, if rows are noted, one of their old places.
 */
export interface Block extends Batch {
  /** Where each cluster starts, and then where the last ends. */
  readonly starts: Int32Array;
}

export function toBlock({ length, columns }: Batch, clustering: Clustering): Block {
  const { keyOrdinals, bits, notesRows, arena } = clustering;
  const scratch = new Lease();
  const hashes = scratch.uninitialized("int32", length);
  hashRows(
    keyOrdinals.map((ordinal) => withCodesAsKeys(columns[ordinal])),
    SEED,
    hashes,
  );
  const starts = clusterStarts(hashes, bits);
  const order = notesRows ? allocateIn(arena, "int32", length) : scratch.uninitialized("int32", length);
  placeRows(hashes, 32 - bits, starts.slice(), order);
  const sorted = takeRows({ length, columns: [...columns, unmeasured(hashes)] }, order, arena).columns;
  scratch.end();
  return { length, columns: notesRows ? [...sorted, unmeasured(order)] : sorted, starts };
}

function unmeasured(values: Int32Array): Vector {
  return { kind: "int", values, nulls: null, pool: null, min: -(2 ** 31), max: 2 ** 31 - 1 };
}

function clusterStarts(hashes: Int32Array, bits: number): Int32Array {
  const starts = new Int32Array((1 << bits) + 1);
  const shift = 32 - bits;
  for (let row = 0; row < hashes.length; row++) starts[(hashes[row] >>> shift) + 1]++;
  for (let cluster = 1; cluster < starts.length; cluster++) starts[cluster] += starts[cluster - 1];
  return starts;
}

/**
 * Takes four rows at a time and reads before it writes. Where a processor does not guess that a read is independent
 * of the writes before it, as in many virtual machines, that makes it twice as quick.
 */
function placeRows(hashes: Int32Array, shift: number, next: Int32Array, order: Int32Array): void {
  let row = 0;
  for (; row + 4 < hashes.length; row += 4) {
    const first = hashes[row] >>> shift;
    const second = hashes[row + 1] >>> shift;
    const third = hashes[row + 2] >>> shift;
    const fourth = hashes[row + 3] >>> shift;
    const firstPlace = next[first]++;
    const secondPlace = next[second]++;
    const thirdPlace = next[third]++;
    const fourthPlace = next[fourth]++;
    order[firstPlace] = row;
    order[secondPlace] = row + 1;
    order[thirdPlace] = row + 2;
    order[fourthPlace] = row + 3;
  }
  for (; row < hashes.length; row++) order[next[hashes[row] >>> shift]++] = row;
}

/** Batches that are each cut into the same number of stretches, as a worker can read them. */
export interface CutBatches {
  readonly layouts: readonly ColumnLayout[];
  readonly batches: readonly { readonly columns: readonly Arrays[]; readonly starts: Int32Array }[];
}

export function arraysOf({ columns }: Batch): Arrays[] {
  return columns.map(({ values, nulls }) => ({ values, nulls }));
}

export function rowsInStretch({ batches }: CutBatches, stretch: number): number {
  return batches.reduce((rows, { starts }) => rows + starts[stretch + 1] - starts[stretch], 0);
}

/** One stretch of every batch, end to end, in arrays of the lease. */
export function gatherStretch(cut: CutBatches, stretch: number, lease: Lease): Batch {
  const length = rowsInStretch(cut, stretch);
  const gather = <A extends StorageArray>(
    target: A,
    arrayOf: (columns: readonly Arrays[]) => A | null,
  ): A => {
    let offset = 0;
    for (const { columns, starts } of cut.batches) {
      const source = arrayOf(columns);
      if (source !== null) copyInto(target, sliced(source, starts[stretch], starts[stretch + 1]), offset);
      offset += starts[stretch + 1] - starts[stretch];
    }
    return target;
  };
  const columns = cut.layouts.map(({ kind, storage, nullable, pool, min, max }, ordinal): Vector => {
    const room = storage === "object" ? allocate(storage, length) : lease.uninitialized(storage, length);
    const values = gather(room, (each) => each[ordinal].values);
    const nulls = nullable ? gather(lease.zeros("uint8", length), (each) => each[ordinal].nulls) : null;
    return { kind, values, nulls, pool, min, max };
  });
  return { length, columns };
}
