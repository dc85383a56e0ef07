import type { Batch } from "../columns/vector.js";
import { heapFull, HeapWatch } from "./heap.js";
import { abortable } from "./signals.js";
import type { Steps } from "./steps.js";
import { isTurnOver, waitForTurn } from "./turns.js";

/**
 * A piece of a running query. It yields nothing at a point where it may be paused or cancelled, a promise to
 * wait for it, or a batch of the result. Unlike an async function, a task that never waits can be run
 * synchronously, which is how `debug.codegen()` gets the code without running the query.
 */
export type Task<Result = void> = Generator<undefined | Promise<unknown> | Batch | Subtask, Result, unknown>;

class Subtask {
  constructor(readonly task: Task) {}
}

/**
 * Like `yield* task`, but its pauses do not pass through the callers. A stage pauses thousands of times, after
 * which V8 would optimise every operator above it, on a core that a worker needs.
 */
export function* asSubtask(task: Task): Task {
  yield new Subtask(task);
}

export function* waitFor<Result>(promise: Promise<Result>): Task<Result> {
  return (yield promise) as Result;
}

/** A receiver of batches that just collects them. */
export function appendingTo(batches: Batch[]): (part: readonly Batch[]) => Task {
  return function* (part) {
    for (const batch of part) batches.push(batch);
    yield;
  };
}

/** Shares the thread between a query and the rest of the program, and notices cancellation and a full heap. */
export class Pacer {
  private readonly heap = new HeapWatch();

  constructor(readonly signal: AbortSignal | undefined) {}

  /** A promise to wait for, if the query's turn is over. */
  readonly checkpoint = (): Promise<void> | undefined => {
    this.signal?.throwIfAborted();
    return isTurnOver() ? this.nextTurn() : undefined;
  };

  private async nextTurn(): Promise<void> {
    if (this.heap.isFull()) throw heapFull("The rows and values that the query holds");
    await this.race(waitForTurn());

    this.signal?.throwIfAborted();
  }

  /** Settles as the promise does, or rejects as soon as the query is cancelled. */
  race<Result>(promise: Promise<Result>): Promise<Result> {
    return abortable(promise, this.signal);
  }
}

/** Runs work that is no part of a plan, with the same pauses. */
export async function paced<Result>(steps: Steps<Result>, signal: AbortSignal | undefined): Promise<Result> {
  const pacer = new Pacer(signal);
  let step = steps.next();
  for (; step.done !== true; step = steps.next()) {
    const pause = pacer.checkpoint();
    if (pause !== undefined) await pause;
  }
  return step.value;
}

/** Runs a task for the batches that it yields. It advances only while they are asked for. */
export async function* drive(task: Task, pacer: Pacer): AsyncGenerator<Batch> {
  const stack = new TaskStack(task);
  try {
    for (let step = stack.next(undefined); step.done !== true;) {
      const request = step.value;
      let answer: unknown;
      if (request instanceof Promise) answer = await pacer.race(request);
      else if (request !== undefined) yield request;
      const pause = pacer.checkpoint();
      if (pause !== undefined) await pause;
      step = stack.next(answer);
    }
  } finally {
    await stack.close();
  }
}

/** A task and its running subtasks, which behave as one. */
class TaskStack {
  private readonly tasks: Task[];

  constructor(root: Task) {
    this.tasks = [root];
  }

  next(answer: unknown): IteratorResult<undefined | Promise<unknown> | Batch, void> {
    const { tasks } = this;
    let failure: { readonly error: unknown } | undefined;
    for (let task = tasks.at(-1); task !== undefined; task = tasks.at(-1)) {
      try {
        const { done, value } = failure === undefined ? task.next(answer) : task.throw(failure.error);
        failure = undefined;
        if (done === true) tasks.pop();
        else if (value instanceof Subtask) tasks.push(value.task);
        else return { value };
      } catch (error) {
        tasks.pop();
        failure = { error };
      }
    }
    if (failure !== undefined) throw failure.error;
    return { done: true, value: undefined };
  }

  /** Runs the tasks' own `finally` blocks, which may have to wait. */
  async close(): Promise<void> {
    const task = this.tasks.pop();
    if (task === undefined) return;
    try {
      for (let step = task.return(); step.done !== true; step = task.next()) await step.value;
    } finally {
      await this.close();
    }
  }
}
