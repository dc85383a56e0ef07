/** Grouping by more keys than the processor's cache holds: the rows are clustered by key first. */
import { poolBytes } from "../../../../runtime/columns/footprint.js";
import type { ColumnLayout } from "../../../../runtime/columns/layout.js";
import { Lease } from "../../../../runtime/columns/lease.js";
import { holdsObjects } from "../../../../runtime/columns/nested-pool.js";
import { isShared, type TypedArray } from "../../../../runtime/columns/storage.js";
import { concatenateInSteps, createTableInSteps, type Table } from "../../../../runtime/columns/table.js";
import { takeRows } from "../../../../runtime/columns/take.js";
import { type Batch, BATCH_ROWS, withMovedArrays } from "../../../../runtime/columns/vector.js";
import { clusterRows, type Clusters } from "../../../../runtime/kernels/hash-tables/clustering.js";
import type { KeySurvey } from "../../../../runtime/kernels/hash-tables/key-survey.js";
import { inOldOrder } from "../../../../runtime/kernels/hash-tables/unclustering.js";
import { mapInSteps } from "../../../../runtime/scheduling/steps.js";
import { appendingTo, type Task } from "../../../../runtime/scheduling/task.js";
import type { ValueKind } from "../../../../runtime/values.js";
import { Attribute } from "../../../expressions/attribute.js";
import type { Expression } from "../../../expressions/expression.js";
import { streamPipeline } from "../../materialize.js";
import type { QueryRun } from "../../query-run.js";
import { StoredInput } from "../../spill/stored-input.js";
import { type Fold, statesOf } from "../../stages/fold.js";
import { GroupSink } from "../../stages/group-sink.js";
import { fanOutOf, overBatches, type Pipeline, pipelineOver } from "../../stages/pipeline.js";
import { kindsOf } from "../../tables.js";
import { dividerFor, threadsFor } from "../../threads/pieces.js";
import type { PhysicalPlan } from "../physical-plan.js";

// Sizes are in morsels, so that tests with tiny ones come this way too.
const MIN_CLUSTERED_MORSELS = 24;
const MAX_CLUSTERED_MORSELS = 512;
const MORSELS_PER_CLUSTER = 4;
/** A stored value, and its copy in a cluster. */
const BYTES_PER_VALUE = 20;
/** A pool outside shared memory is copied with each message. */
const MAX_POSTED_POOL_BYTES = 2 ** 18;

export interface Grouping {
  readonly keys: readonly Expression[];
  readonly folds: readonly Fold[];
  /** Whether the groups must come in the order in which they first appear, as they do from one table. */
  readonly keepsOrder: boolean;
}

export function isWorthClusters(run: QueryRun, rowCount: number, keys: readonly ColumnLayout[]): boolean {
  // Strings that are not in a dictionary stay where they are, and would be fetched from all over their pool.
  const areMovable = keys.every(({ kind, pool }) => kind !== "string" || pool?.distinct === true);
  return keys.length > 0 && areMovable && rowCount >= MIN_CLUSTERED_MORSELS * run.morselRows;
}

/** Whether about `rowCount` rows of a pipeline, whose keys are like the survey's, are best grouped in clusters. */
export function paysToCluster(
  run: QueryRun,
  pipeline: Pipeline,
  grouping: Grouping,
  rowCount: number,
  { layouts, isScattered }: KeySurvey,
): boolean {
  // A fold's arguments must not be computed for the rows that its filter keeps from them.
  if (fanOutOf(pipeline) > 1 || grouping.folds.some(({ filter }) => filter !== undefined)) return false;
  return isScattered && isWorthClusters(run, Math.min(rowCount, rowsAtOnce(run, grouping)), layouts);
}

function rowsAtOnce(run: QueryRun, { keys, folds }: Grouping): number {
  const values = keys.length + folds.flatMap(({ args }) => args).length;
  return Math.min(MAX_CLUSTERED_MORSELS * run.morselRows, run.stateBytes / (BYTES_PER_VALUE * values));
}

