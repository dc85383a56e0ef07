/** Long work goes in steps, so that it does not hold the thread, and in pieces, so that threads can share it. */

/** Like `Steps`, but it may also yield a promise, to wait for other threads. */
export type Work<Result = void> = Generator<undefined | Promise<unknown>, Result, unknown>;

export const ROWS_PER_STEP = 2 ** 16;

export function* inSteps(start: number, end: number, step: (from: number, to: number) => void): Work {
  for (let from = start; from < end; from += ROWS_PER_STEP) {
    step(from, Math.min(end, from + ROWS_PER_STEP));
    yield;
  }
}

/** Work in independent, numbered pieces. A job is plain data, and the pieces write to its arrays. */
export interface Divisible<Job> {
  readonly name: string;
  /** Called once by each thread that takes part. Its steps wait for nothing. */
  open(job: Job): (piece: number) => Work;
}

/** Runs every piece of a job, in any order. */
export type Divider = <Job>(work: Divisible<Job>, job: Job, pieces: number) => Work;

export function* onThisThread<Job>(work: Divisible<Job>, job: Job, pieces: number): Work {
  const runPiece = work.open(job);
  for (let piece = 0; piece < pieces; piece++) yield* runPiece(piece);
}
