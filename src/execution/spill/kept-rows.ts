import type { Batch } from "../../../runtime/columns/vector.js";
import type { Task } from "../../../runtime/scheduling/task.js";
import type { QueryRun } from "../query-run.js";
import { HeldRows } from "./held-rows.js";
import { type Extent, SpillFile } from "./spill-file.js";

/** These rows stay until the query ends, so they leave most of its memory to the operators. */
const MAX_MEMORY_SHARE = 1 / 4;

/** Batches that are read more than once: in memory while they fit, and from then on in a file. Close it on every path. */
export class KeptRows {
  private readonly held: HeldRows;
  private file: SpillFile | undefined;

  constructor(private readonly run: QueryRun) {
    this.held = new HeldRows(run.memory);
  }

  /** Gives the way to get the batch back. */
  *keep(batch: Batch): Task<() => Batch> {
    const { held, run } = this;
    if (!held.isOverShare && held.bytes < run.memory.limit * MAX_MEMORY_SHARE) {
      held.add(batch);
      const [kept] = held.take();
      return () => kept;
    }
    const file = (this.file ??= yield* SpillFile.open(run));
    return readerOf(file, file.write(batch));
  }

  close(): void {
    this.held.release();
    this.file?.close();
  }
}

/** Made apart from `keep`, so that it does not hold on to the batch. */
function readerOf(file: SpillFile, extent: Extent): () => Batch {
  return () => file.read(extent);
}
