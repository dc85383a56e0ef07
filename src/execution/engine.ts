import { QueryError } from "../../runtime/errors.js";
import type { PortableTask, TaskRunner } from "../plans/data-source.js";
import { machineMemory, machineThreads } from "./threads/node/machine.js";
import { workerPool } from "./threads/pool.js";

export type ExecutionMode = "auto" | "compiled" | "interpreted";

export interface EngineOptions {
  readonly execution?: ExecutionMode | undefined;
  readonly threads?: number | undefined;
  readonly memoryLimit?: number | undefined;
  readonly spillDirectory?: string | undefined;
}

const EXECUTION_MODES: readonly ExecutionMode[] = ["auto", "compiled", "interpreted"];
const DEFAULT_MEMORY_SHARE = 1 / 4;

/** What the queries of one session share. */
export class Engine {
  readonly execution: ExecutionMode;
  readonly threads: number;
  readonly memoryLimit: number;
  readonly spillDirectory: string | undefined;
  readonly tasks: TaskRunner;

  constructor(options: EngineOptions) {
    this.execution = options.execution ?? "auto";
    this.spillDirectory = options.spillDirectory;
    this.threads = options.threads ?? machineThreads();
    this.memoryLimit = options.memoryLimit ?? Math.floor(machineMemory() * DEFAULT_MEMORY_SHARE);
    requireOption(
      EXECUTION_MODES.includes(this.execution),
      `execution must be one of ${EXECUTION_MODES.join(", ")}`,
    );
    requireOption(
      Number.isInteger(this.threads) && this.threads >= 1,
      "threads must be a whole number of at least 1",
    );
    requireOption(this.memoryLimit > 0, "memoryLimit must be a positive number of bytes");
    this.tasks = { threads: this.threads, run: (task, input) => this.runTask(task, input) };
  }

  private async runTask<Input, Output>(task: PortableTask<Input, Output>, input: Input): Promise<Output> {
    // A second request in its queue keeps a worker busy while this thread is too busy to send another.
    const worker = workerPool.findWorker(this.threads - 1, 1);
    if (worker === undefined) return task.run(input);
    return (await worker.request({ kind: "task", name: task.name, input })) as Output;
  }

  async close(): Promise<void> {}
}

function requireOption(isValid: boolean, rule: string): void {
  if (!isValid) throw new QueryError("INVALID_CONF_VALUE.REQUIREMENT", `The option ${rule}.`);
}
