/** Hands a query's batches to their reader, and ends the query exactly once, whatever becomes of that reader. */
import type { Batch } from "../../runtime/columns/vector.js";
import { onAbort } from "../../runtime/scheduling/signals.js";
import { takingTurns } from "../../runtime/scheduling/turns.js";
import type { QueryMetrics } from "../execution/query-report.js";
import { toQueryError } from "../execution/threads/protocol.js";

/** It must not refer to its stream, or a stream that is dropped would never be collected. */
export class RunningQuery {
  /** When the reader took the last batch, while it has not asked for the next. */
  private pausedAt: number | undefined;
  private ending: Promise<void> | undefined;

  constructor(
    private readonly batches: AsyncGenerator<Batch>,
    private readonly metrics: QueryMetrics,
    private readonly signal: AbortSignal,
    private readonly onEnd: () => void,
  ) {
    // A reader may take any time to come back, and a cancelled query must not keep its memory and files.
    onAbort(signal, () => {
      if (this.pausedAt === undefined) return;
      metrics.error = signal.reason;
      this.abandon();
    });
  }

  async next(): Promise<Batch | undefined> {
    const { signal, metrics } = this;
    this.resume();
    try {
      signal.throwIfAborted();
      const step = await this.batches.next();
      if (step.done === true) return undefined;
      signal.throwIfAborted();
      metrics.rows += step.value.length;
      this.pausedAt = performance.now();
      return step.value;
    } catch (error) {
      metrics.error = signal.aborted && error === signal.reason ? error : toQueryError(error);
      throw metrics.error;
    }
  }

  end(): Promise<void> {
    this.resume();
    return (this.ending ??= this.close());
  }

  /** Ends the query for a reader that is not there to hear how that went. */
  abandon(): void {
    this.end().catch(() => undefined);
  }

  private async close(): Promise<void> {
    try {
      await this.batches.return(undefined);
    } finally {
      this.onEnd();
    }
  }

  private resume(): void {
    if (this.pausedAt !== undefined) this.metrics.readerMilliseconds += performance.now() - this.pausedAt;
    this.pausedAt = undefined;
  }
}

const droppedStreams = new FinalizationRegistry<RunningQuery>((query) => query.abandon());

/** The query starts when its first batch is asked for. */
export async function* resultStream(start: () => RunningQuery): AsyncGenerator<Batch> {
  const query = start();
  // Only this generator refers to it, so the two are collected together.
  const presence = {};
  droppedStreams.register(presence, query, presence);
  try {
    for (let batch = await query.next(); batch !== undefined; batch = await query.next()) yield batch;
  } finally {
    droppedStreams.unregister(presence);
    await takingTurns(() => query.end());
  }
}
