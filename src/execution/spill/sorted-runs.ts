/** The external sort: runs that are sorted in memory, written in blocks, and merged by sorting again. */
import { concatenateInSteps, createTableInSteps } from "../../../runtime/columns/table.js";
import { takeRows } from "../../../runtime/columns/take.js";
import { type Batch, BATCH_ROWS, createVector } from "../../../runtime/columns/vector.js";
import type { SortKey } from "../../../runtime/kernels/sorting/key-words.js";
import { sortRows } from "../../../runtime/kernels/sorting/sort-rows.js";
import { mapInSteps } from "../../../runtime/scheduling/steps.js";
import type { QueryRun } from "../query-run.js";
import type { Task } from "../../../runtime/scheduling/task.js";
import { HeldRows } from "./held-rows.js";
import { type Extent, SpillFile } from "./spill-file.js";

/** The merge holds up to one block of each run, so this many runs fit in the memory of one. */
const BLOCKS_PER_RUN = 256;
const MIN_BLOCK_ROWS = 64;

export class SortedRuns {
  private file: SpillFile | undefined;
  private readonly blocks: Extent[] = [];
  /** The first row of each block. */
  private readonly firstRows: Batch[] = [];
  private rowCount = 0;

  constructor(
    private readonly run: QueryRun,
    private readonly keysOf: (batch: Batch) => SortKey[],
  ) {}

  get isEmpty(): boolean {
    return this.blocks.length === 0;
  }

  /** Adds the batch's `rows`, which are in order. Each gets a serial number, which keeps the merge stable. */
  *add(batch: Batch, rows: Int32Array): Task {
    this.file ??= yield* SpillFile.open(this.run);
    const blockRows = Math.max(MIN_BLOCK_ROWS, Math.ceil(rows.length / BLOCKS_PER_RUN));
    const firstRows: Batch[] = [];
    for (let start = 0; start < rows.length; start += blockRows) {
      const { length, columns } = takeRows(batch, rows.subarray(start, start + blockRows));
      const serials = new Float64Array(length).map(() => this.rowCount++);
      const block = { length, columns: [...columns, createVector("long", serials)] };
      this.blocks.push(this.file.write(block));
      firstRows.push(takeRows(block, Int32Array.of(0)));
      yield;
    }
    // Through the file, which leaves behind the strings that these few rows do not use.
    if (firstRows.length > 0) this.firstRows.push(this.file.read(this.file.write(yield* joined(firstRows))));
  }

  /**
   * Reads the blocks in the order of their first rows. Whatever sorts before the first row of the next unread
   * block is final, and the rest waits for the next round.
   */
  *merge(deliver: (batches: readonly Batch[]) => Task): Task {
    const file = this.file as SpillFile;
    const firstRows = yield* joined(this.firstRows);
    const order = yield* this.sort(firstRows);
    const held = new HeldRows(this.run.memory);
    try {
      for (let next = 0; next < order.length;) {
        const waiting = held.rowCount;
        do {
          held.add(file.read(this.blocks[order[next++]]));
          yield;
        } while (next < order.length && (!held.isOverShare || held.rowCount < 2 * waiting));

        const fence = takeRows(firstRows, order.subarray(next, next + 1));
        const batch = yield* joined([...held.take(), fence]);
        const rows = yield* this.sort(batch);
        const end = fence.length === 0 ? rows.length : rows.indexOf(batch.length - 1);
        held.release();
        for (const rest of yield* takeInSteps(batch, rows.subarray(end + 1))) held.add(rest);
        const withoutSerials = { length: batch.length, columns: batch.columns.slice(0, -1) };
        yield* deliver(yield* takeInSteps(withoutSerials, rows.subarray(0, end)));
      }
    } finally {
      held.release();
    }
  }

  private *sort(batch: Batch): Task<Int32Array> {
    const bySerial = { vector: batch.columns[batch.columns.length - 1], ascending: true, nullsFirst: true };
    return (yield* sortRows([...this.keysOf(batch), bySerial], batch.length)).rows;
  }

  close(): void {
    this.file?.close();
  }
}

function* joined(batches: readonly Batch[]): Task<Batch> {
  const kinds = batches[0].columns.map(({ kind }) => kind);
  return yield* concatenateInSteps(yield* createTableInSteps(kinds, batches));
}

function takeInSteps(batch: Batch, rows: Int32Array): Task<Batch[]> {
  const starts = Array.from(
    { length: Math.ceil(rows.length / BATCH_ROWS) },
    (_, index) => index * BATCH_ROWS,
  );
  return mapInSteps(starts, (start) => takeRows(batch, rows.subarray(start, start + BATCH_ROWS)));
}
