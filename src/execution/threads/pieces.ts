/** Shares the pieces of a sort or a window between the calling thread and the workers that are idle. */
import { HAS_SHARED_MEMORY } from "../../../runtime/columns/shared-memory.js";
import { type Divider, type Divisible, onThisThread } from "../../../runtime/kernels/sorting/pieces.js";
import type { PortableTask } from "../../plans/table-provider.js";
import { Cursor, MAX_MORSELS } from "./cursor.js";
import { workerPool } from "./pool.js";

/** Below this, messages cost more than a worker gains. From here on, leased arrays are in shared memory. */
const MIN_DIVIDED_ROWS = 2 ** 17;

interface Share<Job> {
  readonly job: Job;
  readonly cursor: Int32Array;
}

/** How many of the threads a job over `rowCount` rows can use. */
export function threadsFor(threads: number, rowCount: number): number {
  return rowCount < MIN_DIVIDED_ROWS || !HAS_SHARED_MEMORY ? 1 : threads;
}

/** For jobs over `rowCount` rows, which write only to leased arrays. No job waits for a worker to be free. */
export function dividerFor(threads: number, rowCount: number): Divider {
  if (threadsFor(threads, rowCount) === 1) return onThisThread;
  return function* (work, job, pieces) {
    if (pieces < 2 || pieces > MAX_MORSELS) return yield* onThisThread(work, job, pieces);
    const cursor = Cursor.over(0, pieces, true);
    const input = { job, cursor: cursor.words };
    const replies: Promise<unknown>[] = [];
    const runPiece = work.open(job);
    try {
      for (let piece = cursor.take(); piece !== undefined; piece = cursor.take()) {
        while (replies.length < threads - 1 && cursor.remaining > 0) {
          const reply = workerPool
            .findWorker(threads - 1, 0)
            ?.request({ kind: "task", name: work.name, input });
          if (reply === undefined) break;
          // The failure is reported below, once this thread has nothing left to take.
          reply.catch(() => cursor.split(1));
          replies.push(reply);
        }
        yield* runPiece(piece);
      }
      if (replies.length > 0) yield Promise.all(replies);
    } finally {
      cursor.cancel();
    }
  };
}

/** A worker's side of a divided job. */
export function takingPieces<Job>(work: Divisible<Job>): PortableTask<Share<Job>, void> {
  return {
    name: work.name,
    run({ job, cursor: words }) {
      const cursor = new Cursor(words);
      const runPiece = work.open(job);
      for (let piece = cursor.take(); piece !== undefined; piece = cursor.take()) {
        const steps = runPiece(piece);
        while (steps.next().done !== true) if (cursor.isCancelled) return;
      }
    },
  };
}
