/**
 * Brings the rows of each key together. A table of a million groups waits for memory at every row, whereas the
 * groups of one cluster stay in the processor's cache, and no two clusters' groups ever need to be merged.
 */
import { Lease } from "../../columns/lease.js";
import { allocate, type NumberArray, type StorageArray } from "../../columns/storage.js";
import type { Table } from "../../columns/table.js";
import { type Batch, sliceBatch, type Vector } from "../../columns/vector.js";
import { type Divider, type Divisible, type Work } from "../sorting/pieces.js";
import { hashRows } from "./row-hashes.js";

/** A cluster's number fits in a byte, and the places that are being written to fit in the cache. */
const MAX_CLUSTERS = 256;
/** Not one of spilling's, whose partitions may be clustered in turn. */
const SEED = 16;

export interface Clusters {
  /** A batch for each cluster that has rows. Within one, rows are in their old order. */
  readonly table: Table;
  /** The cluster of each row of the old table. */
  readonly clusterOf: Uint8Array;
  /** Where each cluster starts in the new table. */
  readonly starts: Int32Array;
}

type Arrays = Pick<Vector, "values" | "nulls">;

interface Job {
  readonly batches: readonly Batch[];
  /** Where each batch starts in the table, and then where the last ends. */
  readonly firstRows: readonly number[];
  readonly keyOrdinals: readonly number[];
  readonly clusterCount: number;
  readonly clusterOf: Uint8Array;
  /** By batch and then by cluster: first how many rows there are, and then where they go. */
  readonly places: Int32Array;
  readonly targets: readonly Arrays[];
}

/** Gives the table's rows in about `wanted` clusters, in arrays of the lease. */
export function* clusterRows(
  table: Table,
  keyOrdinals: readonly number[],
  wanted: number,
  lease: Lease,
  divide: Divider,
): Work<Clusters> {
  const { batches, layouts, rowCount } = table;
  const clusterCount = Math.min(MAX_CLUSTERS, 2 ** Math.ceil(Math.log2(wanted)));
  const firstRows = [0];
  for (const { length } of batches) firstRows.push(firstRows[firstRows.length - 1] + length);
  const job: Job = {
    batches,
    firstRows,
    keyOrdinals,
    clusterCount,
    clusterOf: lease.uninitialized("uint8", rowCount),
    places: allocate("int32", batches.length * clusterCount, true),
    targets: layouts.map(({ storage, nullable }) => ({
      values: storage === "object" ? allocate(storage, rowCount) : lease.uninitialized(storage, rowCount),
      nulls: nullable ? lease.zeros("uint8", rowCount) : null,
    })),
  };
  yield* divide(COUNT_CLUSTERS, job, batches.length);
  const starts = countsToPlaces(job);
  yield* divide(MOVE_TO_CLUSTERS, job, batches.length);

  const whole = {
    length: rowCount,
    columns: layouts.map(({ kind, pool, min, max }, ordinal) => ({
      kind,
      ...job.targets[ordinal],
      pool,
      min,
      max,
    })),
  };
  const clusters = Array.from(starts, (start, cluster) =>
    sliceBatch(whole, start, starts[cluster + 1] ?? rowCount),
  );
  const filled = clusters.filter(({ length }) => length > 0);
  return { table: { layouts, batches: filled, rowCount }, clusterOf: job.clusterOf, starts };
}

const COUNT_CLUSTERS: Divisible<Job> = {
  name: "count clusters",
  open: (job) =>
    function* (index) {
      const { length, columns } = job.batches[index];
      const scratch = new Lease();
      const hashes = scratch.uninitialized("int32", length);
      const keys = job.keyOrdinals.map((ordinal) => withCodesAsKeys(columns[ordinal]));
      hashRows(keys, SEED, hashes);
      const { clusterOf, places } = shareOf(job, index);
      countRows(hashes, clusterOf, places);
      scratch.end();
      yield;
    },
};