/** The pipeline over as many rows at a time as may be clustered. */
export function inClusterableChunks(run: QueryRun, pipeline: Pipeline, grouping: Grouping): Pipeline[] {
  const { batches, rowCount } = pipeline.source;
  const chunkCount = Math.min(batches.length, Math.ceil(rowCount / rowsAtOnce(run, grouping)));
  const boundary = (chunk: number): number => Math.ceil((batches.length * chunk) / chunkCount);
  return Array.from({ length: chunkCount }, (_, chunk) =>
    overBatches(pipeline, boundary(chunk), boundary(chunk + 1)),
  );
}

/** Gives the keys and states of the pipeline's groups. */
export function* groupInClusters(
  run: QueryRun,
  owner: PhysicalPlan,
  pipeline: Pipeline,
  { keys, folds, keepsOrder }: Grouping,
): Task<Batch[]> {
  const varying = folds.flatMap(({ args }) => args).filter((arg) => !arg.foldable);
  const input = new StoredInput(owner, [...keys, ...varying]);
  const columns = input.stored.map(({ dataType, nullable }) => new Attribute("stored", dataType, nullable));
  const asStored = (value: Expression): Expression => columns[input.ordinalsOf([value])[0]] ?? value;

  const batches: Batch[] = [];
  const keep = appendingTo(batches);
  yield* streamPipeline(run, owner, pipeline, input.stored, Infinity, (batch) => keep([batch]));
  const table = yield* createTableInSteps(kindsOf(columns), batches.splice(0));
  if (table.rowCount === 0) return [];

  const lease = new Lease();
  const clusters = yield* clusterOnThreads(run, table, input.ordinalsOf(keys), lease);

  const rows = table.rowCount / clusters.table.batches.length;
  const sink = new GroupSink(
    keys.map(asStored),
    folds.map((fold) => ({ ...fold, args: fold.args.map(asStored) })),
    { inputRows: rows, groups: rows, directoryBytes: run.stateBytes / 2, mostHashedGroups: Infinity },
    { notesFirstRows: keepsOrder },
  );
  yield* run.runStage(owner, pipelineOver(clusters.table, columns), sink, keep);

  const kinds = kindsOf([...keys, ...statesOf(folds)]);
  const groups = keepsOrder ? yield* byFirstRows(batches, kinds, clusters, lease) : batches;
  lease.end();
  return groups;
}

function* clusterOnThreads(
  run: QueryRun,
  table: Table,
  keyOrdinals: readonly number[],
  lease: Lease,
): Task<Clusters> {
  const wanted = Math.ceil(table.rowCount / (MORSELS_PER_CLUSTER * run.morselRows));
  const threads = table.layouts.every(isPortable) ? threadsFor(run.resources.threads, table.rowCount) : 1;
  const copies = new Lease();
  const batches =
    threads === 1 ? table.batches : yield* mapInSteps(table.batches, (batch) => sharedBatch(batch, copies));
  const divide = dividerFor(threads, table.rowCount);
  const clusters = yield* clusterRows({ ...table, batches }, keyOrdinals, wanted, lease, divide);
  copies.end();
  return clusters;
}

function isPortable({ storage, pool }: ColumnLayout): boolean {
  if (storage === "object" || holdsObjects(pool)) return false;
  return pool === null || isShared(pool.offsets) || poolBytes(pool) <= MAX_POSTED_POOL_BYTES;
}

function sharedBatch(batch: Batch, lease: Lease): Batch {
  return withMovedArrays(batch, (array) => lease.shared(array as TypedArray));
}

/** Orders the groups by their last column, which is the position of their first row, and drops it. */
function* byFirstRows(
  batches: Batch[],
  kinds: readonly ValueKind[],
  clusters: Clusters,
  lease: Lease,
): Task<Batch[]> {
  const table = yield* createTableInSteps([...kinds, "int"], batches.splice(0));
  const { length, columns } = yield* concatenateInSteps(table, lease);
  const groups = { length, columns: columns.slice(0, -1) };
  const order = yield* inOldOrder(clusters, columns[kinds.length].values as Int32Array, lease);
  const ordered: Batch[] = [];
  for (let start = 0; start < length; start += BATCH_ROWS) {
    ordered.push(takeRows(groups, order.subarray(start, start + BATCH_ROWS)));
    yield;
  }
  return ordered;
}
