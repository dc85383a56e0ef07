import { batchBytes } from "../../../runtime/columns/footprint.js";
import { isStringPool } from "../../../runtime/columns/nested-pool.js";
import { splitBatch } from "../../../runtime/columns/table.js";
import type { Batch } from "../../../runtime/columns/vector.js";
import {
  PARTITION_COUNT,
  partitionBatch,
  type Partitioning,
} from "../../../runtime/kernels/hash-tables/partition.js";
import type { Task } from "../../../runtime/scheduling/task.js";
import type { Attribute } from "../../expressions/attribute.js";
import { Chunker } from "../materialize.js";
import type { Producer } from "../operators/physical-plan.js";
import type { QueryRun } from "../query-run.js";
import { HeldRows } from "./held-rows.js";
import { type Extent, SpillFile } from "./spill-file.js";

/** Keys that three rounds of hashing have not spread are too few, or too heavy, for any to. */
const MAX_DEPTH = 3;
const MIN_SPLIT_ROWS = 256;
const MAX_ROWS_PER_STEP = 2 ** 17;

/** The shares of the memory limit that a block may take, and each of the pieces that it is made of. */
const BLOCK_SHARE = 1 / 16;
const PIECE_SHARE = BLOCK_SHARE / 4;

export interface PartitionSpec extends Partitioning {
  /** Names the operator, for the error. */
  readonly holder: string;
  /** Counts the times that these rows were partitioned before. */
  readonly depth: number;
  /** The operator can take a partition a block at a time, so rows that no key divides may spill too. */
  readonly takesBlocks?: boolean;
}

interface Piece {
  readonly extent: Extent;
  readonly bytes: number;
}

/** Rows that stay in memory while they fit, and otherwise go to disk, in partitions by key. */
export class Partitions {
  readonly held: HeldRows;
  /** Whether partitioning by key can still make the rows of one partition fewer. */
  readonly isDivisible: boolean;
  private file: SpillFile | undefined;
  private rowsWritten = 0;
  private readonly pieces: Piece[][] = Array.from({ length: PARTITION_COUNT }, () => []);

  constructor(
    private readonly run: QueryRun,
    private readonly spec: PartitionSpec,
  ) {
    this.held = new HeldRows(run.memory);
    this.isDivisible = spec.keyOrdinals.length > 0 && spec.depth < MAX_DEPTH;
  }

  get isSpilled(): boolean {
    return this.file !== undefined;
  }

  *add(batch: Batch): Task {
    if (this.file !== undefined) return yield* this.write(this.file, batch);
    const { held, run, spec } = this;
    held.add(batch);
    const canSpill = (this.isDivisible || spec.takesBlocks === true) && held.rowCount >= MIN_SPLIT_ROWS;
    if (canSpill && held.isOverShare) yield* this.spill();
    else if (held.bytes > run.memory.limit) throw run.memory.exceededBy(spec.holder);
  }

  *spill(): Task {
    const file = (this.file = yield* SpillFile.open(this.run));
    const batches = this.held.release();
    for (let batch = batches.shift(); batch !== undefined; batch = batches.shift()) {
      yield* this.write(file, batch);
    }
  }

  private *write(file: SpillFile, whole: Batch): Task {
    const { spec } = this;
    const rowBytes = bytesPerRow(whole);
    const pieceRows = this.isDivisible
      ? Infinity
      : Math.ceil((PIECE_SHARE * this.run.memory.limit) / rowBytes);
    for (const batch of splitBatch(whole, Math.min(pieceRows, MAX_ROWS_PER_STEP))) {
      for (const [partition, piece] of partitionBatch(batch, spec, spec.depth, this.rowsWritten).entries()) {
        if (piece.length === 0) continue;
        this.pieces[partition].push({ extent: file.write(piece), bytes: piece.length * rowBytes });
        yield;
      }
      this.rowsWritten += batch.length;
    }
  }

  /** Each partition as an input of its own, of the first columns, which `attributes` name. */
  producers(attributes: readonly Attribute[]): Producer[] {
    return this.pieces.map((pieces) => this.producerOf(pieces, attributes));
  }

  /** One partition, as inputs that each fit in memory. */
  blocks(partition: number, attributes: readonly Attribute[]): Producer[] {
    const blocks: Piece[][] = [];
    let room = 0;
    for (const piece of this.pieces[partition]) {
      if (piece.bytes > room) {
        blocks.push([]);
        room = BLOCK_SHARE * this.run.memory.limit;
      }
      blocks[blocks.length - 1].push(piece);
      room -= piece.bytes;
    }
    return blocks.map((pieces) => this.producerOf(pieces, attributes));
  }

  private producerOf(pieces: readonly Piece[], attributes: readonly Attribute[]): Producer {
    const file = this.file as SpillFile;
    return {
      *produce(run, _filters, consume) {
        const chunker = new Chunker(run, attributes, consume);
        for (const { extent } of pieces) {
          const { length, columns } = file.read(extent);
          yield* chunker.add({ length, columns: columns.slice(0, attributes.length) });
          yield;
        }
        yield* chunker.finish();
      },
    };
  }

  close(): void {
    this.held.release();
    this.file?.close();
  }
}

/** With an average string of each pool, and at least a word. */
function bytesPerRow(batch: Batch): number {
  const strings = batch.columns.map(({ pool }) =>
    isStringPool(pool) ? pool.offsets[pool.size] / (pool.size || 1) : 0,
  );
  return strings.reduce((sum, bytes) => sum + bytes, 4 + batchBytes(batch) / batch.length);
}
