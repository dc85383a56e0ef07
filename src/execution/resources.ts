import { canCompile } from "../../codegen/compile.js";
import { QueryError } from "../../runtime/errors.js";
import { JobQueue } from "../../runtime/scheduling/job-queue.js";
import { waitForTurn } from "../../runtime/scheduling/turns.js";
import type { PortableTask, TaskRunner } from "../plans/table-provider.js";
import { machineMemory, machineThreads } from "./threads/node/machine.js";
import { workerPool } from "./threads/pool.js";

export type ExecutionMode = "auto" | "compiled" | "interpreted";

export interface ResourceOptions {
  readonly execution?: ExecutionMode | undefined;
  readonly threads?: number | undefined;
  readonly memoryLimit?: number | undefined;
  readonly spillDirectory?: string | undefined;
}

export interface RunOptions {
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

const DEFAULT_MEMORY_SHARE = 1 / 4;
/** About what a busy worker costs, with its own heap and garbage. */
const BYTES_PER_THREAD = 64 * 2 ** 20;
/** Further tasks in its queue keep a worker busy while this thread is too busy to send another. */
const MAX_BACKLOG = 2;

/** The threads, memory and disk that the queries of one session may use. */
export class Resources {
  readonly execution: ExecutionMode;
  readonly threads: number;
  readonly memoryLimit: number;
  readonly spillDirectory: string | undefined;
  readonly tasks: TaskRunner;
  private readonly unsentTasks = new JobQueue();

  constructor(options: ResourceOptions) {
    this.execution = options.execution ?? "auto";
    this.spillDirectory = options.spillDirectory;
    this.memoryLimit = options.memoryLimit ?? Math.floor(machineMemory() * DEFAULT_MEMORY_SHARE);
    const affordableThreads = Math.max(1, Math.floor(this.memoryLimit / BYTES_PER_THREAD));
    this.threads = options.threads ?? Math.min(machineThreads(), affordableThreads);
    this.tasks = { threads: this.threads, run: (task, input) => this.runTask(task, input) };
  }

  /** `undefined` where code is compiled. */
  get interpretedBecause(): string | undefined {
    if (this.execution === "interpreted") return 'execution is "interpreted"';
    if (canCompile()) return undefined;
    if (this.execution === "auto") return "this environment forbids making code from strings";
    throw new QueryError(
      "UNSUPPORTED_FEATURE",
      'This environment forbids making code from strings. Use execution "auto" or "interpreted".',
    );
  }

  /** Why queries get one thread, although the session asks for more. */
  get oneThreadBecause(): string | undefined {
    const reason = this.threads > 1 ? workerPool.unavailableReason : undefined;
    return reason && `workers cannot start (${reason})`;
  }

  get usableThreads(): number {
    return this.oneThreadBecause === undefined ? this.threads : 1;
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
}
