import { disjointRuns } from "../../../../runtime/columns/key-runs.js";
import { createTable, createTableInSteps, type Table } from "../../../../runtime/columns/table.js";
import type { Batch } from "../../../../runtime/columns/vector.js";
import type { KeySurvey } from "../../../../runtime/kernels/hash-tables/key-survey.js";
import type { Task } from "../../../../runtime/scheduling/task.js";
import { type Attribute, type NamedExpression, withoutAlias } from "../../../expressions/attribute.js";
import type { QueryRun } from "../../query-run.js";
import { Partitions } from "../../spill/partitions.js";
import {
  dependsOnOrder,
  describeGrouping,
  expressionsOf,
  type Fold,
  merging,
  statesOf,
} from "../../stages/fold.js";
import { GroupSink, type TableSizing } from "../../stages/group-sink.js";
import { extended, fanOutOf, type Pipeline, pipelineOver } from "../../stages/pipeline.js";
import { kindsOf, placeholderTable } from "../../tables.js";
import { type Consumer, type PhysicalPlan, type Producer, UnaryExec } from "../physical-plan.js";
import { filtersThrough, type KeyFilter, keyFilterOperator } from "../scan/key-filter.js";
import {
  groupInClusters,
  inClusterableChunks,
  isWorthClusters,
  paysToCluster,
} from "./clustered-grouping.js";
import { surveyKeys } from "./survey-keys.js";

/** Parts are merged early once they have this many rows, and four times as many as the last merge left. */
const COMPACTION_ROWS = 2 ** 22;

/** A hash table of more groups than this many morsels have rows is mostly outside the cache. */
const MAX_HASHED_MORSELS = 31;

const MIN_SURVEYED_MORSELS = 24;

export type Estimates = Pick<TableSizing, "inputRows" | "groups">;

/** The output of several group tables. A group appears at most once in each part. */
interface Parts {
  readonly rows: Partitions;
  count: number;
  mergedRows: number;
  /** Absent until one has been tried, which is done once for all the pipelines of the input. */
  survey?: KeySurvey | undefined;
}

/**
 * Gives each group's keys and the state of each fold. Every thread and every input pipeline fills a table of
 * its own; if that leaves several parts, a second stage merges them, in the order of their rows.
 */
export class HashAggregateExec extends UnaryExec {
  readonly output: readonly Attribute[];
  override readonly endsStage = true;
  private readonly isDeterministic: boolean;
  private keepsOrder = true;

  constructor(
    private readonly keys: readonly NamedExpression[],
    private readonly folds: readonly Fold[],
    private readonly estimates: Estimates,
    child: PhysicalPlan,
  ) {
    super(child);
    this.output = [...keys.map((key) => key.toAttribute()), ...statesOf(folds)];
    this.isDeterministic = [...keys, ...folds.flatMap(expressionsOf)].every((each) => each.deterministic);
    if (keys.length === 0 && this.isDeterministic && !folds.some(dependsOnOrder)) child.waiveOrder();
  }

  override waiveOrder(): void {
    this.keepsOrder = false;
  }

  produce(run: QueryRun, filters: readonly KeyFilter[], consume: Consumer): Task {
    const guards = this.isDeterministic
      ? filters.filter((filter) => filtersThrough([filter], this.keys).length > 0)
      : [];
    const guarded: Consumer = (pipeline) => consume(extended(pipeline, ...guards.map(keyFilterOperator)));

    return this.combine(run, 0, guarded, (parts) =>
      this.fillParts(run, filtersThrough(guards, this.keys), parts),
    );
  }

  private *fillParts(run: QueryRun, filters: readonly KeyFilter[], parts: Parts): Task {
    const aggregate = (pipeline: Pipeline): Task => this.aggregate(run, pipeline, parts);
    yield* this.child.produce(run, filters, aggregate);
    if (parts.count === 0 && this.keys.length === 0 && !run.isPreview) {
      yield* aggregate(pipelineOver(createTable(kindsOf(this.child.output), []), this.child.output));
    }
  }