const MOVE_TO_CLUSTERS: Divisible<Job> = {
  name: "move to clusters",
  open: (job) =>
    function* (index) {
      const { clusterOf, places } = shareOf(job, index);
      for (const [ordinal, { values, nulls }] of job.batches[index].columns.entries()) {
        const target = job.targets[ordinal];
        moverFor(values)(values as never, clusterOf, places.slice(), target.values as never);
        if (nulls !== null) moveNumbers(nulls, clusterOf, places.slice(), target.nulls as Uint8Array);
        yield;
      }
    },
};

export const CLUSTERING_ROUNDS = [COUNT_CLUSTERS, MOVE_TO_CLUSTERS];

function shareOf(job: Job, index: number): Pick<Job, "clusterOf" | "places"> {
  const { firstRows, clusterCount } = job;
  return {
    clusterOf: job.clusterOf.subarray(firstRows[index], firstRows[index + 1]),
    places: job.places.subarray(index * clusterCount, (index + 1) * clusterCount),
  };
}

/** The batches of a table share their dictionary, so its strings need not be read. */
export function withCodesAsKeys(key: Vector): Vector {
  return key.pool?.distinct === true ? { ...key, kind: "int", pool: null } : key;
}

// The loops below take four rows at a time and read before they write. Where a processor does not guess that a
// read is independent of the writes before it, as in many virtual machines, that makes them twice as quick.

function countRows(hashes: Int32Array, clusterOf: Uint8Array, counts: Int32Array): void {
  const mask = counts.length - 1;
  for (let row = 0; row < hashes.length; row++) clusterOf[row] = hashes[row] & mask;
  let row = 0;
  for (; row + 4 < clusterOf.length; row += 4) {
    const first = clusterOf[row];
    const second = clusterOf[row + 1];
    const third = clusterOf[row + 2];
    const fourth = clusterOf[row + 3];
    counts[first]++;
    counts[second]++;
    counts[third]++;
    counts[fourth]++;
  }
  for (; row < clusterOf.length; row++) counts[clusterOf[row]]++;
}

function moveNumbers(
  source: NumberArray,
  clusterOf: Uint8Array,
  next: Int32Array,
  target: NumberArray,
): void {
  let row = 0;
  for (; row + 4 < clusterOf.length; row += 4) {
    const first = clusterOf[row];
    const second = clusterOf[row + 1];
    const third = clusterOf[row + 2];
    const fourth = clusterOf[row + 3];
    const firstValue = source[row];
    const secondValue = source[row + 1];
    const thirdValue = source[row + 2];
    const fourthValue = source[row + 3];
    const firstPlace = next[first]++;
    const secondPlace = next[second]++;
    const thirdPlace = next[third]++;
    const fourthPlace = next[fourth]++;
    target[firstPlace] = firstValue;
    target[secondPlace] = secondValue;
    target[thirdPlace] = thirdValue;
    target[fourthPlace] = fourthValue;
  }
  for (; row < clusterOf.length; row++) target[next[clusterOf[row]]++] = source[row];
}

/** Returns where each cluster starts. */
function countsToPlaces({ places, clusterCount }: Job): Int32Array {
  const starts = new Int32Array(clusterCount);
  let place = 0;
  for (let cluster = 0; cluster < clusterCount; cluster++) {
    starts[cluster] = place;
    for (let index = cluster; index < places.length; index += clusterCount) {
      const count = places[index];
      places[index] = place;
      place += count;
    }
  }
  return starts;
}

// Three functions, so that no loop meets more array types than V8 keeps fast.
function moverFor(values: StorageArray): typeof moveNumbers | typeof moveLongs | typeof moveObjects {
  if (Array.isArray(values)) return moveObjects;
  return values instanceof BigInt64Array ? moveLongs : moveNumbers;
}

function moveLongs(
  source: BigInt64Array,
  clusterOf: Uint8Array,
  next: Int32Array,
  target: BigInt64Array,
): void {
  for (let row = 0; row < clusterOf.length; row++) target[next[clusterOf[row]]++] = source[row];
}

function moveObjects(source: unknown[], clusterOf: Uint8Array, next: Int32Array, target: unknown[]): void {
  for (let row = 0; row < clusterOf.length; row++) target[next[clusterOf[row]]++] = source[row];
}
