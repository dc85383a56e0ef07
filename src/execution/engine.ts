import { QueryError } from "../../runtime/errors.js";
import type { PortableTask, TaskRunner } from "../plans/table-provider.js";
import type { QueryReport } from "./query-report.js";
import { machineMemory, machineThreads } from "./threads/node/machine.js";
import { workerPool } from "./threads/pool.js";
import { JobQueue, waitForTurn } from "../../runtime/scheduling/turns.js";

export type ExecutionMode = "auto" | "compiled" | "interpreted";

export interface EngineOptions {
  readonly execution?: ExecutionMode | undefined;
  readonly threads?: number | undefined;
  readonly memoryLimit?: number | undefined;
  readonly spillDirectory?: string | undefined;
  readonly onQuery?: ((report: QueryReport) => void) | undefined;
}

const DEFAULT_MEMORY_SHARE = 1 / 4;
/** About what a busy worker costs, with its own heap and garbage. */
const BYTES_PER_THREAD = 64 * 2 ** 20;
/** Further tasks in its queue keep a worker busy while this thread is too busy to send another. */
const MAX_BACKLOG = 2;

/** What the queries of one session share. */
export class Engine {
  readonly execution: ExecutionMode;
  readonly threads: number;
  readonly memoryLimit: number;
  readonly spillDirectory: string | undefined;
  readonly tasks: TaskRunner;
  private readonly onQuery: EngineOptions["onQuery"];
  private readonly running = new Set<AbortController>();
  private readonly unsentTasks = new JobQueue();
  private isClosed = false;

  constructor(options: EngineOptions) {
    this.execution = options.execution ?? "auto";
    this.spillDirectory = options.spillDirectory;
    this.onQuery = options.onQuery;
    this.memoryLimit = options.memoryLimit ?? Math.floor(machineMemory() * DEFAULT_MEMORY_SHARE);
    const affordableThreads = Math.max(1, Math.floor(this.memoryLimit / BYTES_PER_THREAD));
    this.threads = options.threads ?? Math.min(machineThreads(), affordableThreads);
    this.tasks = { threads: this.threads, run: (task, input) => this.runTask(task, input) };
  }

  /** Why queries get one thread, although the session asks for more. */
  get oneThreadBecause(): string | undefined {
    const reason = this.threads > 1 ? workerPool.unavailableReason : undefined;
    return reason && `workers cannot start (${reason})`;
  }

  get usableThreads(): number {
    return this.oneThreadBecause === undefined ? this.threads : 1;
  }

  /** Counts a query as running until it calls `leave`. Its signal aborts with the caller's, or on `close`. */
  admit(callerSignal: AbortSignal | undefined): { signal: AbortSignal; leave: () => void } {
    const controller = new AbortController();
    const cancel = (): void => controller.abort(callerSignal?.reason);
    if (callerSignal?.aborted === true) cancel();
    if (this.isClosed) controller.abort(sessionClosed());
    callerSignal?.addEventListener("abort", cancel);
    this.running.add(controller);
    const leave = (): void => {
      callerSignal?.removeEventListener("abort", cancel);
      this.running.delete(controller);
    };
    return { signal: controller.signal, leave };
  }

  /** A fault in the observer must change neither the query's result nor its error. */
  publish(report: QueryReport): void {
    const observe = async (): Promise<void> => this.onQuery?.(report);
    observe().catch((error: unknown) => console.error("The onQuery callback of a session failed:", error));
  }

  requireOpen(): void {
    if (this.isClosed) throw sessionClosed();
  }

  /** This thread takes one task at a time, and only once it has seen the workers' replies and none has room. */
  private async runTask<Input, Output>(task: PortableTask<Input, Output>, input: Input): Promise<Output> {
    const send = (): Promise<unknown> | undefined =>
      workerPool.findWorker(this.threads - 1, MAX_BACKLOG)?.request({ kind: "task", name: task.name, input });
    const sendOrRun = async (): Promise<{ readonly output: unknown }> => {
      await waitForTurn();
      // In an object, so that the queue does not wait for a worker's reply.
      return { output: send() ?? (await task.run(input)) };
    };
    return (await (send() ?? (await this.unsentTasks.run(sendOrRun)).output)) as Output;
  }

  close(): void {
    this.isClosed = true;
    for (const query of this.running) query.abort(sessionClosed());
  }
}

function sessionClosed(): QueryError {
  return new QueryError("INVALID_HANDLE.SESSION_CLOSED", "The session is closed.");
}
