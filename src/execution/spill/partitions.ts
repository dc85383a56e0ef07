import { splitBatch } from "../../../runtime/columns/table.js";
import type { Batch } from "../../../runtime/columns/vector.js";
import { PARTITION_COUNT, partitionBatch } from "../../../runtime/kernels/hash-tables/partition.js";
import type { Attribute } from "../../expressions/attribute.js";
import { Chunker } from "../materialize.js";
import type { Producer } from "../operators/physical-plan.js";
import type { QueryRun } from "../query-run.js";
import type { Task } from "../../../runtime/scheduling/task.js";
import { HeldRows } from "./held-rows.js";
import { type Extent, SpillFile } from "./spill-file.js";

/** Keys that three rounds of hashing have not spread are too few, or too heavy, for any to. */
const MAX_DEPTH = 3;
const MIN_SPLIT_ROWS = 256;
const MAX_ROWS_PER_STEP = 2 ** 17;

/** Rows that stay in memory while they fit, and otherwise go to disk, in partitions by key. */
export class Partitions {
  readonly held: HeldRows;
  private file: SpillFile | undefined;
  private readonly extents: Extent[][] = Array.from({ length: PARTITION_COUNT }, () => []);

  /** `depth` counts the times that these rows were partitioned before. `holder` names the operator, for the error. */
  constructor(
    private readonly run: QueryRun,
    private readonly keyOrdinals: readonly number[],
    private readonly depth: number,
    private readonly holder: string,
  ) {
    this.held = new HeldRows(run.memory);
  }

  get isSpilled(): boolean {
    return this.file !== undefined;
  }

  *add(batch: Batch): Task {
    if (this.file !== undefined) return yield* this.write(this.file, batch);
    const { held, run } = this;
    held.add(batch);
    const canSplit = this.keyOrdinals.length > 0 && this.depth < MAX_DEPTH && held.rowCount >= MIN_SPLIT_ROWS;
    if (canSplit && held.isOverShare) yield* this.spill();
    else if (held.bytes > run.memory.limit) throw run.memory.exceededBy(this.holder);
  }

  *spill(): Task {
    const file = (this.file = yield* SpillFile.open(this.run));
    const batches = this.held.release();
    for (let batch = batches.shift(); batch !== undefined; batch = batches.shift()) {
      yield* this.write(file, batch);
    }
  }

  private *write(file: SpillFile, whole: Batch): Task {
    for (const batch of splitBatch(whole, MAX_ROWS_PER_STEP)) {
      const keys = this.keyOrdinals.map((ordinal) => batch.columns[ordinal]);
      for (const [partition, piece] of partitionBatch(batch, keys, this.depth).entries()) {
        if (piece.length > 0) this.extents[partition].push(file.write(piece));
        yield;
      }
    }
  }

  /** Each partition as an input of its own, of the first columns, which `attributes` name. */
  producers(attributes: readonly Attribute[]): Producer[] {
    const file = this.file as SpillFile;
    return this.extents.map((extents) => ({
      *produce(run, _filters, consume) {
        const chunker = new Chunker(run, attributes, consume);
        for (const extent of extents) {
          const { length, columns } = file.read(extent);
          yield* chunker.add({ length, columns: columns.slice(0, attributes.length) });
          yield;
        }
        yield* chunker.finish();
      },
    }));
  }

  close(): void {
    this.held.release();
    this.file?.close();
  }
}
