import { onAbort } from "./signals.js";

/** Runs asynchronous jobs one after the other, in the order in which they come. */
export class JobQueue {
  private last: Promise<unknown> = Promise.resolve();

  /** The signal ends only the wait. A job that has begun decides its own outcome. */
  run<Result>(job: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    return new Promise((resolve, reject) => {
      const withdraw = onAbort(signal, () => reject(signal?.reason));
      const start = async (): Promise<Result> => {
        withdraw();
        signal?.throwIfAborted();
        return job();
      };
      this.last = this.last.then(start).then(resolve, reject);
    });
  }
}
