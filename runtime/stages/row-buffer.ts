import { batchBytes } from "../columns/footprint.js";
import { Lease } from "../columns/lease.js";
import { allocate, sliced, type StorageArray } from "../columns/storage.js";
import { PoolBuilder } from "../columns/string-pool.js";
import { type Batch, createVector, withMovedArrays, withNumbersIfSafe } from "../columns/vector.js";
import { type Clustering, toBlock } from "../kernels/hash-tables/clustering.js";
import { uniformList } from "./shapes.js";
import type { OutputColumn, StageState } from "./state.js";

export interface RowBufferSpec {
  readonly kind: "rows";
  readonly columns: readonly OutputColumn[];
  readonly capacity: number;
  /** Set if the batches are to be blocks of clustered rows. */
  readonly clustering?: Clustering;
}

/** Computed strings end a batch early once they take this much. */
const MAX_TEXT_BYTES = 2 ** 23;

/** Collects rows. Its arrays never change, so generated code loads them once; full ones are copied out. */
export class RowBuffer implements StageState {
  readonly values: StorageArray[];
  readonly nulls: (Uint8Array | null)[];
  /** For each column of computed strings, their bytes: an entry for each row. */
  readonly texts: (PoolBuilder | null)[];
  readonly capacity: number;
  count = 0;
  /** How many rows were copied out. */
  flushed = 0;
  byteLength = 0;
  readonly isOutgrown = false;
  private full: Batch[] = [];

  private readonly lease = new Lease();

  constructor(private readonly spec: RowBufferSpec) {
    const { lease } = this;
    const { columns, capacity } = spec;
    this.capacity = capacity;
    this.values = uniformList(
      columns.map(({ storage }) =>
        storage === "object" ? allocate(storage, capacity) : lease.uninitialized(storage, capacity),
      ),
    );
    this.texts = textBuildersFor(columns);
    this.nulls = uniformList(
      columns.map(({ nullable }) => (nullable ? lease.uninitialized("uint8", capacity) : null)),
    );
  }

  reserve(rows: number): void {
    const isFull = this.count + rows > this.capacity;
    if (isFull || this.texts.some((text) => text !== null && text.textLength > MAX_TEXT_BYTES)) {
      this.flush(this.count);
    }
  }

  /** Copies out the first `length` rows, and returns the new count. */
  flush(length: number): number {
    if (length > 0) {
      const { clustering } = this.spec;
      const columns = this.spec.columns.map(({ kind, pool }, index) => {
        const nulls = this.nulls[index]?.subarray(0, length) ?? null;
        const text = this.texts[index]?.take(clustering?.arena);
        return createVector(kind, sliced(this.values[index], 0, length), nulls, text ?? pool);
      });
      const batch =
        clustering === undefined ? copyOut({ length, columns }) : toBlock({ length, columns }, clustering);
      this.full.push(batch);
      this.flushed += length;
      this.byteLength += batchBytes(batch);
    }
    return (this.count = 0);
  }

  drain(): Batch[] {
    const batches = this.full;
    this.full = [];
    this.byteLength = 0;
    return batches;
  }

  finish(): Batch[] {
    this.flush(this.count);
    this.lease.end();
    return this.drain();
  }
}

function copyOut(rows: Batch): Batch {
  const { length, columns } = withMovedArrays(rows, (array) => array.slice());
  return { length, columns: columns.map(withNumbersIfSafe) };
}

export function textBuildersFor(columns: readonly OutputColumn[]): (PoolBuilder | null)[] {
  return uniformList(
    columns.map(({ kind, pool }) => (kind === "string" && pool === null ? new PoolBuilder(false) : null)),
  );
}
