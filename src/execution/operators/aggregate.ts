import { batchBytes } from "../../../runtime/columns/footprint.js";
import { createTable, type Table } from "../../../runtime/columns/table.js";
import type { Batch } from "../../../runtime/columns/vector.js";
import { type Attribute, type NamedExpression, withoutAlias } from "../../expressions/attribute.js";
import { listOf } from "../../plans/logical-plan.js";
import type { QueryRun } from "../query-run.js";
import { describeFold, type Fold, merging } from "../stages/fold.js";
import { GroupSink } from "../stages/group-sink.js";
import { type Pipeline, pipelineOver } from "../stages/pipeline.js";
import { kindsOf, placeholderTable } from "../tables.js";
import type { Task } from "../task.js";
import { filtersThrough, type KeyFilter, pastCostlyOperator } from "./key-filter.js";
import { type Consumer, type PhysicalPlan, UnaryExec } from "./physical-plan.js";

/** Parts are merged early once they hold this much, and twice as much as the last merge left. */
const COMPACTION_BYTES = 64 * 2 ** 20;

/**
 * Gives each group's keys and the state of each fold. Every thread and every input pipeline fills a table of
 * its own; if that leaves several parts, a second stage merges them, in the order of their rows.
 */
export class HashAggregateExec extends UnaryExec {
  readonly output: readonly Attribute[];
  override readonly endsStage = true;

  constructor(
    private readonly keys: readonly NamedExpression[],
    private readonly folds: readonly Fold[],
    private readonly estimates: { readonly inputRows: number; readonly groups: number },
    child: PhysicalPlan,
  ) {
    super(child);
    this.output = [...keys.map((key) => key.toAttribute()), ...folds.map((fold) => fold.state)];
  }

  *produce(run: QueryRun, filters: readonly KeyFilter[], consume: Consumer): Task {
    const parts = new Parts(run);
    const sink = new GroupSink(this.keys.map(withoutAlias), this.folds, { ...this.estimates, directoryBytes: run.stateBytes / 2 });
    const aggregate = (pipeline: Pipeline): Task =>
      run.runStage(this, pipeline, sink, (part) => this.addPart(run, parts, part));

    const isDeterministic = sink.expressions.every((expression) => expression.deterministic);
    yield* this.child.produce(run, isDeterministic ? pastCostlyOperator(filtersThrough(filters, this.keys)) : [], aggregate);
    if (run.isPreview) return yield* consume(pipelineOver(placeholderTable(this.output), this.output));

    if (parts.count === 0 && this.keys.length === 0) {
      yield* aggregate(pipelineOver(createTable(kindsOf(this.child.output), []), this.child.output));
    }
    if (parts.count > 1) yield* this.merge(run, parts);
    try {
      yield* consume(pipelineOver(this.tableOf(parts.batches), this.output));
    } finally {
      parts.take();
    }
  }

  private *addPart(run: QueryRun, parts: Parts, part: readonly Batch[]): Task {
    parts.add(part);
    if (parts.count > 1 && parts.bytes > Math.max(COMPACTION_BYTES, 2 * parts.mergedBytes)) yield* this.merge(run, parts);
  }

  private *merge(run: QueryRun, parts: Parts): Task {
    const table = this.tableOf(parts.take());
    const keys = this.output.slice(0, this.keys.length);
    const estimates = { inputRows: table.rowCount, groups: table.rowCount, directoryBytes: run.stateBytes };
    const sink = new GroupSink(keys, this.folds.map(merging), estimates);
    parts.add(yield* run.runInOneState(this, pipelineOver(table, this.output), sink));
    parts.mergedBytes = parts.bytes;
  }

  private tableOf(batches: readonly Batch[]): Table {
    return createTable(kindsOf(this.output), batches);
  }

  describe(): string {
    return `HashAggregate(keys=${listOf(this.keys)}, functions=${listOf(this.folds.map(describeFold))})`;
  }
}

/** The output of several group tables. A group appears at most once in each part. */
class Parts {
  batches: Batch[] = [];
  count = 0;
  bytes = 0;
  mergedBytes = 0;

  constructor(private readonly run: QueryRun) {}

  add(part: readonly Batch[]): void {
    const bytes = part.reduce((total, batch) => total + batchBytes(batch), 0);
    this.run.memory.reserve(bytes, "An aggregation");
    this.batches.push(...part);
    this.count++;
    this.bytes += bytes;
  }

  take(): Batch[] {
    const { batches } = this;
    this.run.memory.release(this.bytes);
    this.batches = [];
    this.count = this.bytes = 0;
    return batches;
  }
}
