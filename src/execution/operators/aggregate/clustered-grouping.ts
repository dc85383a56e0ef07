/**
 * Grouping by more keys than the processor's cache holds. One stage sorts its rows into clusters by key, and a second
 * groups each cluster by itself. Every step is shared among the threads, and works in leased memory.
 */
import { createArena } from "../../../../runtime/columns/arena.js";
import { batchBytes, ownsPool, rowBytes } from "../../../../runtime/columns/footprint.js";
import { joinPools } from "../../../../runtime/columns/join-pools.js";
import type { ColumnLayout } from "../../../../runtime/columns/layout.js";
import { Lease } from "../../../../runtime/columns/lease.js";
import { holdsObjects, isStringPool, type Pool } from "../../../../runtime/columns/nested-pool.js";
import { toShared } from "../../../../runtime/columns/storage.js";
import { assemble, createTableInSteps, type Table, unifyColumn } from "../../../../runtime/columns/table.js";
import type { Batch, Vector } from "../../../../runtime/columns/vector.js";
import { arraysOf, type Block, rowsInStretch } from "../../../../runtime/kernels/hash-tables/clustering.js";
import { inOldOrder } from "../../../../runtime/kernels/hash-tables/unclustering.js";
import { appendingTo, type Task } from "../../../../runtime/scheduling/task.js";
import type { Clusters } from "../../../../runtime/stages/cluster-table.js";
import type { ValueKind } from "../../../../runtime/values.js";
import { Attribute } from "../../../expressions/attribute.js";
import type { Expression } from "../../../expressions/expression.js";
import { CaseWhen } from "../../../functions/conditionals/case-when.js";
import type { QueryRun } from "../../query-run.js";
import { StoredInput } from "../../spill/stored-input.js";
import { picksOneRow } from "../../stages/aggregator-code.js";
import { BlockSink, ClusterSink } from "../../stages/cluster-sinks.js";
import { type Fold, statesOf } from "../../stages/fold.js";
import { overBatches, type Pipeline, pipelineOver } from "../../stages/pipeline.js";
import { kindsOf } from "../../tables.js";
import { dividerFor } from "../../threads/pieces.js";
import type { PhysicalPlan } from "../physical-plan.js";

// Sizes are in morsels, so that tests with tiny ones come this way too. A cluster has about one.
const MIN_CLUSTERED_MORSELS = 4;
const MAX_CLUSTERED_MORSELS = 512;
/** With more clusters, a block's stretches would be too short to copy quickly. */
const MAX_CLUSTER_BITS = 9;
/** The text of a column has to fit in one pool. */
const MAX_CLUSTERED_BYTES = 2 ** 29;
/** A value in its block, and in the result. */
const BYTES_PER_VALUE = 20;

export interface Grouping {
  readonly keys: readonly Expression[];
  readonly folds: readonly Fold[];
  /** Whether the groups must come in the order in which they first appear, as they do from one table. */
  readonly keepsOrder: boolean;
}

/** Guesses that size the work. A wrong one costs only time. */
export interface Forecast {
  readonly rows: number;
  readonly groups: number;
  /** The bytes of a row's computed strings. */
  readonly computedBytes: number;
}

/** The keys and states of groups, of which none comes twice. They last as long as the lease. */
export interface LeasedGroups {
  readonly batches: readonly Batch[];
  readonly lease: Lease;
}

/** Whether a table of this many groups would be too large for the cache. */
export function outgrowsCache(run: QueryRun, groups: number): boolean {
  return groups >= MIN_CLUSTERED_MORSELS * run.morselRows;
}

export class ClusteredGrouping {
  private readonly input: StoredInput;
  private readonly columns: readonly Attribute[];
  /** The folds, over `columns`. */
  private readonly folds: readonly Fold[];

  constructor(
    private readonly run: QueryRun,
    private readonly owner: PhysicalPlan,
    private readonly grouping: Grouping,
  ) {
    const inputs = grouping.folds.map(guardedInputsOf);
    this.input = new StoredInput(owner, [
      ...grouping.keys,
      ...inputs.flat().filter((each) => !each.foldable),
    ]);
    this.columns = this.input.stored.map((each) => new Attribute("stored", each.dataType, each.nullable));
    this.folds = grouping.folds.map((fold, index) => {
      const stored = inputs[index].map((each) => this.columns[this.input.ordinalsOf([each])[0]] ?? each);
      return { ...fold, args: stored.slice(0, fold.args.length), filter: stored.at(fold.args.length) };
    });
  }

