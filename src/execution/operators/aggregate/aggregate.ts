import { disjointRuns } from "../../../../runtime/columns/key-runs.js";
import { Lease } from "../../../../runtime/columns/lease.js";
import { createTable, createTableInSteps, type Table } from "../../../../runtime/columns/table.js";
import type { Batch } from "../../../../runtime/columns/vector.js";
import { areWide, type KeySurvey } from "../../../../runtime/kernels/hash-tables/key-survey.js";
import { appendingTo, type Task } from "../../../../runtime/scheduling/task.js";
import { Attribute, type NamedExpression, withoutAlias } from "../../../expressions/attribute.js";
import type { QueryRun } from "../../query-run.js";
import { Partitions } from "../../spill/partitions.js";
import {
  callsAggregator,
  describeGrouping,
  expressionsOf,
  type Fold,
  merging,
  statesOf,
} from "../../stages/fold.js";
import { GroupSink, type TableSizing } from "../../stages/group-sink.js";
import { extended, fanOutOf, type Pipeline, pipelineOver } from "../../stages/pipeline.js";
import { kindsOf, placeholderTable } from "../../tables.js";
import {
  type Consumer,
  type OrderWaiver,
  type PhysicalPlan,
  type Producer,
  readsStrings,
  UnaryExec,
} from "../physical-plan.js";
import { filtersThrough, type KeyFilter, keyFilterOperator } from "../scan/key-filter.js";
import { ClusteredGrouping, outgrowsCache, tableToCluster } from "./clustered-grouping.js";
import { surveyKeys } from "./survey-keys.js";

/** Parts are merged early once they have this many rows, and four times as many as the last merge left. */
const COMPACTION_ROWS = 2 ** 22;
const COMPACTION_BYTES = 2 ** 27;

/** A hash table of more groups than this many morsels have rows is mostly outside the cache. */
const MAX_HASHED_MORSELS = 31;

const MIN_SURVEYED_MORSELS = 24;

/** The estimate of the input's rows is for all its pipelines, so this bounds that of one. */
const LIKELY_FAN_OUT = 4;

export type Estimates = Pick<TableSizing, "inputRows" | "groups">;

/** The output of several group tables. A group appears at most once in each part. */
interface Parts {
  readonly rows: Partitions;
  count: number;
  mergedRows: number;
  mergedBytes: number;
  /** Absent until one has been tried, which is done once for all the pipelines of the input. */
  survey?: KeySurvey | undefined;
  /** The memory of the latest groups that were clustered. That of earlier ones is left to the garbage collector. */
  lease?: Lease;
}

/**
 * Gives each group's keys and the state of each fold. Every thread and every input pipeline fills a table of
 * its own; if that leaves several parts, a second stage merges them, in the order of their rows.
 */
export class HashAggregateExec extends UnaryExec {
  readonly output: readonly Attribute[];
  override readonly endsStage = true;
  private readonly isDeterministic: boolean;
  private waiver: OrderWaiver | undefined;

  constructor(
    private readonly keys: readonly NamedExpression[],
    private readonly folds: readonly Fold[],
    private readonly estimates: Estimates,
    child: PhysicalPlan,
  ) {
    super(child);
    this.output = [...keys.map((key) => key.toAttribute()), ...statesOf(folds)];
    this.isDeterministic = [...keys, ...folds.flatMap(expressionsOf)].every((each) => each.deterministic);
    if (keys.length === 0) this.waiveOrder({ readsStrings: false });
  }

