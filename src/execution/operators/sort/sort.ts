import { Lease } from "../../../../runtime/columns/lease.js";
import { createTable } from "../../../../runtime/columns/table.js";
import { takeRows } from "../../../../runtime/columns/take.js";
import { type Batch, BATCH_ROWS, sliceBatch, valueReader } from "../../../../runtime/columns/vector.js";
import { rowsBefore } from "../../../../runtime/kernels/sorting/cutoff.js";
import type { SortKey } from "../../../../runtime/kernels/sorting/key-words.js";
import { sortRows } from "../../../../runtime/kernels/sorting/sort-rows.js";
import type { Task } from "../../../../runtime/scheduling/task.js";
import type { Value } from "../../../../runtime/values.js";
import { Attribute } from "../../../expressions/attribute.js";
import { formatSortOrder, type SortOrder } from "../../../expressions/sort-order.js";
import { idsOf, listOf } from "../../../plans/logical-plan.js";
import type { QueryRun } from "../../query-run.js";
import { HeldRows } from "../../spill/held-rows.js";
import { SortedRuns } from "../../spill/sorted-runs.js";
import { StoredInput } from "../../spill/stored-input.js";
import { pipelineOver } from "../../stages/pipeline.js";
import { kindsOf } from "../../tables.js";
import { dividerFor } from "../../threads/pieces.js";
import { type Consumer, type PhysicalPlan, UnaryExec } from "../physical-plan.js";
import type { KeyFilter } from "../scan/key-filter.js";
import { withinCutoff } from "./cutoff-filter.js";
import { inOrder } from "./sorted-pipeline.js";

/** A sort with a limit drops the rows that can no longer make it, whenever it holds this many times too many. */
const PRUNING_FACTOR = 4;
const MIN_PRUNED_ROWS = 2 ** 11;
/** Up to this limit, the first batch gives a cutoff that few rows pass. */
const MAX_FILTERED_LIMIT = BATCH_ROWS / 8;

interface Collected {
  readonly held: HeldRows;
  readonly runs: SortedRuns;
  /** The keys of the last wanted row so far. A later row counts only if it sorts before them. */
  cutoff?: readonly Value[];
}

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
    const keys = order.map((key) => key.expression);
    this.input = new StoredInput(this, [...this.output, ...keys]);
    if (keys.every((key) => key.deterministic)) {
      child.waiveOrder({ among: idsOf(keys.filter((key) => key instanceof Attribute)), readsStrings: false });
    }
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
    const collected: Collected = { held, runs };
    const source =
      this.wanted > MAX_FILTERED_LIMIT
        ? this.child
        : withinCutoff(this.child, this.order[0], () => collected.cutoff?.[0] ?? null);
    try {
      yield* this.input.read(run, source, below, (batch) => this.admit(run, batch, collected));
      const lease = new Lease();
      const { batch, rows } = yield* this.sortHeld(run, held, lease);
      if (runs.isEmpty) {
        yield* consume(yield* inOrder(rows.subarray(offset), this.output, batch));
        return lease.end();
      }
      yield* runs.add(batch, rows);
      lease.end();
      held.release();
      yield* this.merge(runs, consume);
    } finally {
      held.release();
      runs.close();
    }
  }

  private get surplusRows(): number {
    return Math.max(MIN_PRUNED_ROWS, PRUNING_FACTOR * this.wanted);
  }

  private *admit(run: QueryRun, batch: Batch, collected: Collected): Task {
    if (collected.cutoff !== undefined) {
      const rows = rowsBefore(this.keysOf(batch), collected.cutoff, batch.length);
      if (rows.length > 0) {
        yield* this.keep(run, rows.length === batch.length ? batch : takeRows(batch, rows), collected);
      }
      yield;
      return;
    }
    // A few rows are enough for a first cutoff.
    const end = Math.min(batch.length, this.surplusRows);
    yield* this.keep(run, sliceBatch(batch, 0, end), collected);
    if (end < batch.length) yield* this.admit(run, sliceBatch(batch, end, batch.length), collected);
  }

  private *keep(run: QueryRun, next: Batch, collected: Collected): Task {
    const { held, runs } = collected;
    held.add(next);
    const hasSurplus = held.rowCount >= this.surplusRows;
    if (!hasSurplus && !held.isOverShare) return;
    const lease = new Lease();
    const { batch, rows } = yield* this.sortHeld(run, held, lease);
    held.release();
    if (rows.length === this.wanted && rows.length > 0) {
      collected.cutoff = this.keysOf(batch).map(({ vector }) => valueReader(vector)(rows[rows.length - 1]));
    }
    if (hasSurplus) held.add(takeRows(batch, rows));
    else yield* runs.add(batch, rows);
    lease.end();
  }

  private *sortHeld(run: QueryRun, held: HeldRows, lease: Lease): Task<{ batch: Batch; rows: Int32Array }> {
    const batch = yield* this.input.whole(run, held.take(), lease);
    const wanted = Math.min(batch.length, this.wanted);
    const divide = dividerFor(run.resources.threads, batch.length);
    const { rows } = yield* sortRows(this.keysOf(batch), batch.length, { wanted, lease, divide });
    return { batch, rows: rows.subarray(0, wanted) };
  }

  private merge(runs: SortedRuns, consume: Consumer): Task {
    const { output, wanted, window } = this;
    let seen = 0;
    return runs.merge(function* (batches) {
      const kept = batches.flatMap(({ length, columns }) => {
        const [from, to] = [Math.max(0, window.offset - seen), Math.min(length, wanted - seen)];
        seen += length;
        return from < to ? sliceBatch({ length, columns: columns.slice(0, output.length) }, from, to) : [];
      });
      if (kept.length > 0) yield* consume(pipelineOver(createTable(kindsOf(output), kept), output));
    });
  }

  private keysOf(batch: Batch): SortKey[] {
    return this.input.sortKeysOf(batch, this.order);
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
