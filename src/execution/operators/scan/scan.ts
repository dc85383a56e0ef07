import { createTable, selectColumns, type Table } from "../../../../runtime/columns/table.js";

import type { Attribute } from "../../../expressions/attribute.js";
import type { Expression } from "../../../expressions/expression.js";
import type { ColumnBound, TableSnapshot } from "../../../plans/table-provider.js";
import type { Relation } from "../../../plans/leaves.js";
import { listOf } from "../../../plans/logical-plan.js";
import type { QueryRun } from "../../query-run.js";
import { extended, type Pipeline, pipelineOver } from "../../stages/pipeline.js";
import { kindsOf, placeholderTable } from "../../tables.js";
import { type Task, waitFor } from "../../../../runtime/scheduling/task.js";
import { boundsOf, boundsOfKeys, withoutExcludedBatches } from "./bounds.js";
import { filterOperator } from "../filter.js";
import type { KeyFilter } from "./key-filter.js";
import { selectionFor } from "./source-filter.js";
import { type Consumer, PhysicalPlan } from "../physical-plan.js";

/** Reads a relation, skipping what the condition rules out, and then applies that condition. */
export class ScanExec extends PhysicalPlan {
  readonly inputs = [];
  readonly output: readonly Attribute[];

  constructor(
    private readonly relation: Relation,
    readonly condition?: Expression,
    private readonly limit?: number,
  ) {
    super();
    this.output = relation.output;
  }

  *produce(run: QueryRun, filters: readonly KeyFilter[], consume: Consumer): Task {
    const { source, ordinals } = this.relation;
    const snapshot = run.snapshotOf(source);
    const ownFilters = filters.filter(({ attribute }) => this.output.some(({ id }) => id === attribute.id));
    const bounds = [...boundsOf(this.condition, this.output), ...boundsOfKeys(ownFilters, this.output)];
    const isBorrowed = snapshot.chunks === undefined;
    const scan = (table: Table): Task =>
      consume(this.pipelineOver(run, withoutExcludedBatches(table, bounds), ownFilters, isBorrowed));

    if (snapshot.chunks !== undefined) {
      for (const chunk of snapshot.chunks) {
        yield* scan(selectColumns(chunk, ordinals));
        yield;
      }
    } else if (run.isPreview) yield* scan(placeholderTable(this.output));
    else yield* this.readBatches(run, snapshot, bounds, scan);
  }

  private *readBatches(
    run: QueryRun,
    snapshot: TableSnapshot,
    bounds: readonly ColumnBound[],
    scan: (table: Table) => Task,
  ): Task {
    const { ordinals } = this.relation;
    const request = {
      columns: ordinals,
      bounds: bounds.map((bound) => ({ ...bound, column: ordinals[bound.column] })),
      limit: this.limit,
      tasks: run.resources.tasks,
      signal: run.signal,
      borrows: true,
      onProgress: run.onProgress,
    };
    const batches = snapshot.scan(request)[Symbol.asyncIterator]();
    try {
      for (
        let next = yield* waitFor(batches.next());
        next.done !== true;
        next = yield* waitFor(batches.next())
      ) {
        if (next.value.length > 0) yield* scan(createTable(kindsOf(this.output), [next.value]));
      }
    } finally {
      // Not awaited: a cancelled query does not wait for the read in progress, nor care how it ends.
      batches.return?.().catch(() => undefined);
    }
  }

  private pipelineOver(
    run: QueryRun,
    table: Table,
    filters: readonly KeyFilter[],
    isBorrowed: boolean,
  ): Pipeline {
    const { output, condition } = this;
    const pipeline = { ...pipelineOver(table, output), isBorrowed };
    // A smaller table is not worth a sample.
    if (table.rowCount >= run.morselRows / 4 && (condition !== undefined || filters.length > 0)) {
      return { ...pipeline, condition, selection: selectionFor(table, output, condition, filters) };
    }
    return condition === undefined ? pipeline : extended(pipeline, filterOperator(condition));
  }

  describe(): string {
    return `Scan ${this.relation.source.description} ${listOf(this.output)}`;
  }
}
