import { createTable, selectColumns, type Table } from "../../../runtime/columns/table.js";
import { BATCH_ROWS } from "../../../runtime/columns/vector.js";
import type { Attribute } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import type { ColumnBound, FileSource } from "../../plans/data-source.js";
import type { Relation } from "../../plans/leaves.js";
import { listOf } from "../../plans/logical-plan.js";
import type { QueryRun } from "../query-run.js";
import { extended, type FusedOperator, pipelineOver } from "../stages/pipeline.js";
import { kindsOf, placeholderTable } from "../tables.js";
import { type Task, waitFor } from "../task.js";
import { boundsOf, boundsOfKeys, withoutExcludedBatches } from "./bounds.js";
import { filterOperator } from "./filter.js";
import { type KeyFilter, keyFilterOperator } from "./key-filter.js";
import { type Consumer, PhysicalPlan } from "./physical-plan.js";

/** A join's keys are tested at the scan if fewer rows than this pass, and before its own filter if fewer than that. */
const USEFUL_PASS_RATE = 0.6;
const SELECTIVE_PASS_RATE = 0.1;
const MIN_KEY_FILTERED_ROWS = BATCH_ROWS / 16;

/** Reads a relation, skipping what the condition rules out, and then applies that condition. */
export class ScanExec extends PhysicalPlan {
  readonly inputs = [];
  readonly output: readonly Attribute[];

  constructor(
    private readonly relation: Relation,
    readonly condition?: Expression,
  ) {
    super();
    this.output = relation.output;
  }

  *produce(run: QueryRun, filters: readonly KeyFilter[], consume: Consumer): Task {
    const { source, ordinals } = this.relation;
    const ownFilters = filters.filter(({ attribute }) => this.output.some(({ id }) => id === attribute.id));
    const bounds = [...boundsOf(this.condition, this.output), ...boundsOfKeys(ownFilters, this.output)];
    const scan = (table: Table): Task => {
      const wanted = withoutExcludedBatches(table, bounds);
      return consume(extended(pipelineOver(wanted, this.output), ...this.operatorsFor(table, ownFilters)));
    };

    if (source.kind === "memory") yield* scan(selectColumns(source.table(), ordinals));
    else if (run.isPreview) yield* scan(placeholderTable(this.output));
    else yield* this.readFiles(run, source, bounds, scan);
  }

  private *readFiles(run: QueryRun, source: FileSource, bounds: readonly ColumnBound[], scan: (table: Table) => Task): Task {
    const { ordinals } = this.relation;
    const request = {
      columns: ordinals,
      bounds: bounds.map((bound) => ({ ...bound, column: ordinals[bound.column] })),
      tasks: run.engine.tasks,
      onProgress: run.onProgress,
    };
    const batches = source.scan(request)[Symbol.asyncIterator]();
    try {
      for (let next = yield* waitFor(batches.next()); next.done !== true; next = yield* waitFor(batches.next())) {
        if (next.value.length > 0) yield* scan(createTable(kindsOf(this.output), [next.value]));
      }
    } finally {
      // Not awaited: a cancelled query does not wait for the read in progress, nor care how it ends.
      batches.return?.().catch(() => undefined);
    }
  }

  private operatorsFor(table: Table, filters: readonly KeyFilter[]): FusedOperator[] {
    const candidates = table.rowCount < MIN_KEY_FILTERED_ROWS ? [] : filters.filter((filter) => !filter.isNextToJoin);
    const rated = candidates
      .map((filter) => {
        const layout = table.layouts[this.output.findIndex(({ id }) => id === filter.attribute.id)];
        return { filter, passRate: filter.keys.passRate(layout, table.rowCount) };
      })
      .sort((a, b) => a.passRate - b.passRate);
    const ratedBetween = (low: number, high: number): FusedOperator[] =>
      rated.filter(({ passRate }) => passRate >= low && passRate < high).map(({ filter }) => keyFilterOperator(filter));
    return [
      ...ratedBetween(0, SELECTIVE_PASS_RATE),
      ...(this.condition === undefined ? [] : [filterOperator(this.condition)]),
      ...ratedBetween(SELECTIVE_PASS_RATE, USEFUL_PASS_RATE),
    ];
  }

  describe(): string {
    return `Scan ${this.relation.source.description} ${listOf(this.output)}`;
  }
}