  override waiveOrder(waiver: OrderWaiver): void {
    if (!this.keys.every(({ id }) => waiver.among?.has(id) !== false)) return;
    this.waiver = waiver;
    if (!this.isDeterministic || this.folds.some(callsAggregator)) return;
    // Counting a column's values reads none of them.
    const read = this.folds.flatMap((fold) =>
      expressionsOf(fold).filter((each) => fold.operation !== "count" || !(each instanceof Attribute)),
    );
    this.child.waiveOrder({ readsStrings: readsStrings([...this.keys, ...read]) });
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
    const grouping = { keys: this.keys.map(withoutAlias), folds: this.folds };
    if (!("survey" in parts) && this.isWorthSurvey(run, pipeline)) {
      parts.survey = yield* surveyKeys(run, pipeline, grouping.keys, this.estimates.groups >= run.morselRows);
    }
    const { survey } = parts;

    const fanOut = Math.min(fanOutOf(pipeline), LIKELY_FAN_OUT);
    const rows = Math.min(this.estimates.inputRows, pipeline.source.rowCount * fanOut);
    if (survey !== undefined && ClusteredGrouping.accepts(this.folds)) {
      // In their old order, the strings of the groups are read from one end of their pool to the other.
      const keepsOrder = this.waiver === undefined || (this.waiver.readsStrings && survey.hasLooseStrings);
      const clustered = new ClusteredGrouping(run, this, { ...grouping, keepsOrder });
      const forecast = { rows, groups: survey.groupsIn(rows), computedBytes: survey.computedBytes };
      if (outgrowsCache(run, survey.scatteredGroupsIn(Math.min(rows, clustered.rowsAtOnce(forecast))))) {
        return yield* clustered.inRounds(pipeline, forecast, ({ batches, lease }) => {
          parts.lease = lease;
          return this.addPart(run, parts, batches);
        });
      }
    }
    const sink = new GroupSink(grouping.keys, this.folds, {
      inputRows: this.estimates.inputRows,
      groups: survey?.groupsIn(rows) ?? this.estimates.groups,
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
    const parts: Parts = { rows, count: 0, mergedRows: 0, mergedBytes: 0 };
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
        const groups = yield* this.tableOf(
          parts.count > 1 ? yield* this.merge(run, parts, batches) : batches,
        );
        yield* consume({ ...pipelineOver(groups, this.output), isBorrowed: parts.lease !== undefined });
        parts.lease?.end();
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
    if (!this.isWorthEarlyMerge(run, parts)) return;
    for (const batch of yield* this.merge(run, parts, rows.held.release())) yield* rows.add(batch);
    parts.count = 1;
    parts.mergedRows = rows.held.rowCount;
    parts.mergedBytes = rows.held.bytes;
  }

  /** A few groups may be worth it too, if they have long lists from which a merge drops the repeats. */
  private isWorthEarlyMerge(
    run: QueryRun,
    { rows: { held }, count, mergedRows, mergedBytes }: Parts,
  ): boolean {
    if (count === 1) return false;
    if (held.rowCount >= Math.max(COMPACTION_ROWS, 4 * mergedRows)) return true;
    const dropsRepeats = this.folds.some(({ call }) => (call.aggregator.gathering?.keeps ?? "all") !== "all");
    return (
      dropsRepeats && held.bytes >= Math.max(Math.min(COMPACTION_BYTES, run.stateBytes), 2 * mergedBytes)
    );
  }

  /** No group appears twice in one batch, so a batch whose keys no other can have is left as it is. */
  private *merge(run: QueryRun, parts: Parts, batches: Batch[]): Task<Batch[]> {
    const runs = this.keys.length === 0 ? [batches.splice(0)] : disjointRuns(batches.splice(0), 0);
    const merged: Batch[] = [];
    for (const each of runs) {
      merged.push(...(each.length === 1 ? each : yield* this.mergeRun(run, parts, each)));
    }
    return merged;
  }

  private *mergeRun(run: QueryRun, parts: Parts, batches: Batch[]): Task<Batch[]> {
    const grouping = { keys: this.output.slice(0, this.keys.length), folds: this.folds.map(merging) };
    const rows = batches.reduce((count, { length }) => count + length, 0);
    // Narrow keys are mostly merged through a directory, which is quick.
    const isWide = areWide(batches[0].columns.slice(0, this.keys.length));
    if (this.keys.length > 0 && outgrowsCache(run, rows / (isWide ? 2 : 6))) {
      const merged: Batch[] = [];
      const scratch = new Lease();
      const table = yield* tableToCluster(run, kindsOf(this.output), batches.splice(0), scratch);
      // Whether there is a merge depends on the threads, so it must leave no trace in the order.
      const clustered = new ClusteredGrouping(run, this, { ...grouping, keepsOrder: true });
      const forecast = { rows, groups: rows, computedBytes: 0 };
      yield* clustered.runRound(pipelineOver(table, this.output), forecast, Infinity, (groups) => {
        parts.lease = groups.lease;
        return appendingTo(merged)(groups.batches);
      });
      scratch.end();
      return merged;
    }
    const pipeline = pipelineOver(yield* this.tableOf(batches.splice(0)), this.output);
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
