/** The two stages of a clustered grouping. */
import { code } from "../../../codegen/code.js";
import { createArena } from "../../../runtime/columns/arena.js";
import { rowBytes } from "../../../runtime/columns/footprint.js";
import type { Lease } from "../../../runtime/columns/lease.js";
import type { Clustering } from "../../../runtime/kernels/hash-tables/clustering.js";
import type { Clusters, ClusterTableSpec } from "../../../runtime/stages/cluster-table.js";
import type { RowBufferSpec } from "../../../runtime/stages/row-buffer.js";
import type { Expression } from "../../expressions/expression.js";
import { listOf } from "../../plans/logical-plan.js";
import { describeGrouping, expressionsOf, type Fold } from "./fold.js";
import { GroupArrays } from "./group-arrays.js";
import { generateFolds, handOverCost, WITHOUT_KEYS } from "./group-sink.js";
import type { Sink } from "./pipeline.js";
import { RowSink } from "./row-sink.js";
import type { StageContext } from "./stage-context.js";

/** A row's hash and its place. */
const NOTE_BYTES = Int32Array.BYTES_PER_ELEMENT;

/** Hands over its rows as blocks, in memory of the lease. */
export class BlockSink extends RowSink {
  constructor(
    expressions: readonly Expression[],
    private readonly clustering: Omit<Clustering, "arena">,
    private readonly expected: { readonly rows: number; readonly computedBytes: number },
    private readonly lease: Lease,
  ) {
    super(expressions);
  }

  override consume(stage: StageContext): RowBufferSpec {
    const spec = super.consume(stage);
    const { rows, computedBytes } = this.expected;
    const notes = NOTE_BYTES * (this.clustering.notesRows ? 2 : 1);
    const arena = createArena(this.lease, rows * (rowBytes(spec.columns) + notes + computedBytes));
    return { ...spec, clustering: { ...this.clustering, arena } };
  }

  override describe(): string {
    return `Cluster ${listOf(this.expressions)}`;
  }
}

/** Folds each cluster into a `ClusterTable` of its own, whose output lies in memory of the lease. */
export class ClusterSink implements Sink {
  readonly expressions: readonly Expression[];
  readonly dependsOnDivision = false;
  readonly takesWholeBatches = true;

  constructor(
    private readonly keys: readonly Expression[],
    private readonly folds: readonly Fold[],
    private readonly clusters: Clusters,
    private readonly expectedGroups: number,
    private readonly lease: Lease,
  ) {
    this.expressions = folds.flatMap(expressionsOf);
  }

  consume(stage: StageContext): ClusterTableSpec {
    const { builder } = stage;
    const { clusters, folds } = this;
    stage.preload(this.expressions);
    const arrays = new GroupArrays(stage, "large");
    const { statements, result: outputs } = builder.capture(() => generateFolds(stage, arrays, folds));
    builder.emit(code`const ${arrays.group} = ${builder.hoist("groups", code`state.groups`)}[${stage.row}];`);
    builder.emit(...arrays.locating, ...statements);

    const keys = clusters.keyOrdinals.map((ordinal) => clusters.layouts[ordinal]);
    const groupBytes = rowBytes([...keys, ...arrays.specs]) + (clusters.notesRows ? NOTE_BYTES : 0);
    return {
      ...WITHOUT_KEYS,
      mostGroups: 0,
      handOverCost: handOverCost(folds, arrays, stage.sourceRows, false),
      arrays: arrays.specs,
      outputs,
      clusters,
      arena: createArena(this.lease, this.expectedGroups * groupBytes),
    };
  }

  describe(): string {
    return describeGrouping(this.keys, this.folds);
  }
}