  private *aggregate(run: QueryRun, pipeline: Pipeline, parts: Parts): Task {
    const grouping = { keys: this.keys.map(withoutAlias), folds: this.folds, keepsOrder: this.keepsOrder };
    if (!("survey" in parts) && this.isWorthSurvey(run, pipeline)) {
      parts.survey = yield* surveyKeys(run, pipeline, grouping.keys, this.estimates.groups >= run.morselRows);
    }
    const { survey } = parts;

    const rowCount = Math.min(this.estimates.inputRows, pipeline.source.rowCount * fanOutOf(pipeline));
    if (survey !== undefined && paysToCluster(run, pipeline, grouping, rowCount, survey)) {
      for (const chunk of inClusterableChunks(run, pipeline, grouping)) {
        yield* this.addPart(run, parts, yield* groupInClusters(run, this, chunk, grouping));
      }
      return;
    }
    const sink = new GroupSink(grouping.keys, this.folds, {
      inputRows: this.estimates.inputRows,
      groups: survey?.groupsIn(rowCount) ?? this.estimates.groups,
      directoryBytes: run.stateBytes / 2,
      mostHashedGroups: MAX_HASHED_MORSELS * run.morselRows,
    });
    yield* run.runStage(this, pipeline, sink, (part) => this.addPart(run, parts, part));
  }

  private isWorthSurvey({ isPreview, morselRows }: QueryRun, { source }: Pipeline): boolean {
    const isLarge =
      this.estimates.inputRows >= MIN_SURVEYED_MORSELS * morselRows && source.rowCount >= morselRows;
    return isLarge && this.keys.length > 0 && !isPreview;
  }

  /** Hands on the groups of the parts that `fill` adds: all at once, or a partition at a time if they spilled. */
  private *combine(run: QueryRun, depth: number, consume: Consumer, fill: (parts: Parts) => Task): Task {
    const keyOrdinals = this.keys.map((_, ordinal) => ordinal);
    const rows = new Partitions(run, { holder: "An aggregation", keyOrdinals, depth });
    const parts = { rows, count: 0, mergedRows: 0 };
    try {
      yield* fill(parts);
      if (run.isPreview) {
        yield* consume(pipelineOver(placeholderTable(this.output), this.output));
      } else if (rows.isSpilled) {
        for (const partition of rows.producers(this.output)) {
          yield* this.combine(run, depth + 1, consume, (inner) => this.reload(run, partition, inner));
        }
      } else if (parts.count > 0) {
        const batches = rows.held.take();
        yield* consume(
          pipelineOver(
            yield* this.tableOf(parts.count > 1 ? yield* this.merge(run, batches) : batches),
            this.output,
          ),
        );
      }
    } finally {
      rows.close();
    }
  }

  private reload(run: QueryRun, partition: Producer, parts: Parts): Task {
    return partition.produce(run, [], ({ source }) => {
      // Any of its groups may appear twice.
      parts.count++;
      return this.addPart(run, parts, source.batches);
    });
  }

  private *addPart(run: QueryRun, parts: Parts, part: readonly Batch[]): Task {
    const { rows } = parts;
    if (part.length === 0) return;
    for (const batch of part) yield* rows.add(batch);
    parts.count++;
    if (parts.count === 1 || rows.held.rowCount < Math.max(COMPACTION_ROWS, 4 * parts.mergedRows)) return;
    for (const batch of yield* this.merge(run, rows.held.release())) yield* rows.add(batch);
    parts.count = 1;
    parts.mergedRows = rows.held.rowCount;
  }

  /** No group appears twice in one batch, so a batch whose keys no other can have is left as it is. */
  private *merge(run: QueryRun, batches: Batch[]): Task<Batch[]> {
    const runs = this.keys.length === 0 ? [batches.splice(0)] : disjointRuns(batches.splice(0), 0);
    const merged: Batch[] = [];
    for (const each of runs) merged.push(...(each.length === 1 ? each : yield* this.mergeRun(run, each)));
    return merged;
  }

  private *mergeRun(run: QueryRun, batches: Batch[]): Task<Batch[]> {
    const table = yield* this.tableOf(batches.splice(0));
    const pipeline = pipelineOver(table, this.output);
    // Whether there is a merge depends on the threads, so it must leave no trace in the order.
    const grouping = {
      keys: this.output.slice(0, this.keys.length),
      folds: this.folds.map(merging),
      keepsOrder: true,
    };
    const rows = table.rowCount;
    if (isWorthClusters(run, rows, table.layouts.slice(0, this.keys.length))) {
      return yield* groupInClusters(run, this, pipeline, grouping);
    }
    const sizing = {
      inputRows: rows,
      groups: rows,
      directoryBytes: run.stateBytes,
      mostHashedGroups: Infinity,
    };
    return yield* run.runOnThisThread(this, pipeline, new GroupSink(grouping.keys, grouping.folds, sizing));
  }

  private tableOf(batches: readonly Batch[]): Task<Table> {
    return createTableInSteps(kindsOf(this.output), batches);
  }

  describe(): string {
    return describeGrouping(this.keys, this.folds);
  }
}
