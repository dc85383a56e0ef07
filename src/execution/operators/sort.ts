import { createTable, splitBatch } from "../../../runtime/columns/table.js";
import { takeRows } from "../../../runtime/columns/take.js";
import {
  type Batch,
  BATCH_ROWS,
  createVector,
  sliceBatch,
  type Vector,
} from "../../../runtime/columns/vector.js";
import { type SortKey, sortRows } from "../../../runtime/sorting/sort-rows.js";
import { Attribute } from "../../expressions/attribute.js";
import { formatSortOrder, type SortOrder } from "../../expressions/sort-order.js";
import { listOf } from "../../plans/logical-plan.js";
import { INT } from "../../types/data-type.js";
import type { QueryRun } from "../query-run.js";
import { HeldRows } from "../spill/held-rows.js";
import { SortedRuns } from "../spill/sorted-runs.js";
import { StoredInput } from "../spill/stored-input.js";
import { extended, type Pipeline, pipelineOver } from "../stages/pipeline.js";
import { kindsOf } from "../tables.js";
import type { Task } from "../task.js";
import type { KeyFilter } from "./key-filter.js";
import { type Consumer, type PhysicalPlan, UnaryExec } from "./physical-plan.js";

/** A sort with a limit drops the rows that can no longer make it, whenever it holds this many times too many. */
const PRUNING_FACTOR = 16;
const MIN_PRUNED_ROWS = 2 ** 17;

/** Sorts row numbers, not rows: the stage above reads the stored columns through them. */
export class SortExec extends UnaryExec {
  readonly output: readonly Attribute[] = this.child.output;
  override readonly endsStage = true;
  private readonly input: StoredInput;

  constructor(
    private readonly order: readonly SortOrder[],
    private readonly window: { readonly limit: number; readonly offset: number },
    child: PhysicalPlan,
  ) {
    super(child);
    this.input = new StoredInput(this, [...this.output, ...order.map((key) => key.expression)]);
  }

  /** How many rows, from the first, have to be in order. */
  private get wanted(): number {
    return this.window.offset + this.window.limit;
  }

  *produce(run: QueryRun, filters: readonly KeyFilter[], consume: Consumer): Task {
    const { limit, offset } = this.window;
    const below = limit === Infinity && offset === 0 ? filters : [];
    const held = new HeldRows(run.memory);
    const runs = new SortedRuns(run, (batch) => this.keysOf(batch));
    try {
      yield* this.input.read(run, this.child, below, (batch) => this.keep(run, batch, held, runs));
      const { batch, rows } = yield* this.sortHeld(run, held);
      if (runs.isEmpty) return yield* consume(inOrder(rows.subarray(offset), this.output, batch.columns));
      yield* runs.add(batch, rows);
      held.release();
      yield* this.merge(runs, consume);
    } finally {
      held.release();
      runs.close();
    }
  }

  private *keep(run: QueryRun, next: Batch, held: HeldRows, runs: SortedRuns): Task {
    held.add(next);
    const hasSurplus = held.rowCount >= Math.max(MIN_PRUNED_ROWS, PRUNING_FACTOR * this.wanted);
    if (!hasSurplus && !held.isOverShare) return;
    const { batch, rows } = yield* this.sortHeld(run, held);
    held.release();
    if (hasSurplus) held.add(takeRows(batch, rows));
    else yield* runs.add(batch, rows);
  }

  private *sortHeld(run: QueryRun, held: HeldRows): Task<{ batch: Batch; rows: Int32Array }> {
    const batch = yield* this.input.whole(run, held.take());
    const end = Math.min(batch.length, this.wanted);
    const { rows } = yield* sortRows([this.keysOf(batch)], batch.length, end);
    return { batch, rows: rows.subarray(0, end) };
  }

  private merge(runs: SortedRuns, consume: Consumer): Task {
    const { output, wanted, window } = this;
    let seen = 0;
    return runs.merge(function* ({ length, columns }) {
      const [from, to] = [Math.max(0, window.offset - seen), Math.min(length, wanted - seen)];
      seen += length;
      if (from >= to) return;
      const batch = sliceBatch({ length, columns: columns.slice(0, output.length) }, from, to);
      yield* consume(pipelineOver(createTable(kindsOf(output), splitBatch(batch, BATCH_ROWS)), output));
    });
  }

  private keysOf(batch: Batch): SortKey[] {
    const vectors = this.input.columnsOf(
      batch,
      this.order.map((key) => key.expression),
    );
    return this.order.map((key, index) => ({ ...key, vector: vectors[index] }));
  }

  describe(): string {
    const { limit, offset } = this.window;
    const order = listOf(this.order.map((key) => formatSortOrder(key, String)));
    const skipped = offset === 0 ? "" : `, offset=${offset}`;
    return limit === Infinity
      ? `Sort ${order}${skipped}`
      : `TakeOrdered(limit=${limit}${skipped}, orderBy=${order})`;
  }
}

/** A pipeline over the given `rows` of whole columns, beside `added` columns that are already in that order. */
export function inOrder(
  rows: Int32Array,
  attributes: readonly Attribute[],
  columns: readonly Vector[],
  added: readonly { readonly attribute: Attribute; readonly vector: Vector }[] = [],
): Pipeline {
  const rowNumber = new Attribute("row", INT, false);
  const vectors = [createVector("int", rows), ...added.map(({ vector }) => vector)];
  const batches = splitBatch({ length: rows.length, columns: vectors }, BATCH_ROWS);
  const table = createTable(
    vectors.map(({ kind }) => kind),
    batches,
  );
  return extended(pipelineOver(table, [rowNumber, ...added.map(({ attribute }) => attribute)]), {
    expressions: [],
    fanOut: 1,
    consume(stage, next) {
      const index = stage.builder.constant("sortedRow", stage.lookup(rowNumber).value);
      stage.bindColumns(attributes, columns, index);
      next();
    },
  });
}