  /**
   * A filter is computed again for each argument that it guards. And the value of `first` or `max_by` is computed for
   * every row, where otherwise it is only for those that are picked.
   */
  static accepts(folds: readonly Fold[]): boolean {
    return folds.every(
      ({ filter, call, args }) =>
        filter?.deterministic !== false && !(picksOneRow(call) && !isAtHand(args[0])),
    );
  }

  /** How many rows the memory lets one round take. */
  rowsAtOnce({ computedBytes }: Forecast): number {
    const bytesPerRow = BYTES_PER_VALUE * this.columns.length + 2 * computedBytes;
    return Math.min(MAX_CLUSTERED_MORSELS * this.run.morselRows, this.budget / bytesPerRow);
  }

  private get budget(): number {
    return Math.min(this.run.stateBytes, MAX_CLUSTERED_BYTES);
  }

  /** Groups a pipeline's rows in as many rounds as the memory asks for. A group may come once in each. */
  *inRounds(pipeline: Pipeline, forecast: Forecast, deliver: (groups: LeasedGroups) => Task): Task {
    const { length } = pipeline.source.batches;
    const rounds = Math.min(length, Math.ceil(forecast.rows / this.rowsAtOnce(forecast)));
    const boundary = (round: number): number => Math.ceil((length * round) / rounds);
    const share = { ...forecast, rows: forecast.rows / rounds };
    for (let round = 0; round < rounds; round++) {
      const rows = overBatches(pipeline, boundary(round), boundary(round + 1));
      yield* this.runRound(rows, share, 2 * this.budget, deliver);
    }
  }

  /** If the rows take more than `mostBytes`, against the forecast, those so far are grouped and delivered early. */
  *runRound(
    pipeline: Pipeline,
    forecast: Forecast,
    mostBytes: number,
    deliver: (groups: LeasedGroups) => Task,
  ): Task {
    const { run, input, grouping } = this;
    const lease = new Lease();
    const bits = Math.ceil(Math.log2(Math.max(2, forecast.rows / run.morselRows)));
    const clustering = {
      keyOrdinals: input.ordinalsOf(grouping.keys),
      bits: Math.min(MAX_CLUSTER_BITS, bits),
      notesRows: grouping.keepsOrder,
    };
    const blocks: Block[] = [];
    let bytes = 0;
    const flush = (blockLease?: Lease): Task =>
      this.groupBlocks(blocks.splice(0), forecast, blockLease, deliver);
    const sink = new BlockSink(input.stored, clustering, forecast, lease);
    yield* run.runStage(this.owner, pipeline, sink, function* (part) {
      blocks.push(...(part as Block[]));
      for (const block of part) bytes += batchBytes(block);
      if (bytes <= mostBytes) return;
      bytes = 0;
      yield* flush();
    });
    yield* flush(lease);
  }

  /** Ends `blockLease` as soon as the blocks have been read. */
  private *groupBlocks(
    blocks: readonly Block[],
    forecast: Forecast,
    blockLease: Lease | undefined,
    deliver: (groups: LeasedGroups) => Task,
  ): Task {
    if (blocks.length === 0) return blockLease?.end();
    const { keys, folds, keepsOrder } = this.grouping;
    const table = yield* this.tableOf(blocks, blockLease ?? new Lease());
    const lease = new Lease();
    const groupCount = Math.min(table.rowCount, 2 * forecast.groups);
    const batches = yield* this.groupClusters(table, blocks, groupCount, lease);
    blockLease?.end();
    if (!keepsOrder) return yield* deliver({ batches, lease });

    const groups = yield* createTableInSteps([...kindsOf([...keys, ...statesOf(folds)]), "int"], batches);
    const orderedLease = new Lease();
    const arena = createArena(orderedLease, groups.rowCount * rowBytes(groups.layouts));
    const divide = dividerFor(this.run.resources.threads, groups.rowCount);
    const ordered = yield* inOldOrder(groups, table.rowCount, arena, divide);
    lease.end();
    yield* deliver({ batches: ordered, lease: orderedLease });
  }

  /** The text of computed strings moves out of the blocks' arena, since the result may refer to it. */
  private tableOf(blocks: readonly Block[], lease: Lease): Task<Table> {
    const kinds = blocks[0].columns.map(({ kind }) => kind);
    return assemble(kinds, blocks, (vectors) =>
      isStringPool(vectors[0].pool) && vectors.some(ownsPool)
        ? withJoinedPools(this.run, vectors, lease)
        : unifyColumn(vectors),
    );
  }

