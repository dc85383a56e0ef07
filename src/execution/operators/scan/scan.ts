import { createTable, selectColumns, type Table } from "../../../../runtime/columns/table.js";
import { type Task, waitFor } from "../../../../runtime/scheduling/task.js";
import type { Attribute } from "../../../expressions/attribute.js";
import type { Expression } from "../../../expressions/expression.js";
import type { ColumnBound } from "../../../plans/bounds.js";
import type { Relation } from "../../../plans/leaves.js";
import { listOf } from "../../../plans/logical-plan.js";
import type { ScanRequest, Summary } from "../../../plans/table-provider.js";
import type { QueryRun } from "../../query-run.js";
import { extended, type Pipeline, pipelineOver } from "../../stages/pipeline.js";
import { RowSink } from "../../stages/row-sink.js";
import { kindsOf, placeholderTable } from "../../tables.js";
import { filterOperator } from "../filter.js";
import { type Consumer, PhysicalPlan } from "../physical-plan.js";
import { boundsOf, boundsOfKeys, withoutExcludedBatches } from "./bounds.js";
import type { KeyFilter } from "./key-filter.js";
import { selectionFor } from "./source-filter.js";
import { batchesByPromise, type LeadingRows, Threshold, withFewerRows } from "./threshold.js";

/** What the operators above want of a scan's rows, if that is less than all. */
export interface ScanNeeds {
  readonly limit?: number | undefined;
  readonly leading?: LeadingRows | undefined;
  readonly summary?: Summary;
}

/** The rows that give a threshold are read twice, so only this share of a table is tried. */
const MAX_TRIED_SHARE = 1 / 8;
/** A smaller table in memory is sorted as soon. */
const MIN_TRIED_MORSELS = 4;

/** Reads a relation, skipping what the condition rules out, and then applies that condition. */
export class ScanExec extends PhysicalPlan {
  readonly inputs = [];
  readonly output: readonly Attribute[];

  constructor(
    private readonly relation: Relation,
    readonly condition?: Expression,
    private readonly needs: ScanNeeds = {},
  ) {
    super();
    this.output = relation.output;
  }

  *produce(run: QueryRun, filters: readonly KeyFilter[], consume: Consumer): Task {
    const { source, ordinals } = this.relation;
    const { chunks } = run.snapshotOf(source);
    const { limit, leading, summary } = this.needs;
    const ownFilters = filters.filter(({ attribute }) => this.output.some(({ id }) => id === attribute.id));
    const threshold = leading === undefined || run.isPreview ? [] : yield* this.findThreshold(run, leading);
    const bounds = [
      ...threshold,
      ...boundsOf(this.condition, this.output),
      ...boundsOfKeys(ownFilters, this.output),
    ];
    const pipelineOf = (table: Table): Pipeline =>
      this.pipelineOver(
        run,
        withFewerRows(withoutExcludedBatches(table, bounds), threshold),
        ownFilters,
        chunks === undefined,
      );

    if (chunks !== undefined) {
      for (const chunk of chunks) {
        yield* consume(pipelineOf(selectColumns(chunk, ordinals)));
        yield;
      }
    } else if (run.isPreview) {
      yield* consume(pipelineOf(placeholderTable(this.output)));
    } else {
      yield* this.readWhile(run, { bounds, limit, summary, onProgress: run.onProgress }, function* (table) {
        yield* consume(pipelineOf(table));
        return true;
      });
    }
  }

  private *findThreshold(run: QueryRun, leading: LeadingRows): Task<ColumnBound[]> {
    const { relation, condition } = this;
    const { key, ascending, count } = leading;
    const { chunks, statistics } = run.snapshotOf(relation.source);
    const threshold = new Threshold(leading);
    if (count > MAX_TRIED_SHARE * statistics.rowCount) return [];

    const scout = new ScanExec(
      relation.withOnly(({ id }) => id === key.id || condition?.references.has(id) === true),
      condition,
    );
    const { ordinals } = scout.relation;
    const column = scout.output.findIndex(({ id }) => id === key.id);
    const bounds = boundsOf(condition, scout.output);
    // Reading all the keys of a file costs little beside the other columns that the best threshold spares.
    const triesAll = chunks === undefined && condition === undefined && this.output.length > 1;
    let rowsLeft = triesAll ? Infinity : MAX_TRIED_SHARE * statistics.rowCount;
    const tryRows = function* (table: Table): Task<boolean> {
      const candidates = withoutExcludedBatches(table, [...bounds, ...threshold.boundsOn(column)]);
      if (candidates.rowCount === 0) return true;
      const pipeline = scout.pipelineOver(
        run,
        withFewerRows(candidates, threshold.boundsOn(column)),
        [],
        true,
      );
      for (const keys of yield* run.runOnThisThread(scout, pipeline, new RowSink([key]))) {
        if (keys.length > 0) yield* threshold.add(keys);
      }
      return (rowsLeft -= table.rowCount) > 0;
    };

    if (chunks === undefined) {
      const order = { column: ordinals[column], ascending, threshold: () => threshold.comparison };
      yield* scout.readWhile(run, { bounds, order }, tryRows);
    } else if (statistics.rowCount > MIN_TRIED_MORSELS * run.morselRows) {
      const tables = chunks.map((chunk) => selectColumns(chunk, ordinals));
      for (const table of batchesByPromise(tables, column, ascending)) {
        if (!(yield* tryRows(table))) break;
      }
    }
    return threshold.boundsOn(this.output.findIndex(({ id }) => id === key.id));
  }

  /** The columns of the bounds are positions in the output. */
  private *readWhile(
    run: QueryRun,
    options: Omit<ScanRequest, "columns" | "tasks">,
    scan: (table: Table) => Task<boolean>,
  ): Task {
    const { source, ordinals, demands } = this.relation;
    const request = {
      ...options,
      columns: ordinals,
      demands,
      bounds: options.bounds.map((bound) => ({ ...bound, column: ordinals[bound.column] })),
      tasks: run.resources.tasks,
      signal: run.signal,
      borrows: true,
    };
    const batches = run.snapshotOf(source).scan(request)[Symbol.asyncIterator]();
    try {
      for (
        let next = yield* waitFor(batches.next());
        next.done !== true;
        next = yield* waitFor(batches.next())
      ) {
        if (next.value.length > 0 && !(yield* scan(createTable(kindsOf(this.output), [next.value])))) break;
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
