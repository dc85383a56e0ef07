import type { Shape } from "../../../../../runtime/columns/nested-pool.js";
import { splitBatch } from "../../../../../runtime/columns/table.js";
import { type Batch, sliceBatch } from "../../../../../runtime/columns/vector.js";
import type { TaskRunner } from "../../../../plans/table-provider.js";
import { inBackground } from "../../../files/reader.js";
import { ENCODE_CHUNKS } from "../../../files/tasks.js";
import { type Encoder, NO_BYTES } from "../../../files/writer.js";
import type { ChunkInput, EncodedChunk } from "./column-chunk.js";
import { type FilePlan, Footer, MAGIC } from "./footer.js";
import { type LeafPart, shred } from "./shred.js";

const ROW_GROUP_ROWS = 2 ** 17;
/** Before encoding. A group ends once it has this much, and no more than this is added at a time. */
const ROW_GROUP_BYTES = 2 ** 26;
/** Columns are bundled into tasks of at least this size. */
const TASK_BYTES = 2 ** 21;
/** Less is not worth a message to a worker. */
const MIN_SENT_BYTES = 2 ** 18;
const TASKS_PER_THREAD = 4;
const ROWS_WORTH_A_PAUSE = 1024;

type Parts = AsyncIterable<Uint8Array>;

/** Collects rows into row groups, whose columns are encoded on any thread and written in order. */
export class ParquetEncoder implements Encoder {
  private readonly footer: Footer;
  private hasStarted = false;
  /** The next row group: for each batch, a part for each leaf. */
  private group: (readonly LeafPart[])[] = [];
  private groupRows = 0;
  private groupBytes = 0;
  private readonly running: { readonly bytes: number; readonly result: Promise<EncodedChunk[]> }[] = [];

  constructor(
    private readonly plan: FilePlan,
    private readonly shapes: readonly Shape[],
    private readonly tasks: TaskRunner,
  ) {
    this.footer = new Footer(plan);
  }

  get heldBytes(): number {
    return this.groupBytes + bytesOf(this.running);
  }

  async *add(batch: Batch): Parts {
    for (let start = 0; start < batch.length;) {
      const end = Math.min(batch.length, start + ROW_GROUP_ROWS - this.groupRows);
      yield* this.addFitting(sliceBatch(batch, start, end));
      start = end;
    }
  }

  private async *addFitting(batch: Batch): Parts {
    const parts: LeafPart[] = [];
    for (const [ordinal, shape] of this.shapes.entries()) {
      for (const part of shred(batch.columns[ordinal], shape)) parts.push(part);
      if (batch.length >= ROWS_WORTH_A_PAUSE) yield NO_BYTES;
    }
    const bytes = bytesOf(parts);
    if (bytes > ROW_GROUP_BYTES && batch.length > 1) {
      const rows = Math.max(1, Math.floor((batch.length * ROW_GROUP_BYTES) / (2 * bytes)));
      for (const piece of splitBatch(batch, rows)) yield* this.addFitting(piece);
      return;
    }
    this.group.push(parts);
    this.groupRows += batch.length;
    this.groupBytes += bytes;
    if (this.groupRows === ROW_GROUP_ROWS || this.groupBytes >= ROW_GROUP_BYTES) yield* this.endRowGroup();
  }

  async *flush(): Parts {
    yield* this.endRowGroup();
    yield* this.writeUntil(0);
  }

  async *finish(): Parts {
    yield* this.flush();
    yield this.footer.encode();
  }

  private async *endRowGroup(): Parts {
    const { group, plan, tasks } = this;
    if (group.length === 0) return;
    this.footer.addRowGroup(this.groupRows);
    this.group = [];
    this.groupRows = this.groupBytes = 0;

    let chunks: ChunkInput[] = [];
    let bytes = 0;
    for (const [ordinal, leaf] of plan.schema.leaves.entries()) {
      const parts = group.map((leafParts) => leafParts[ordinal]);
      chunks.push({ leaf, parts });
      bytes += bytesOf(parts);
      if (bytes < TASK_BYTES && ordinal < plan.schema.leaves.length - 1) continue;
      const input = { codec: plan.codec, chunks };
      const result = bytes < MIN_SENT_BYTES ? ENCODE_CHUNKS.run(input) : tasks.run(ENCODE_CHUNKS, input);
      this.running.push({ bytes, result: inBackground(Promise.resolve(result)) });
      chunks = [];
      bytes = 0;
      yield* this.writeUntil(TASKS_PER_THREAD * tasks.threads);
    }
  }

  /** Writes the results of the oldest tasks, until this many are left. */
  private async *writeUntil(taskCount: number): Parts {
    if (!this.hasStarted) yield MAGIC;
    this.hasStarted = true;
    while (this.running.length > taskCount) {
      const [{ result }] = this.running.splice(0, 1);
      for (const { bytes, description } of await result) {
        this.footer.addChunk(description, bytes.length);
        yield bytes;
      }
    }
  }
}

function bytesOf(items: readonly { readonly bytes: number }[]): number {
  return items.reduce((sum, { bytes }) => sum + bytes, 0);
}