  private *groupClusters(
    table: Table,
    blocks: readonly Block[],
    groupCount: number,
    lease: Lease,
  ): Task<Batch[]> {
    const { run, owner, columns } = this;
    const keyOrdinals = this.input.ordinalsOf(this.grouping.keys);
    const clusters = clustersOf(table, blocks, keyOrdinals, columns.length);
    // The stage's table gathers the rows of each cluster, on the thread that takes it.
    const sizes = clusters.firstRows.map((_, cluster) => rowsInStretch(clusters, cluster));
    const source: Table = {
      layouts: table.layouts,
      batches: sizes.filter((length) => length > 0).map((length) => ({ length, columns: [] })),
      rowCount: table.rowCount,
    };
    const keys = keyOrdinals.map((ordinal) => columns[ordinal]);
    const sink = new ClusterSink(keys, this.folds, clusters, groupCount, lease);
    const pipeline = pipelineOver(source, columns);
    const batches: Batch[] = [];
    if (table.layouts.every(isPortable)) yield* run.runStage(owner, pipeline, sink, appendingTo(batches));
    else batches.push(...(yield* run.runOnThisThread(owner, pipeline, sink)));

    const withPool = (vector: Vector, index: number): Vector =>
      index < keys.length ? { ...vector, pool: table.layouts[keyOrdinals[index]].pool } : vector;
    return batches.map(({ length, columns: outputs }) => ({ length, columns: outputs.map(withPool) }));
  }
}

function isAtHand(value: Expression): boolean {
  return value instanceof Attribute || value.foldable;
}

/** The fold's arguments, of which none is computed for a row that the filter drops, and then the filter. */
function guardedInputsOf({ args, filter }: Fold): Expression[] {
  if (filter === undefined) return [...args];
  const guarded = (arg: Expression): Expression =>
    isAtHand(arg) ? arg : new CaseWhen([{ when: filter, then: arg }], undefined);
  return [...args.map(guarded), filter];
}

/**
 * Batches of groups as one table, to be clustered. Where strings seldom recur, clustering finds the equal ones sooner
 * than making a dictionary would.
 */
export function tableToCluster(
  run: QueryRun,
  kinds: readonly ValueKind[],
  batches: readonly Batch[],
  lease: Lease,
): Task<Table> {
  const rowCount = batches.reduce((rows, { length }) => rows + length, 0);
  return assemble(kinds, batches, (vectors) => {
    const sizes = new Map(vectors.map(({ pool }) => [pool?.id, pool?.size ?? 0]));
    const entries = [...sizes.values()].reduce((sum, size) => sum + size, 0);
    const joins = sizes.size > 1 && vectors.every(({ pool }) => isStringPool(pool));
    return joins && entries > rowCount / 4 && entries <= 2 * rowCount
      ? withJoinedPools(run, vectors, lease)
      : unifyColumn(vectors);
  });
}

function withJoinedPools(run: QueryRun, vectors: readonly Vector[], lease: Lease): Task<Vector[]> {
  const rowCount = vectors.reduce((rows, { values }) => rows + values.length, 0);
  const arena = createArena(lease, Int32Array.BYTES_PER_ELEMENT * rowCount);
  return joinPools(vectors, arena, dividerFor(run.resources.threads, rowCount));
}

function clustersOf(
  { layouts, batches }: Table,
  blocks: readonly Block[],
  keyOrdinals: readonly number[],
  hashOrdinal: number,
): Clusters {
  const clusterCount = blocks[0].starts.length - 1;
  return {
    layouts: layouts.map((layout, ordinal) => ({
      ...layout,
      pool: keyOrdinals.includes(ordinal) ? poolToCompare(layout.pool) : null,
    })),
    batches: batches.map((batch, index) => ({ columns: arraysOf(batch), starts: blocks[index].starts })),
    firstRows: Array.from({ length: clusterCount }, (_, cluster) =>
      blocks.reduce((rows, { starts }) => rows + starts[cluster], 0),
    ),
    keyOrdinals,
    hashOrdinal,
    notesRows: layouts.length > hashOrdinal + 1,
  };
}

/** A key's pool as a worker can read it. A dictionary's codes are compared without it. */
function poolToCompare(pool: Pool | null): Pool | null {
  if (!isStringPool(pool)) return pool;
  return pool.distinct ? null : { ...pool, bytes: toShared(pool.bytes), offsets: toShared(pool.offsets) };
}

function isPortable({ storage, pool }: ColumnLayout): boolean {
  return storage !== "object" && !holdsObjects(pool);
}
