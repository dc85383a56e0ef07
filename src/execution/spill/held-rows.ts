import { batchBytes, ownsPool, poolBytes } from "../../../runtime/columns/footprint.js";
import type { Batch } from "../../../runtime/columns/vector.js";
import type { MemoryBudget } from "../memory.js";

/** What an operator builds for each row that it holds: a hash table's slots, or a sort's arrays. */
const WORKING_BYTES_PER_ROW = 24;

/** Batches in memory, counted against the query's budget until they are released. */
export class HeldRows {
  rowCount = 0;
  bytes = 0;
  private batches: Batch[] = [];
  private readonly poolIds = new Set<string>();

  constructor(private readonly memory: MemoryBudget) {}

  add(batch: Batch): void {
    // Twice, since the batches are copied into one before they are used.
    let bytes = 2 * batchBytes(batch) + WORKING_BYTES_PER_ROW * batch.length;
    for (const vector of batch.columns) {
      const { pool } = vector;
      if (pool === null || ownsPool(vector) || pool.isStored || this.poolIds.has(pool.id)) continue;
      this.poolIds.add(pool.id);
      bytes += 2 * poolBytes(pool);
    }
    this.memory.reserve(bytes);
    this.bytes += bytes;
    this.rowCount += batch.length;
    this.batches.push(batch);
  }

  /** An operator that can spill takes at most half of what is free, which leaves room for those around it. */
  get isOverShare(): boolean {
    return this.bytes > this.memory.free;
  }

  /** Hands over the batches. Their memory stays counted. */
  take(): Batch[] {
    return this.batches.splice(0);
  }

  release(): Batch[] {
    this.memory.release(this.bytes);
    this.bytes = this.rowCount = 0;
    this.poolIds.clear();
    return this.take();
  }
}
